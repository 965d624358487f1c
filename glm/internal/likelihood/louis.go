package likelihood

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gems/glm/internal/forest"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Covariance returns the covariance matrix of the coefficients, or nil when the information is singular.
//
// The information of the coefficients is exact. But the forest was estimated too, and where holes
// depend on the response the two estimates lean on each other. So the forest's parameters near the
// model's holes join the information matrix, by Louis's formula with Monte Carlo draws: the
// complete-data information less the variance of the complete-data score.
func (p *Problem) Covariance(ctx context.Context, b Belief, fit *Fit, tally *forest.Tally) ([]float64, error) {
	d := len(fit.Beta)
	l := louis{Problem: p, belief: b, fit: fit, own: d}
	if p.Family.Dispersed() {
		l.own++
	}
	l.chooseNodes()
	if err := l.measure(ctx); err != nil {
		return nil, err
	}
	// Where nearly all of a parameter's information is missing, Monte Carlo error can take the
	// rest. Counting a little less than all of it keeps the matrix positive definite.
	size := l.total
	factor := make([]float64, size*size)
	for _, share := range []float64{0.99, 0.95, 0.85} {
		clear(factor)
		for k, v := range l.nodes {
			tally.Information(v, factor[l.at[k]*(size+1):], size)
		}
		linalg.Axpy(-share, l.missing, factor)
		for j := range l.own {
			copy(factor[j*size:], fit.information[j*l.own:(j+1)*l.own])
		}
		if linalg.Cholesky(factor, size) {
			out, column := make([]float64, d*d), make([]float64, size)
			for j := range d {
				clear(column)
				column[j] = 1
				linalg.Solve(factor, size, column)
				copy(out[j*d:(j+1)*d], column)
			}
			return out, nil
		}
	}
	return nil, nil
}

type louis struct {
	*Problem
	belief Belief
	fit    *Fit
	// The parameters are own of the regression, then those of each of nodes from at on: total in all.
	own, total int
	nodes, at  []int
	missing    []float64 // the missing information: total by total
}

// chooseNodes takes the nodes that shape the model's holes: the incomplete predictors themselves,
// their children, and their incomplete parents.
func (l *louis) chooseNodes() {
	const mostParameters = 1500
	f := l.belief.Forest
	var incomplete, neighbours []int
	for _, v := range l.fit.Set {
		if len(l.holes[v]) > 0 {
			incomplete, neighbours = append(incomplete, v), append(neighbours, f.Children(v)...)
			if parent := f.Nodes[v].Parent; parent != forest.None && len(l.holes[parent]) > 0 {
				neighbours = append(neighbours, parent)
			}
		}
	}
	l.total = l.own
	for _, v := range append(incomplete, neighbours...) {
		if l.total-l.own+f.Parameters(v) <= mostParameters && !slices.Contains(l.nodes, v) {
			l.nodes, l.at = append(l.nodes, v), append(l.at, l.total)
			l.total += f.Parameters(v)
		}
	}
	l.missing = make([]float64, l.total*l.total)
}

// varying lists the places in nodes of those whose score varies over the draws of a row.
func (l *louis) varying(values []float64, out []int) []int {
	out = out[:0]
	for k, v := range l.nodes {
		if parent := l.belief.Forest.Nodes[v].Parent; math.IsNaN(values[v]) || parent != forest.None && math.IsNaN(values[parent]) {
			out = append(out, k)
		}
	}
	return out
}

// measure sums, over rows, the covariance of the complete-data scores over draws of the holes.
func (l *louis) measure(ctx context.Context) error {
	// The error depends on the draws of all rows together, so many rows need few each.
	const fullRows, fewestDraws = 60, 4
	var varying, index []int
	rows := 0
	for i := range l.Y {
		if varying = l.varying(l.Data.Row(i), varying); len(varying) > 0 {
			rows++
		}
	}
	count := max(l.draws*fullRows/max(rows, fullRows), fewestDraws)
	f, rng := l.belief.Forest, rand.New(rand.NewPCG(l.seed, 1))
	evidence, updater := l.evidence(l.belief, l.fit.Coefficients), forest.NewUpdater(f)
	updater.Want(l.nodes)
	var scores, gram, sums []float64
	ones := slices.Repeat([]float64{1}, count)
	for i, y := range l.Y {
		if varying = l.varying(l.Data.Row(i), varying); len(varying) == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		e := evidence(i)
		own := min(len(e.Mixture.Slots), 1) * l.own // the regression's score varies only with its own holes
		index = index[:0]
		for j := range own {
			index = append(index, j)
		}
		for _, k := range varying {
			for j := range f.Parameters(l.nodes[k]) {
				index = append(index, l.at[k]+j)
			}
		}
		size := len(index)
		scratch.Zeroed(&scores, size*count)
		updater.Draw(&l.belief.Rows[i], e, count, rng, l.predictor.Linear(y, rng), func(h int, values []float64) {
			if own > 0 {
				l.score(y, values, scores[h:], count)
			}
			at := own
			for _, k := range varying {
				f.Score(l.nodes[k], values, scores[at*count+h:], count)
				at += f.Parameters(l.nodes[k])
			}
		})
		linalg.Gram(scratch.Resize(&gram, size*size), scores, size, count)
		linalg.MulT(scratch.Resize(&sums, size), scores, ones, size, 1, count)
		for a := own; a < size; a++ {
			row, mean := l.missing[index[a]*l.total:], sums[a]/float64(count)
			for b, column := range index[:a+1] {
				row[column] += (gram[a*size+b] - mean*sums[b]) / float64(count-1)
			}
		}
	}
	for a := range l.total {
		for b := range a {
			if d := len(l.fit.Beta); b < d && l.fit.Aliased[b] || b == d && l.fit.Floored {
				l.missing[a*l.total+b] = 0
			}
			l.missing[b*l.total+a] = l.missing[a*l.total+b]
		}
	}
	return nil
}

// score writes the regression's score in a complete row to out[0], out[step], ...
func (l *louis) score(y float64, values, out []float64, step int) {
	_, residual, _ := l.Family.Point(y, l.predictor.Known(values), l.fit.Dispersion)
	out[0] = residual
	for _, v := range l.fit.Set {
		if first := l.predictor.first[v]; l.Data.Levels[v] == 0 {
			out[first*step] = residual * values[v]
		} else if values[v] > 0 {
			out[(first+int(values[v])-1)*step] = residual
		}
	}
	if l.own > len(l.fit.Beta) {
		out[(l.own-1)*step] = 0.5 * (residual*residual*l.fit.Dispersion - 1)
	}
}
