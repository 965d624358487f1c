package glm

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// normalFreedom is where Student's t is the normal to eight digits.
const normalFreedom = 1e8

// wald gives c its standard error, and the test and 95% interval that follow from Student's t.
func wald(c *Coefficient, stdError, freedom float64) {
	if !(stdError > 0) || math.IsInf(stdError, 0) {
		return
	}
	statistic := c.Estimate / stdError
	pValue, critical := math.Erfc(math.Abs(statistic)/math.Sqrt2), 1.959963984540054
	if freedom < normalFreedom {
		pValue = mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+statistic*statistic))
		share := mathext.InvRegIncBeta(0.5, freedom/2, 0.95)
		critical = math.Sqrt(freedom * share / (1 - share))
	}
	low, high := c.Estimate-critical*stdError, c.Estimate+critical*stdError
	c.StdError, c.Statistic, c.PValue, c.ConfLow, c.ConfHigh = &stdError, &statistic, &pValue, &low, &high
}

// pooledFreedom is that of an estimate from some tables, when the holes add a share of its variance and
// complete rows would leave the given freedom. It is Barnard and Rubin's (1999), but exact with no share.
func pooledFreedom(complete, missing float64, tables int) float64 {
	if missing == 0 {
		return complete
	}
	return max(1/(missing*missing/float64(tables-1)+1/(complete*(1-missing))), 1)
}
