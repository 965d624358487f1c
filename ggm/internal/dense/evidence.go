package dense

import (
	"math"

	"gems/ggm/internal/shrink"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// evidence says what the data tell of each pair's partial correlation, if it were free and the other edges
// were refitted with it under their penalties: one Newton step from where it is, with that step's variance.
//
// The information of the pair (i, j) is about the rows that it has, times the variance of j's conditional
// mean that i's other neighbours leave unexplained, times the same the other way round.
type evidence struct {
	p int
	// pairs are those that may be edges, and readings has one for each.
	pairs    []graph.Pair
	readings []shrink.Reading
	// rows is the effective number for each pair. It passes n when the two columns lack the same rows.
	rows []float64
	// unexplained[i*p+j] is that variance. stiffness[i*p+j] is the edge's penalty over its information.
	unexplained, stiffness []float64

	block, inverse, ridge, combined []float64
	starts                          []int
}

func newEvidence(t *Task) *evidence {
	p := t.Sample.P
	v := &evidence{
		p: p, unexplained: make([]float64, p*p), stiffness: make([]float64, p*p),
		ridge: make([]float64, p), combined: make([]float64, p), starts: make([]int, p),
	}
	n, counts := float64(t.Sample.N), make([]float64, p)
	for j, mask := range t.Observed {
		counts[j] = float64(mask.Count())
		for i := range j {
			pair := graph.Pair{I: i, J: j}
			if kept := t.Rules.Keep.Has(pair); kept || !t.Given && t.Rules.Allowed(i, j) {
				v.pairs, v.readings = append(v.pairs, pair), append(v.readings, shrink.Reading{Present: kept})
				v.rows = append(v.rows, n*n*float64(max(mask.Shared(t.Observed[i]), 1))/(counts[i]*counts[j]))
			}
		}
	}
	return v
}

// read takes a stand-in that is differentiated at the point, and the covariance of the conditional means.
// The information is divided by slack.
func (v *evidence) read(s *standIn, at *point, seen []float64, slack float64) {
	p, k := v.p, at.k
	for i := range p {
		v.explain(i, k.Neighbours(i), seen)
	}
	for u, e := range v.pairs {
		r, scale := &v.readings[u], k.Diag[e.I]*k.Diag[e.J]
		r.Variance = min(slack/(v.rows[u]*v.unexplained[e.I*p+e.J]*v.unexplained[e.J*p+e.I]*scale), 1e4)
		r.Value = r.Variance * s.n * s.gradient[e.I*p+e.J] * math.Sqrt(scale)
		// The precision of the pair alone has the edge's entry of K, and the rest comes by other paths.
		wi, wj, wij := at.covariance[e.I*p+e.I], at.covariance[e.J*p+e.J], at.covariance[e.I*p+e.J]
		if a := k.Arc(e.I, e.J); a >= 0 {
			// At the penalised optimum the gradient says the same, but where columns are collinear it magnifies any error in finding that.
			r.Value = k.PartialCorrelation(e.I, a) * (1 + at.penalty[a]*r.Variance)
			wij += k.Off[a] * (wi*wj - wij*wij)
		}
		r.Value = min(max(r.Value, -1), 1)
		r.Indirect = wij / math.Sqrt(wi*wj)
	}
}

// explain regresses every variable on the neighbours of i. A penalised neighbour enters under a ridge.
func (v *evidence) explain(i int, neighbours []int, seen []float64) {
	const floor = 1e-10 // of a variance, for when neighbours outnumber rows
	p, d := v.p, len(neighbours)
	left := v.unexplained[i*p:][:p]
	v.block, v.inverse = linalg.Resize(v.block, d*d), linalg.Resize(v.inverse, d*d)
	if d > 0 {
		linalg.GatherSymmetric(v.block, seen, p, neighbours)
	}
	for a, j := range neighbours {
		v.ridge[a], v.starts[a] = v.stiffness[i*p+j]*left[j]+floor*seen[j*p+j], j*p
		v.block[a*d+a] += v.ridge[a]
	}
	for j := range left {
		left[j] = seen[j*p+j]
	}
	if d > 0 {
		if _, ok := invert(v.inverse, v.block, d); ok {
			for a, j := range neighbours {
				linalg.Combine(v.combined, seen, v.starts[:d], v.inverse[a*d:])
				linalg.AddProducts(-1, v.combined, seen[j*p:][:p], left)
			}
			for a, j := range neighbours {
				left[j] = 1/v.inverse[a*d+a] - v.ridge[a]
			}
		}
	}
	for j := range left {
		left[j] = max(left[j], floor*seen[j*p+j])
	}
}
