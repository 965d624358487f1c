package latent

import "gems/internal/linalg"

// Moments is what the E-step expects of the hidden values. Their covariance is Seen + Unseen.
type Moments struct {
	Mean []float64
	// Seen is the covariance of the rows' conditional means, and Unseen the mean of their conditional covariances.
	Seen, Unseen []float64
	// Deviance is -2 log-likelihood: of the density for exact values, and of the probability for intervals.
	Deviance float64
	// Drift is how far the sites were from settled, on the scale of the deviance.
	Drift float64
	// Kurtosis is the variance of a pair's score over what normal rows would give it, and at least 1.
	Kurtosis float64
	// stretches is for [Moments.AddStretch], and nil for exact values.
	stretches []float64
}

// moments turns the sums over readings into moments of the hidden values, and improves the columns' noises.
// With precision A and noise N, a row's hidden values are (I - N A) y, give or take N - N A N.
func (w *sweep) moments() *Moments {
	p, n, noise := w.P, float64(w.N), w.noise
	linalg.MirrorLower(w.spread, p)
	linalg.Scale(1/n, w.spread)
	linalg.Scale(1/n, w.cross)
	linalg.Scale(1/n, w.total)
	for j, v := range w.total {
		linalg.Axpy(-v, w.total, w.cross[j*p:][:p])
	}
	m := &Moments{Mean: make([]float64, p), Seen: w.cross, Unseen: w.spread, Deviance: w.deviance + w.logs.Value(), Drift: w.drift}
	m.Kurtosis = w.kurtosis.ratio()
	for j := range p {
		m.Mean[j] = w.mean[j] + w.total[j] - noise[j]*linalg.Dot(w.total, w.precision[j*p:])
	}
	if w.Margins == nil {
		return m
	}
	filter, product := w.factor, w.covariance
	linalg.MulT(product, w.precision, w.spread, p, p, p)
	for j := range p {
		row := w.precision[j*p:][:p]
		if count := float64(w.narrows[j]); count > 0 {
			expected := (n*(row[j]-linalg.Dot(row, product[j*p:])) - w.openPrecision[j]) / count
			w.sharpness[j] = min(max(expected/row[j], 1e-6), 1)
			left := min(w.left[j]/count, 0.9)
			w.noises[j] = w.cavity[j] * left / (1 - left)
			w.moveReadings(j, (w.cavity[j]+w.noises[j])*w.expected[j])
		}
		for b, v := range row {
			filter[j*p+b] = -noise[j] * v
		}
		filter[j*p+j]++
	}
	for _, covariance := range [][]float64{m.Seen, m.Unseen} {
		linalg.MulT(product, filter, covariance, p, p, p)
		linalg.MulTLower(covariance, product, filter, p, p)
		linalg.MirrorLower(covariance, p)
	}
	for j := range p {
		linalg.AddProducts(1, filter[j*p:][:p], noise, m.Unseen[j*p:][:p])
	}
	w.scoreStretches(m)
	return m
}

// moveReadings keeps the means of a column's narrow cells as its noise changes. A reading's distance from
// its prediction, which the sweep has left in the site's precision, grows by this factor.
func (w *sweep) moveReadings(j int, factor float64) {
	for at := j; at < len(w.cells); at += w.P {
		if s := &w.sites[at]; w.cells[at].kind == narrow {
			s.shift += (factor - 1) * s.precision
		}
	}
}
