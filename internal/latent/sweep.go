package latent

import (
	"errors"
	"math"

	"gems/internal/linalg"
)

// ErrSingular marks a covariance that is not positive definite, or so nearly that rounding prevails.
var ErrSingular = errors.New("the covariance is singular")

// sweep sums over the rows while it improves their sites.
type sweep struct {
	*conditioner
	normal *normalTable
	// Sums of y, of y y' and, in the lower triangle, of the open cells' covariances.
	total, cross, spread []float64
	// By column: the variance of a narrow cell given the rest of its row, and the precision of its reading;
	// the sum of the variances left in narrow cells; the sum of the open readings' precisions given their rows.
	cavity, expected, left, openPrecision []float64
	// For the open cells of a row: their tilts, and the corrections that their pairs make, which bent lists the cells of.
	tilts           []tilt
	bends           []float64
	bent            []int
	logs            linalg.LogSum
	kurtosis        kurtosis
	deviance, drift float64
}

// rowsAtOnce is the number of rows whose products are summed together.
const rowsAtOnce = 128

// Sweep is the E-step at the current sites. It also improves them.
// It calls tick every so often, and ends with its error.
func (s *Sample) Sweep(mean, covariance []float64, tick func(work int) error) (*Moments, error) {
	c, ok := newConditioner(s, mean, covariance)
	if !ok {
		return nil, ErrSingular
	}
	p := s.P
	vector := func() []float64 { return make([]float64, p) }
	w := &sweep{
		conditioner: c, normal: standardNormal(), total: vector(), cross: make([]float64, p*p), spread: make([]float64, p*p),
		cavity: vector(), expected: vector(), left: vector(), openPrecision: vector(),
		tilts: make([]tilt, p), bends: make([]float64, p*p+p),
	}
	for j, noise := range s.noises {
		w.expected[j] = c.precision[j*p+j] * s.sharpness[j]
		w.cavity[j] = max(1/w.expected[j]-noise, 1e-12)
		w.deviance += float64(s.narrows[j]) * (math.Log(w.expected[j]) - logTwoPi)
	}
	batch := make([]float64, p*rowsAtOnce)
	for first := 0; first < s.N; first += rowsAtOnce {
		rows := min(rowsAtOnce, s.N-first)
		for r := range rows {
			w.deviance += w.condition(first+r) + c.logDet + float64(p-len(c.open))*logTwoPi
			if math.IsNaN(w.deviance) {
				return nil, ErrSingular
			}
			w.updateOpen(first + r)
			if s.Margins != nil {
				w.updateNarrow(first + r)
			}
			w.kurtosis.add(w)
			w.addOpen(first + r)
			linalg.Axpy(1, c.y, w.total)
			linalg.Scatter(batch[r:], rows, c.y)
		}
		linalg.AddGram(w.cross, batch, p, rows)
		if err := tick(rows * p * p); err != nil {
			return nil, err
		}
	}
	m := w.moments()
	if math.IsNaN(m.Deviance+m.Drift) || math.IsInf(m.Deviance, 0) {
		return nil, ErrSingular
	}
	return m, nil
}

// updateOpen matches the site of each wide cell to its interval, given the rest of its row.
func (w *sweep) updateOpen(row int) {
	var cut slice
	k, cells, next := len(w.open), w.cells[row*w.P:], w.sites[row*w.P:]
	for a, j := range w.open {
		y, spread, weight, noise := w.y[j], w.covariance[a*k+a], w.weight[a], w.noise[j]
		w.logs.Add(w.factor[a*k+a] * w.factor[a*k+a])
		if cells[j].kind == hole {
			next[j], w.tilts[a] = site{w.mean[j] + y, 1 / atLeast(1e-12, spread-noise)}, tilt{}
			continue
		}
		// Without its site, the reading has this mean and variance.
		kept := atLeast(1e-12, 1-weight*spread)
		centre, loose := (y-w.shift[a]*spread)/kept, spread/kept
		variance := atLeast(1e-12, loose-noise)
		sd, origin := math.Sqrt(variance), w.mean[j]+centre
		w.normal.between((cells[j].low-origin)/sd, (cells[j].high-origin)/sd, &cut)
		t := &w.tilts[a]
		*t = tiltOf(&cut, spread, y-centre, loose, sd)
		t.information = weight * kept
		w.openPrecision[j] += t.information
		t.odds, t.exponent = kept/(cut.mass*cut.mass), cut.exponent+y*y/spread-centre*centre/loose
		w.logs.Add(t.odds)
		w.deviance += t.exponent
		gap := (y-centre)*sd/loose - cut.mean
		w.drift += gap * gap / cut.variance

		precision := (1/cut.variance - 1) / variance
		if precision*noise > sharpest {
			precision = sharpest / noise
		}
		next[j] = site{precision*origin + cut.mean*(precision*sd+1/sd), precision}
	}
}

// updateNarrow moves each narrow reading so that its cell has the right mean, given the rest of its row.
func (w *sweep) updateNarrow(row int) {
	var cut slice
	cells, next := w.cells[row*w.P:][:w.P], w.sites[row*w.P:]
	for j := range cells {
		if cells[j].kind != narrow {
			continue
		}
		surprise, sd := w.pull[j]/w.expected[j], math.Sqrt(w.cavity[j])
		origin, scale := w.mean[j]+w.y[j]-surprise, 1/sd
		w.normal.between((cells[j].low-origin)*scale, (cells[j].high-origin)*scale, &cut)
		w.logs.Add(1 / (cut.mass * cut.mass))
		w.deviance += cut.exponent - surprise*w.pull[j]
		w.left[j] += cut.variance
		gap := cut.mean - w.pull[j]*sd
		w.drift += gap * gap
		distance := cut.mean * scale / w.expected[j]
		next[j] = site{origin + distance, distance}
	}
}
