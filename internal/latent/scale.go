package latent

import (
	"math"

	"gems/internal/linalg"
)

// A skewed short scale can hardly tell a shift of its hidden variable from a stretch about the mean, and a two-valued
// one cannot at all. Steps in both would then mend one misfit twice. So a hidden variable is stretched about its
// pivot, where the scores of shift and stretch are uncorrelated.

// pivot is the mean of the cuts, each weighted by what it tells of a shift: its density times the step in the hidden mean across it.
func (m *Margin) pivot() float64 {
	var sum, weights float64
	for k, weight := range m.pivotWeights {
		sum, weights = sum+weight*m.Cuts[k], weights+weight
	}
	return sum / weights
}

// weighCuts takes cuts in standard units, as they start.
func (m *Margin) weighCuts() {
	densities := make([]float64, len(m.Cuts)+2)
	for k, cut := range m.Cuts {
		densities[k+1] = math.Exp(-cut * cut / 2)
	}
	mean := func(k int) float64 { return (densities[k] - densities[k+1]) / float64(m.counts[k]) }
	for k := range m.Cuts {
		m.pivotWeights = append(m.pivotWeights, densities[k+1]*(mean(k+1)-mean(k)))
	}
}

// Stretch moves the means as the covariance changes, by this share of what keeps each pivot's place in standard units.
func (s *Sample) Stretch(mean, from, to []float64, share float64) {
	for j, margin := range s.Margins {
		mean[j] += share * (mean[j] - margin.pivot()) * (math.Sqrt(to[j*s.P+j]/from[j*s.P+j]) - 1)
	}
}

// AddStretch adds to an expected covariance what makes it give the gradient for means that follow [Sample.Stretch].
// The moments were taken at the covariance w, and the score of stretching column j enters along w[.,j].
func (m *Moments) AddStretch(expected, w []float64, share float64) {
	p := len(m.Mean)
	for j, score := range m.stretches {
		along := w[j*p:][:p]
		for i, v := range along {
			linalg.Axpy(share*score/along[j]*v, along, expected[i*p:][:p])
		}
	}
}

// scoreStretches finds what its mean's move adds to the score of stretching each column: (mean - pivot) (K gap)[j].
// The rest of that score is (K S)[j,j] - 1. The likelihood of a two-valued column is flat that way,
// so there the sum is the approximation's error, and is taken from S.
func (w *sweep) scoreStretches(m *Moments) {
	p, k, gap := w.P, w.covariance, w.total
	copy(w.factor, w.hidden)
	if w.Margins[0].counts == nil || !linalg.Cholesky(w.factor, p) {
		return
	}
	linalg.Inverse(k, w.factor, p)
	for j := range gap {
		gap[j] = m.Mean[j] - w.mean[j]
	}
	m.stretches = make([]float64, p)
	for j, margin := range w.Margins {
		row := k[j*p:][:p]
		if m.stretches[j] = (m.Mean[j] - margin.pivot()) * linalg.Dot(row, gap); len(margin.Cuts) == 1 {
			m.Seen[j*p+j] -= (linalg.Dot(row, m.Seen[j*p:]) + linalg.Dot(row, m.Unseen[j*p:]) - 1 + m.stretches[j]) / row[j]
		}
	}
}
