package screen

import (
	"cmp"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/linalg"
)

const (
	// exact is the share of its variance that a column may keep, given others, and count as their function.
	exact = 1e-11
	// spareRows is how many more rows than columns a relation must hold on.
	spareRows = 4
	// mostPartners bounds the columns tried against each one when complete rows are few.
	mostPartners = 24
)

// relations looks for exact linear relations among standardised columns with holes.
type relations struct {
	table    engine.Table
	z        []float64 // a row per column, 0 in holes
	observed []Mask
	gone     []bool
	resolve  func(set []string) int

	rows                 []int
	block, gram, weights []float64
}

// findRelations passes each dependent set to resolve, which says which member it removed.
func findRelations(t engine.Table, resolve func(set []string) int) {
	p, n := len(t), t.Rows()
	if p < 2 {
		return
	}
	r := relations{table: t, z: make([]float64, p*n), observed: Observed(t), gone: make([]bool, p), resolve: resolve}
	all, complete := make([]int, p), slices.Clone(r.observed[0])
	for j, c := range t {
		mean, sd, _ := Moments(c.Values)
		z, scale := r.z[j*n:][:n], 1/sd
		for i, v := range c.Values {
			if !math.IsNaN(v) {
				z[i] = (v - mean) * scale
			}
		}
		all[j] = j
		complete.Keep(r.observed[j])
	}
	// One factorisation settles it if the complete rows are many. Else each column meets its closest partners.
	if complete.Count() >= p+spareRows && r.examine(all) {
		return
	}
	const batch = 64
	products, scales := make([]float64, batch*p), make([]float64, p)
	for j := range t {
		scales[j] = 1 / math.Sqrt(float64(r.observed[j].Count()))
	}
	for first := 0; first < p; first += batch {
		m := min(batch, p-first)
		linalg.MulT(products, r.z[first*n:], r.z, m, p, n)
		for j := first; j < first+m; j++ {
			if !r.gone[j] {
				r.examine(r.partners(j, products[(j-first)*p:][:p], scales))
			}
		}
	}
}

// partners returns j and the columns most correlated with it, as many as leave enough complete rows.
func (r *relations) partners(j int, products, scales []float64) []int {
	// A correlation within two standard errors of zero marks no partner.
	best, floor := make([]int, 0, mostPartners+1), min(2*scales[j], 0.4)
	for k, product := range products {
		strength := math.Abs(product) * scales[k] * scales[j]
		if strength <= floor || k == j || r.gone[k] {
			continue
		}
		products[k] = strength
		at := len(best)
		best = append(best, k)
		for ; at > 0 && products[best[at-1]] < strength; at-- {
			best[at], best[at-1] = best[at-1], k
		}
		if len(best) >= mostPartners {
			best = best[:mostPartners]
			floor = products[best[mostPartners-1]]
		}
	}
	set, complete := []int{j}, slices.Clone(r.observed[j])
	for _, k := range best {
		if complete.Shared(r.observed[k]) > len(set)+spareRows {
			complete.Keep(r.observed[k])
			set = append(set, k)
		}
	}
	return set
}

// examine resolves the relations within set. It returns false if one held on the
// set's complete rows only, so that others may hide behind it.
func (r *relations) examine(set []int) (sure bool) {
	sure = true
	for len(set) > 1 {
		members, _ := r.dependent(set)
		if members == nil {
			break
		}
		lost := members[len(members)-1]
		if checked, weights := r.dependent(members); len(checked) > 1 && r.representative(checked) {
			lost = r.report(checked, weights)
		} else {
			sure = false
		}
		set = slices.DeleteFunc(set, func(j int) bool { return j == lost })
	}
	return sure
}

// representative reports whether the rows of the last test are a fair part of the sparsest member's.
func (r *relations) representative(members []int) bool {
	fewest := r.table.Rows()
	for _, j := range members {
		fewest = min(fewest, r.observed[j].Count())
	}
	return len(r.rows) >= len(members)+spareRows && (2*len(r.rows) >= fewest || len(r.rows) >= len(members)+20)
}

// report offers a total before its parts, as it has the largest standardised weight. Of two
// duplicates it offers the one with more holes, then the later name.
func (r *relations) report(members []int, weights []float64) (lost int) {
	order := make([]int, len(members))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int {
		if gap := math.Abs(weights[b]) - math.Abs(weights[a]); len(members) > 2 && math.Abs(gap) > 1e-6 {
			return cmp.Compare(gap, 0)
		}
		return cmp.Or(r.observed[members[a]].Count()-r.observed[members[b]].Count(), members[b]-members[a])
	})
	names := make([]string, len(members))
	for k, at := range order {
		names[k] = r.table[members[at]].Name
	}
	victim := r.resolve(names)
	lost = members[order[max(victim, 0)]]
	r.gone[lost] = true
	return lost
}

// dependent finds the first column of set that is a linear function of earlier ones on the
// set's complete rows. It returns the columns involved, that one last, and their weights.
func (r *relations) dependent(set []int) (members []int, weights []float64) {
	complete := slices.Clone(r.observed[set[0]])
	for _, j := range set[1:] {
		complete.Keep(r.observed[j])
	}
	r.rows = complete.AppendRows(r.rows[:0])
	k, m, n := len(set), len(r.rows), r.table.Rows()
	r.block, r.gram, r.weights = linalg.Resize(r.block, k*m), linalg.Resize(r.gram, k*k), linalg.Resize(r.weights, k)
	for a, j := range set {
		x, sum := r.block[a*m:][:m], 0.0
		linalg.Gather(x, r.z[j*n:], r.rows)
		for _, v := range x {
			sum += v
		}
		for i, mean := 0, sum/float64(m); i < m; i++ {
			x[i] -= mean
		}
	}
	linalg.Gram(r.gram, r.block, k, m)
	for a := range set {
		row, variance := r.gram[a*k:][:a], r.gram[a*k+a]
		for b := range row {
			row[b] = (row[b] - linalg.Dot(row[:b], r.gram[b*k:])) / r.gram[b*k+b]
		}
		left := variance - linalg.Dot(row, row)
		if left > exact*variance && variance > 1e-20 {
			r.gram[a*k+a] = math.Sqrt(left)
			continue
		}
		for b := a - 1; b >= 0; b-- {
			row[b] /= r.gram[b*k+b]
			linalg.Axpy(-row[b], r.gram[b*k:][:b], row)
			if math.Abs(row[b]) > 1e-5 {
				members, weights = append(members, set[b]), append(weights, row[b])
			}
		}
		return append(members, set[a]), append(weights, -1)
	}
	return nil, nil
}
