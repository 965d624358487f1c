package pooled

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/outcome"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// quadratic approximates the deviance around a fit, over its predictors and some candidates. The sweep
// operator (Goodnight 1979) moves it from one subset to another, without a pass over the rows.
//
// At a subset, a predictor outside has in a, b and v what the subset leaves of its information, its score and
// its surplus. One inside has minus the covariance of its coefficients, their values, and what the surplus adds.
type quadratic struct {
	size    int
	a, b, v []float64
	// diagonal is that of a before any sweep, and swept marks the parameters that are in the subset and not aliased.
	diagonal []float64
	swept    []bool
	terms    []term
	// theta is the fit's, over all the terms.
	theta []float64
	// deviance and excess are the subset's, up to constants.
	deviance, excess float64

	multipliers, row, block, factor []float64
}

// term is a predictor's run of parameters.
type term struct {
	predictor, first, size int
	inside                 bool
}

// negligible is the share of a parameter's information below which it repeats others.
const negligible = 1e-9

// expand makes the approximation over set, which includes the fit's predictors. Only the intercepts and thresholds are swept.
func (p *Problem) expand(ctx context.Context, fit *Fit, set []int) (*quadratic, error) {
	p.load(set)
	width, columns := p.Family.Width(), p.Design.Columns(set)
	mean := outcome.Fit{Theta: p.resized(fit, set), Aliased: make([]bool, columns)}
	size, share := len(mean.Theta), 1/float64(p.view.Tables)
	mean.Information = make([]float64, size*size)
	q := &quadratic{size: size, a: mean.Information, b: make([]float64, size), swept: make([]bool, size), theta: mean.Theta}
	// A faint prior keeps aliased columns in the matrix.
	settings := outcome.Settings{Precision: slices.Repeat([]float64{negligible * float64(len(p.Y))}, columns)}
	for m := range p.view.Tables {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		one := p.solver.Evaluate(p.table(m), mean.Theta, settings)
		linalg.Axpy(share, one.Information, q.a)
		linalg.Axpy(share, one.Scores, q.b)
		mean.Scores = append(mean.Scores, one.Scores...)
	}
	q.v = p.surplus(&mean)
	kept := p.structural(size)
	for k := range size {
		q.b[k] += linalg.Dot(q.a[k*size:][:kept], mean.Theta)
		q.diagonal = append(q.diagonal, q.a[k*size+k])
	}
	first := width
	for _, v := range set {
		q.terms = append(q.terms, term{predictor: v, first: first, size: width * p.Design.Predictors[v].Width()})
		first += q.terms[len(q.terms)-1].size
	}
	q.toggle(&term{size: width})
	q.toggle(&term{first: first, size: kept - first})
	return q, nil
}

// toggle takes a term into the subset, or out of it.
func (q *quadratic) toggle(t *term) {
	t.inside = !t.inside
	for k := t.first; k < t.first+t.size; k++ {
		if q.swept[k] || t.inside && q.a[k*q.size+k] > 10*negligible*q.diagonal[k] {
			q.sweep(k)
		}
	}
}

func (q *quadratic) sweep(k int) {
	size, sign := q.size, 1.0
	if q.swept[k] = !q.swept[k]; !q.swept[k] {
		sign = -1
	}
	pivot, score, surplus := q.a[k*size+k], q.b[k], q.v[k*size+k]
	q.deviance, q.excess = q.deviance-score*score/pivot, q.excess+surplus/pivot
	t, row := append(q.multipliers[:0], q.a[k*size:][:size]...), append(q.row[:0], q.a[k*size:][:size]...)
	q.multipliers, q.row = t, row
	linalg.Scale(1/pivot, t)
	for i, multiplier := range t {
		linalg.Axpy(-multiplier, row, q.a[i*size:])
		q.a[i*size+k] = sign * multiplier
	}
	linalg.Scale(sign/pivot, row)
	copy(q.a[k*size:], row)
	q.a[k*size+k] = -1 / pivot

	// The scores, and so both sides of their surplus, undergo the same operations on rows.
	t[k] = 0
	linalg.Axpy(-score, t, q.b)
	q.b[k] = sign * score / pivot
	copy(row, q.v[k*size:][:size])
	linalg.Axpy(-surplus/2, t, row)
	for i, multiplier := range t {
		linalg.Axpy(-multiplier, row, q.v[i*size:])
		linalg.Axpy(-row[i], t, q.v[i*size:])
	}
	linalg.Scale(sign/pivot, q.v[k*size:][:size])
	for i := range size {
		q.v[i*size+k] *= sign / pivot
	}
}

// worth returns how much lower the deviance is with a term than without, and how much higher the excess.
func (q *quadratic) worth(t *term) (gain, excess float64) {
	w, size := t.size, q.size
	factor, scores := scratch.Resize(&q.factor, w*w), append(q.row[:0], q.b[t.first:][:w]...)
	q.row = scores
	for r := range w {
		k := t.first + r
		copy(factor[r*w:][:w], q.a[k*size+t.first:])
		if t.inside {
			linalg.Scale(-1, factor[r*w:][:w])
		}
		if t.inside && !q.swept[k] {
			factor[r*w+r] = 1e100
		} else if !t.inside {
			factor[r*w+r] += 10 * negligible * q.diagonal[k]
		}
	}
	if !linalg.Cholesky(factor, w) {
		return 0, 0
	}
	inverse := scratch.Resize(&q.block, w*w)
	linalg.Inverse(inverse, factor, w)
	for r := range w {
		gain += scores[r] * linalg.Dot(scores, inverse[r*w:])
		excess += linalg.Dot(inverse[r*w:][:w], q.v[(t.first+r)*size+t.first:])
	}
	if math.IsNaN(gain + excess) {
		return 0, 0
	}
	return gain, excess
}

// subset lists the places in terms of those inside.
func (q *quadratic) subset() (places []int) {
	for k, t := range q.terms {
		if t.inside {
			places = append(places, k)
		}
	}
	return places
}

// moveTo makes those places the subset.
func (q *quadratic) moveTo(places []int) {
	for _, inside := range []bool{true, false} {
		for k := range q.terms {
			if t := &q.terms[k]; t.inside == inside && slices.Contains(places, k) != inside {
				q.toggle(t)
			}
		}
	}
}

// estimates appends the subset's values of some parameters. One that is not swept stays as it is in the fit.
func (q *quadratic) estimates(theta []float64, first, size int) []float64 {
	for k := first; k < first+size; k++ {
		if q.swept[k] {
			theta = append(theta, q.b[k])
		} else {
			theta = append(theta, q.theta[k])
		}
	}
	return theta
}
