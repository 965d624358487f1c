package glm

import "math"

// wald makes tests and 95% intervals from Student's t, which is the normal at infinite freedom.
type wald struct{ freedom, critical float64 }

func newWald(freedom float64) wald {
	w, low, high := wald{freedom: freedom}, 1.9, 13.0 // the critical values lie between
	for range 55 {
		if w.critical = (low + high) / 2; w.pValue(w.critical) > 0.05 {
			low = w.critical
		} else {
			high = w.critical
		}
	}
	return w
}

// describe gives c its standard error and all that follows from it.
func (w wald) describe(c *Coefficient, stdError float64) {
	if !(stdError > 0) || math.IsInf(stdError, 0) {
		return
	}
	statistic := c.Estimate / stdError
	pValue, low, high := w.pValue(statistic), c.Estimate-w.critical*stdError, c.Estimate+w.critical*stdError
	c.StdError, c.Statistic, c.PValue, c.ConfLow, c.ConfHigh = &stdError, &statistic, &pValue, &low, &high
}

// pValue is two-sided, and keeps its precision when tiny.
func (w wald) pValue(t float64) float64 {
	if math.IsInf(w.freedom, 0) {
		return math.Erfc(math.Abs(t) / math.Sqrt2)
	}
	if t*t < 3 {
		return 1 - incompleteBeta(0.5, w.freedom/2, t*t/(w.freedom+t*t))
	}
	return incompleteBeta(w.freedom/2, 0.5, w.freedom/(w.freedom+t*t))
}

// incompleteBeta is the regularised I_x(a, b), by its continued fraction, which is quick for x
// below about a/(a+b). It is here because gonum's would add 25 kB to the download.
func incompleteBeta(a, b, x float64) float64 {
	logGamma := func(z float64) float64 {
		value, _ := math.Lgamma(z)
		return value
	}
	// Lentz's method, for 1 + d1/(1 + d2/(1 + ...)).
	fraction, upper, lower := 1.0, 1.0, 0.0
	for k := 1; k < 2000; k++ {
		m := float64(k / 2)
		term := m * (b - m) * x / ((a + 2*m - 1) * (a + 2*m))
		if k%2 == 1 {
			term = -(a + m) * (a + b + m) * x / ((a + 2*m) * (a + 2*m + 1))
		}
		upper, lower = 1+term/upper, 1/(1+term*lower)
		if fraction *= upper * lower; k%2 == 1 && math.Abs(upper*lower-1) < 1e-15 {
			break
		}
	}
	return math.Exp(a*math.Log(x)+b*math.Log1p(-x)+logGamma(a+b)-logGamma(a)-logGamma(b)) / (a * fraction)
}
