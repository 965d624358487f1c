package pooled

import (
	"slices"

	"gems/glm/internal/outcome"
	"gems/internal/linalg"
)

// invert returns the inverse of a symmetric matrix, or nil if it is not positive definite.
func invert(matrix []float64, size int) []float64 {
	factor, inverse := slices.Clone(matrix), make([]float64, size*size)
	if !linalg.Cholesky(factor, size) {
		return nil
	}
	linalg.Inverse(inverse, factor, size)
	return inverse
}

// wrapped returns the product of two symmetric matrices, outer middle outer.
func wrapped(outer, middle []float64, size int) []float64 {
	half, out := make([]float64, size*size), make([]float64, size*size)
	linalg.MulT(half, outer, middle, size, size, size)
	linalg.MulT(out, half, outer, size, size, size)
	return out
}

// between is the covariance of the tables' scores, times 1 + 1/tables for the error of their mean.
func between(scores []float64, size int) []float64 {
	tables, out := len(scores)/size, make([]float64, size*size)
	if tables == 1 {
		return out
	}
	centred, count := make([]float64, len(scores)), float64(tables)
	for a := range size {
		mean := 0.0
		for m := range tables {
			mean += scores[m*size+a] / count
		}
		for m := range tables {
			centred[a*tables+m] = scores[m*size+a] - mean
		}
	}
	linalg.Gram(out, centred, size, tables)
	linalg.Scale((1+1/count)/(count-1), out)
	return out
}

// meat is the variance of the score over clusters, averaged over some tables of the loaded set.
func (p *Problem) meat(fit *outcome.Fit) []float64 {
	const mostTables = 10
	size, tables := len(fit.Theta), min(p.view.Tables, mostTables)
	identity, out := make([]float64, size*size), make([]float64, size*size)
	for a := range size {
		identity[a*size+a] = 1
	}
	for m := range tables {
		linalg.Axpy(1/float64(tables), p.solver.Sandwich(p.table(m), fit, identity, p.Cluster, p.Clusters), out)
	}
	return out
}

// surplus is the variance of the loaded set's score, less the information. It is zero for complete, independent rows.
func (p *Problem) surplus(fit *outcome.Fit) []float64 {
	out := between(fit.Scores, len(fit.Theta))
	if p.Cluster != nil {
		linalg.Axpy(1, p.meat(fit), out)
		linalg.Axpy(-1, fit.Information, out)
	}
	return out
}

// excess is the number of parameters, beyond their count, that the loaded fit's deviance falls by on noise:
// the trace of the surplus over the information (Shimodaira 1994; Lumley and Scott 2015).
func (p *Problem) excess(fit *Fit) float64 {
	size, rank, n := len(fit.Theta), float64(p.Rank(fit)), float64(len(p.Y))
	if p.view.Tables == 1 && p.Cluster == nil {
		return 0
	}
	// Residuals that a perfect prediction has made zero say nothing, so a cluster counts as one row.
	inverse := invert(fit.Information, size)
	if p.Cluster != nil && (inverse == nil || fit.Infinite != nil && -2*fit.LogLikelihood < n/4) {
		return rank * (n/float64(p.Clusters) - 1)
	}
	if inverse == nil {
		return rank
	}
	surplus, trace, kept := p.surplus(fit.Fit), 0.0, p.structural(size)
	for a := range kept {
		if j := a / p.Family.Width(); j >= len(fit.Aliased) || !fit.Aliased[j] {
			trace += linalg.Dot(inverse[a*size:][:kept], surplus[a*size:])
		}
	}
	if p.Cluster != nil {
		// A cluster's residuals are too small by its leverage, whose mean is about this share.
		trace = max((rank+trace)/max(1-(rank+trace)/n, 0.25), rank/4) - rank
	}
	return trace
}

// Variance returns the covariance matrix of a fit's parameters in the two parts of Rubin's rules: what they would
// have if the holes were known, and what the holes add. Both are nil if the information is singular.
func (p *Problem) Variance(fit *Fit) (within, added []float64) {
	p.load(fit.Set)
	size, tables, information := len(fit.Theta), p.view.Tables, fit.Information
	if p.Dispersed && !p.Linear {
		information = make([]float64, size*size)
		for m := range tables {
			expected := p.solver.Evaluate(p.table(m), fit.Theta, outcome.Settings{Precision: fit.Precision, Prior: fit.Prior, Expected: true})
			linalg.Axpy(1/float64(tables), expected.Information, information)
		}
	}
	inverse := invert(information, size)
	if inverse == nil {
		return nil, nil
	}
	if within = inverse; p.Cluster != nil {
		meat, width := p.meat(fit.Fit), p.Family.Width()
		for a := range width * len(fit.Precision) {
			meat[a*size+a] += fit.Precision[a/width]
		}
		linalg.Axpy(1, fit.Prior, meat)
		within = wrapped(inverse, meat, size)
	}
	return within, wrapped(inverse, between(fit.Scores, size), size)
}
