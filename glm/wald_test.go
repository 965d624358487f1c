package glm

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func TestStudentMatchesGonum(t *testing.T) {
	for _, freedom := range []float64{1, 2, 3, 10, 145, 1e4, 2e6} {
		w := newWald(freedom)
		tail := func(t float64) float64 { return mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+t*t)) }
		near(t, fmt.Sprint("the tail at the critical value for ", freedom), tail(w.critical), 0.05, 1e-8)
		for _, statistic := range []float64{0, 0.1, -1, 1.73, 1.74, 2.5, -8, 30} {
			near(t, fmt.Sprint("the p-value of ", statistic, " on ", freedom), w.pValue(statistic)/tail(statistic), 1, 1e-7)
		}
	}
}
