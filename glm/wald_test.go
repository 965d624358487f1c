package glm

import (
	"fmt"
	"math"
	"testing"
)

// The answers are R's qt(0.975, freedom) and 2 * pt(-8, freedom).
func TestStudentMatchesR(t *testing.T) {
	for _, want := range []struct{ freedom, critical, tail float64 }{
		{1, 12.7062047362, 0.0791668483211},
		{2.5, 3.574654842, 0.00765664413104},
		{10, 2.22813885199, 1.17749427897e-05},
		{145, 1.97645956263, 3.62750570785e-13},
		{2e+06, 1.95996517068, 1.24484906957e-15},
		{9e+07, 1.9599640109, 1.24420671038e-15},
		{math.Inf(1), 1.95996398454, 1.24419211485e-15},
	} {
		c := Coefficient{Estimate: 16}
		wald(&c, 2, want.freedom)
		near(t, fmt.Sprint("the critical value on ", want.freedom), (*c.ConfHigh-16)/2, want.critical, 1e-7)
		near(t, fmt.Sprint("the p-value on ", want.freedom), *c.PValue/want.tail, 1, 1e-6)
	}
}
