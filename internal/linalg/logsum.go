package linalg

import "math"

// LogSum sums the logarithms of positive numbers by multiplying them, which saves most calls to math.Log.
type LogSum struct{ product, sum float64 }

// Add takes in ln x, for x between 1e-200 and 1e200.
func (s *LogSum) Add(x float64) {
	if s.product > 1e-100 && s.product < 1e100 {
		s.product *= x
		return
	}
	s.sum, s.product = s.Value(), x
}

// AddTimes takes in count ln x.
func (s *LogSum) AddTimes(count int, x float64) {
	if count == 1 {
		s.Add(x)
	} else {
		s.sum += float64(count) * math.Log(x)
	}
}

// Value returns the sum so far.
func (s *LogSum) Value() float64 {
	if s.product == 0 {
		return s.sum
	}
	return s.sum + math.Log(s.product)
}
