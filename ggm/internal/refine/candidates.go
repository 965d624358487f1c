package refine

import (
	"math"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// shortlistShare is the part of an edge's price that a pair must seem worth to be tested.
const shortlistShare = 0.3

// screener shortlists the absent edges that are worth a score test.
type screener struct {
	task *task.Task
	data *gaussian.Sample
	// Rows of whitened are the covariances of every variable with i's neighbours, made uncorrelated.
	whitened, variance, weights []float64
	diagonal                    []float64
	starts                      []int
	best                        []graph.Ranked
}

// shortlist returns, as a graph, each node's best non-neighbours by their partial correlation
// with it given its neighbours, in the expected covariance s. It looks only from stale nodes.
func (c *screener) shortlist(k graph.Sparse, s []float64, stale []bool) (*graph.Graph, error) {
	p, n := c.data.P, float64(c.data.N)
	c.diagonal, c.variance = linalg.Resize(c.diagonal, p), linalg.Resize(c.variance, p)
	for i := range p {
		c.diagonal[i] = s[i*p+i]
	}
	var pairs []graph.Pair
	for i := range p {
		if !stale[i] {
			continue
		}
		if err := c.task.Tick(p * (2 + k.Degree(i)*k.Degree(i))); err != nil {
			return nil, err
		}
		residual := c.partialOut(i, k.Neighbours(i), s)
		// Filling holes from a model without the edge scales r by the share of rows that hold both,
		// so n r^2 / share estimates the deviance. The share is taken as for independent holes.
		floor := shortlistShare * c.task.Price * residual[i] * float64(c.data.Counts[i]) / (n * n * n)
		limit, best := 3+k.Degree(i)/2, c.best[:0]
		variance, counts := c.variance[:p], c.data.Counts[:p]
		for j, r := range residual {
			if unit := variance[j] * float64(counts[j]); r*r > floor*unit && variance[j] > 1e-10 && j != i && c.task.Allowed(i, j) {
				if best = graph.KeepStrongest(best, graph.Ranked{Node: j, Strength: r * r / unit}, limit); len(best) == limit {
					floor = best[limit-1].Strength
				}
			}
		}
		for _, candidate := range best {
			if e := graph.PairOf(i, candidate.Node); !k.Has(e) {
				pairs = append(pairs, e)
			}
		}
		c.best = best
	}
	return graph.New(p, pairs), nil
}

// partialOut returns the covariance of i with every variable given the listed ones, and
// leaves their variances given those in c.variance. It is a partial Cholesky factorisation of s.
func (c *screener) partialOut(i int, given []int, s []float64) []float64 {
	p, m := c.data.P, len(given)
	c.whitened, c.starts, c.weights = linalg.Resize(c.whitened, (m+1)*p), c.starts[:0], linalg.Resize(c.weights, m+1)
	copy(c.variance, c.diagonal)
	reduce := func(j int) []float64 {
		done := len(c.starts)
		row := c.whitened[done*p:][:p]
		copy(row, s[j*p:])
		for u, start := range c.starts {
			c.weights[u] = -c.whitened[start+j]
		}
		c.weights[done] = 1
		c.starts = append(c.starts, done*p)
		linalg.Combine(row, c.whitened, c.starts, c.weights)
		return row
	}
	for _, j := range given {
		if c.variance[j] > gaussian.VarianceFloor {
			row := reduce(j)
			linalg.Scale(1/math.Sqrt(c.variance[j]), row)
			linalg.AddSquares(-1, row, c.variance)
		}
	}
	return reduce(i)
}
