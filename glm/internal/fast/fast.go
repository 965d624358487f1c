package fast

import "math"

const (
	tableBits = 7
	tableSize = 1 << tableBits
	// ln 2 in two parts. The first has so few bits that its multiples are exact.
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High
)

var (
	powers     [tableSize]float64 // 2^(k/tableSize)
	logarithms [tableSize]float64 // ln(1 + k/tableSize)
)

func init() {
	for k := range tableSize {
		powers[k], logarithms[k] = math.Exp2(float64(k)/tableSize), math.Log1p(float64(k)/tableSize)
	}
}

// Exp is e^x: a tabulated power of 2 times a Taylor series in what is left.
func Exp(x float64) float64 {
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	// Adding 1.5 × 2^52 rounds to a whole number, and leaves it in the low bits.
	const rounder = 0x1.8p52
	shifted := x*(tableSize/math.Ln2) + rounder
	whole, k := math.Float64bits(shifted), shifted-rounder
	r := x - k*(ln2High/tableSize) - k*(ln2Low/tableSize)
	power := math.Float64frombits(math.Float64bits(powers[whole%tableSize]) + whole>>tableBits<<52)
	return power + power*r*(1+r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120)))))
}

// Log is ln x: a tabulated logarithm near x, plus the series of 2 artanh in what is left.
// Just below 1 its error is that small in absolute terms only.
func Log(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	const dropped = 52 - tableBits
	rounded := (math.Float64bits(x) + 1<<(dropped-1)) >> dropped
	nearby, exponent := math.Float64frombits(rounded<<dropped), float64(int64(rounded>>tableBits)-1023)
	s := (x - nearby) / (x + nearby)
	return exponent*math.Ln2 + logarithms[rounded%tableSize] + s*(2+s*s*(2.0/3+s*s*(2.0/5)))
}
