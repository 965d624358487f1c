package lasso

import (
	"math"
	"slices"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// Penalties fall from the largest useful one by a constant ratio, over at most three decades.
const (
	penaltiesPerDecade = 20
	lastPenalty        = 3 * penaltiesPerDecade
)

func penalty(top float64, index int) float64 {
	return top * math.Pow(10, -float64(index)/penaltiesPerDecade)
}

// wellAbove is a rise of the criterion, in prices of an edge, that is more than noise.
const wellAbove = 5

// turn follows a criterion along a path of penalties and says when it has clearly turned
// upwards: after two penalties with values well above the best, or six just above.
type turn struct {
	best    float64
	misses  int
	started bool
}

// improved records a value that stands for so many penalties, and reports whether it is the lowest so far.
func (t *turn) improved(value, price float64, penalties int) bool {
	switch {
	case !t.started || value < t.best:
		t.best, t.misses, t.started = value, 0, true
		return true
	case value > t.best+wellAbove*price:
		t.misses += 3 * penalties
	case value > t.best:
		t.misses += penalties
	}
	return false
}

func (t *turn) over() bool { return t.misses >= 6 }

// pastEveryDip reports whether a lasso estimate's criterion, so many prices above the best, is too high for a second dip.
// Such a dip comes when a smaller penalty adds few edges and frees the many from shrinkage, so its depth goes by the edges.
func pastEveryDip(rise float64, edges int) bool { return rise > 2*wellAbove+float64(edges)/4 }

// mayRecover reports whether an estimate leaves enough of the covariance s unexplained to make up for a rise of the criterion.
func mayRecover(t *task.Task, e *gaussian.Estimate, s []float64, rise float64) bool {
	return misfit(t, e, s) > rise || pairsRepay(t, e.K, s, rise)
}

// misfit is by how much more than chance the complete graph fits s better than e does. It is 0 if the rows are too few to tell.
func misfit(t *task.Task, e *gaussian.Estimate, s []float64) float64 {
	p, n := float64(t.Data.P), float64(t.Data.N)
	if n < 2*p {
		return 0
	}
	factor := slices.Clone(s)
	if !linalg.Cholesky(factor, t.Data.P) {
		return 0
	}
	absent := p*(p-1)/2 - float64(e.K.Size())
	return t.Fit.ExpectedDeviance(e, graph.Restrict(s, e.K.Graph)) - n*(p+linalg.LogDet(factor, t.Data.P)) - absent*n/(n-p)
}

// pairsRepay reports whether the pairs that k lacks are plainly worth their price and the rise
// together. K S K is the covariance of the residuals of each variable given its neighbours, and only pairs whose
// residuals are more correlated than chance would make any are counted.
func pairsRepay(t *task.Task, k graph.Sparse, s []float64, rise float64) bool {
	p, n := t.Data.P, float64(t.Data.N)
	chance := max(t.Price, 4*math.Log(float64(p))+4)
	row, variance := make([]float64, p), make([]float64, p)
	var starts []int
	for i := range p {
		starts = starts[:0]
		for _, j := range k.Neighbours(i) {
			starts = append(starts, j*p)
		}
		linalg.Combine(row, s, starts, k.Off[k.Start[i]:])
		linalg.Axpy(k.Diag[i], s[i*p:][:p], row)
		for j := i; j >= 0; j-- {
			covariance := k.Diag[j] * row[j]
			for a := k.Start[j]; a < k.Start[j+1]; a++ {
				covariance += k.Off[a] * row[k.To[a]]
			}
			if j == i {
				variance[i] = covariance
			} else if worth := n * covariance * covariance; worth > chance*variance[i]*variance[j] && k.Arc(i, j) < 0 && t.Allowed(i, j) {
				if rise -= worth/(variance[i]*variance[j]) - t.Price; rise < 0 {
					return true
				}
			}
		}
	}
	return false
}
