package fast

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestMatchesPackageMath(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200000 {
		x := 705 * (2*rng.Float64() - 1) * math.Pow(10, -8*rng.Float64()*rng.Float64())
		want := math.Exp(x)
		if got := Exp(x); !(math.Abs(got/want-1) < 1e-15) {
			t.Fatalf("Exp(%v) is %v, want %v", x, got, want)
		}
		if got := Log(want); !(math.Abs(got-math.Log(want)) < 5e-16*max(math.Abs(x), 1)) {
			t.Fatalf("Log(%v) is %v, want %v", want, got, math.Log(want))
		}
	}
	if Exp(0) != 1 || Log(1) != 0 || Exp(math.Inf(-1)) != 0 || !math.IsInf(Log(0), -1) || !math.IsNaN(Log(-1)) || !math.IsNaN(Exp(math.NaN())) {
		t.Error("a special value is wrong")
	}
}
