package resample

import "math"

const calibrationBins = 10

// Calibration tells how held-out probabilities agree with what happened.
type Calibration struct {
	// Intercept is what must be added to the log odds for their level to be right, and Slope is what they must
	// be multiplied by. Each is nil where it has no maximum-likelihood estimate.
	Intercept *float64 `json:"intercept"`
	Slope     *float64 `json:"slope"`
	// Bins are groups of about equal size, lowest prediction first.
	Bins []Bin `json:"bins"`
}

// Bin holds rows with similar predictions.
type Bin struct {
	Predicted float64 `json:"predicted"`
	Observed  float64 `json:"observed"`
	// Low and High bound Wilson's 95% interval for Observed.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	Rows int     `json:"rows"`
}

// calibrate takes ties that hold each row `repeats` times.
func calibrate(ties []tie, repeats float64) *Calibration {
	var y, logOdds, scores []float64
	for _, t := range ties {
		for _, f := range t.forecasts {
			y, logOdds, scores = append(y, f.y), append(logOdds, logit(f.predicted[1])), append(scores, t.score)
		}
	}
	c, zeros := &Calibration{}, make([]float64, len(y))
	c.Intercept, _ = logistic(y, logOdds, zeros, false)
	_, c.Slope = logistic(y, zeros, scores, true)

	var predicted, events, rows float64
	done := 0
	for _, t := range ties {
		for _, f := range t.forecasts {
			predicted, events, rows = predicted+f.predicted[1], events+f.y, rows+1
		}
		before := done - int(rows) + len(t.forecasts)
		done += len(t.forecasts)
		if done*calibrationBins/len(y) > before*calibrationBins/len(y) {
			c.Bins = append(c.Bins, newBin(predicted/rows, events/rows, rows/repeats))
			predicted, events, rows = 0, 0, 0
		}
	}
	return c
}

func newBin(predicted, observed, rows float64) Bin {
	const z = 1.959963984540054
	pull := z * z / rows
	centre := (observed + pull/2) / (1 + pull)
	reach := math.Sqrt(pull*observed*(1-observed)+pull*pull/4) / (1 + pull)
	return Bin{predicted, observed, max(0, min(observed, centre-reach)), min(1, max(observed, centre+reach)), max(1, int(math.Round(rows)))}
}

// logistic fits logit P(y = 1) = offset + a + b x by Newton's method, with b = 0 unless `sloped`.
// Both are nil if it does not converge, as when x is constant or separates the events.
func logistic(y, offset, x []float64, sloped bool) (intercept, slope *float64) {
	const iterations, tolerance = 100, 1e-9
	deviance := func(a, b float64) (sum float64) {
		for i := range y {
			eta := offset[i] + a + b*x[i]
			sum += max(eta, 0) + math.Log1p(math.Exp(-math.Abs(eta))) - y[i]*eta
		}
		return sum
	}
	var a, b float64
	for range iterations {
		var ga, gb, haa, hab, hbb float64
		for i := range y {
			// The two probabilities are taken apart, so that neither rounds to 0 under separation.
			eta := offset[i] + a + b*x[i]
			p, q := 1/(1+math.Exp(-eta)), 1/(1+math.Exp(eta))
			residual, w := y[i]*q-(1-y[i])*p, p*q
			ga, gb, haa, hab, hbb = ga+residual, gb+residual*x[i], haa+w, hab+w*x[i], hbb+w*x[i]*x[i]
		}
		if !sloped {
			hbb = 1
		}
		det := haa*hbb - hab*hab
		if !(det > 1e-12*haa*hbb) {
			break
		}
		da, db := (hbb*ga-hab*gb)/det, (haa*gb-hab*ga)/det
		if math.Abs(da)+math.Abs(db) < tolerance {
			return &a, &b
		}
		for now := deviance(a, b); deviance(a+da, b+db) > now*(1+1e-12); {
			da, db = da/2, db/2
		}
		a, b = a+da, b+db
	}
	return nil, nil
}
