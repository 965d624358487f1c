package resample

import "math"

// leastProbability keeps the loss finite when a fit gives no chance to what happened.
const leastProbability = 1e-15

// loss is -ln of the probability or density of y. dispersion is a Gaussian's variance, or 1/theta of a negative
// binomial, whose variance is mean + dispersion mean².
func loss(family string, y float64, predicted []float64, dispersion float64) float64 {
	if len(predicted) > 1 {
		return -math.Log(max(predicted[int(y)], leastProbability))
	}
	mean := predicted[0]
	if family == "gaussian" {
		variance := max(dispersion, 1e-200)
		return (math.Log(2*math.Pi*variance) + square(y-mean)/variance) / 2
	}
	mean = max(mean, leastProbability)
	// Below this the two families agree more closely than the log gammas can tell.
	const leastDispersion = 1e-8
	if family == "poisson" || dispersion < leastDispersion {
		return mean - y*math.Log(mean) + logGamma(y+1)
	}
	theta := 1 / dispersion
	return logGamma(theta) + logGamma(y+1) - logGamma(y+theta) + theta*math.Log1p(mean/theta) + y*math.Log1p(theta/mean)
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// nullModel predicts from no predictors: by the levels' shares, or by the mean for a unit of exposure.
type nullModel struct {
	predict    func(row int) []float64
	dispersion float64
}

// nullModel estimates its dispersion by moments.
func (s *splits) nullModel(training []int) nullModel {
	if s.outcomes != nil {
		shares := s.shares(training)
		return nullModel{predict: func(int) []float64 { return shares }}
	}
	var total, exposure float64
	for _, i := range training {
		total, exposure = total+s.y[i], exposure+s.exposure(i)
	}
	rate := total / exposure
	var errors, squares float64
	for _, i := range training {
		errors += square(s.y[i] - rate*s.exposure(i))
		squares += square(rate * s.exposure(i))
	}
	null := nullModel{func(row int) []float64 { return []float64{rate * s.exposure(row)} }, errors / float64(len(training)-1)}
	if s.result.Family != "gaussian" {
		null.dispersion = (errors - total) / squares
	}
	return null
}
