package margin

import (
	"math"
	"slices"

	"gems/internal/screen"
)

const (
	// mostAnswers is the most distinct values of a short scale.
	mostAnswers = 16
	// leastObserved is how many values it takes to say anything of a column.
	leastObserved = 10
)

// Support describes the values that a numeric column can hold. A column that has kept to one sign always will.
type Support struct {
	// Low and High are the extremes observed.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Floor and Ceiling say that no value can pass them.
	Floor   bool `json:"floor"`
	Ceiling bool `json:"ceiling"`
	// Whole says that the values are whole numbers.
	Whole bool `json:"whole"`
	// Values lists the answers of a short scale, ascending. It is empty for any other column.
	Values []float64 `json:"values"`
}

// Of describes a column that has observed values.
func Of(values []float64) *Support {
	s, observed := describe(values)
	if low, high := s.bounds(); observed >= leastObserved && len(s.Values) == 0 && min(s.Low-low, high-s.High) < s.High-s.Low {
		// Between a natural bound and an extreme that comes this close, there is nothing to gain but absurd values.
		_, sd, _ := screen.Moments(values)
		s.Floor, s.Ceiling = s.Low-low < sd/2, high-s.High < sd/2
	}
	return s
}

// OfDistinct describes a column by its distinct values, ascending, and the number observed. It tells only whether it is a short scale.
func OfDistinct(values []float64, observed int) *Support {
	s := &Support{Low: values[0], High: values[len(values)-1]}
	if isScale(len(values), observed) {
		s.Values = values
	}
	return s
}

func isScale(distinct, observed int) bool {
	return distinct <= mostAnswers && observed >= max(leastObserved, 3*distinct)
}

// describe takes as a bound only an extreme at which values pile up.
func describe(values []float64) (s *Support, observed int) {
	if answers, observed := fewDistinct(values); answers != nil && isScale(len(answers), observed) {
		whole := !slices.ContainsFunc(answers, func(v float64) bool { return v != math.Trunc(v) })
		return &Support{Low: answers[0], High: answers[len(answers)-1], Floor: true, Ceiling: true, Whole: whole, Values: answers}, observed
	}
	low, high, whole, atLow, atHigh := math.Inf(1), math.Inf(-1), true, 0, 0
	for _, v := range values {
		if v < low {
			low, atLow = v, 1
		} else if v == low {
			atLow++
		}
		if v > high {
			high, atHigh = v, 1
		} else if v == high {
			atHigh++
		}
		if !math.IsNaN(v) {
			observed, whole = observed+1, whole && v == math.Trunc(v)
		}
	}
	pile := max(5, observed/20)
	return &Support{Low: low, High: high, Floor: atLow >= pile, Ceiling: atHigh >= pile, Whole: whole && observed >= leastObserved, Values: []float64{}}, observed
}

// fewDistinct returns the distinct values in order, or nil as soon as they are too many for a scale.
func fewDistinct(values []float64) (answers []float64, observed int) {
	// recent spares most values the search. It is indexed by a hash of their bits, and a hole has a place in it too.
	var recent [256]uint64
	var counted [256]int
	for _, v := range values {
		bits := math.Float64bits(v)
		at := uint8(bits * 0x9e3779b97f4a7c15 >> 56)
		if recent[at] != ^bits {
			if recent[at], counted[at] = ^bits, 1; math.IsNaN(v) {
				counted[at] = 0
			} else if !slices.Contains(answers, v) {
				if answers = append(answers, v); len(answers) > mostAnswers {
					return nil, 0
				}
			}
		}
		observed += counted[at]
	}
	slices.Sort(answers)
	return answers, observed
}

// guess reads the support from the table being filled, for a model that recorded only a mean and a standard deviation.
// It rules out only what is plainly impossible, and is nil if the rows are too few or unlike the model's.
func guess(values []float64, mean, sd float64) *Support {
	s, observed := describe(values)
	if observed < leastObserved || mean <= s.Low || mean >= s.High {
		return nil
	}
	if _, seen, _ := screen.Moments(values); seen < 0.6*sd {
		s.Floor, s.Ceiling, s.Values = false, false, nil
	}
	s.Whole = false
	return s
}

// Unsound checks supports that have come back from JSON. It names a column whose own is not valid, or is absent though others have one.
func Unsound(columns []Column) (name string, found bool) {
	recorded := slices.ContainsFunc(columns, func(c Column) bool { return c.Support != nil })
	for _, c := range columns {
		if recorded && (c.Support == nil || !c.Support.Valid()) {
			return c.Name, true
		}
	}
	return "", false
}

// Valid reports whether the fields agree with each other.
func (s *Support) Valid() bool {
	for k := 1; k < len(s.Values); k++ {
		if !(s.Values[k-1] < s.Values[k]) {
			return false
		}
	}
	last := len(s.Values) - 1
	return s.Low < s.High && s.High-s.Low < 1e101 && s.Values != nil && (last < 0 || s.Values[0] == s.Low && s.Values[last] == s.High)
}

// Mapped returns the support of an increasing function of the column that is bounded where the column was observed.
func (s *Support) Mapped(f func([]float64) []float64) *Support {
	ends := f([]float64{s.Low, s.High})
	return &Support{Low: ends[0], High: ends[1], Floor: true, Ceiling: true, Values: f(s.Values)}
}

// bounds may be infinite. Shares and percentages that come close to 1 or 100 end there.
func (s *Support) bounds() (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	switch {
	case s.Floor || len(s.Values) > 0:
		low = s.Low
	case s.Low >= 0:
		low = 0
	}
	switch {
	case s.Ceiling || len(s.Values) > 0:
		high = s.High
	case s.High <= 0:
		high = 0
	case s.Low >= 0 && s.High > 0.9 && s.High <= 1:
		high = 1
	case s.Low >= 0 && s.High > 99 && s.High <= 100:
		high = 100
	}
	return low, high
}

// holds reports whether v is possible, but for being a whole number.
func (s *Support) holds(v float64) bool {
	if len(s.Values) > 0 {
		return slices.Contains(s.Values, v)
	}
	low, high := s.bounds()
	return v >= low && v <= high
}

// Nearest rounds v to an answer of the scale, or to a whole number, if the column has those.
func (s *Support) Nearest(v float64) float64 {
	if len(s.Values) == 0 {
		if s.Whole {
			return math.Round(v) + 0 // never -0
		}
		return v
	}
	k, _ := slices.BinarySearch(s.Values, v)
	if k == len(s.Values) || k > 0 && v-s.Values[k-1] < s.Values[k]-v {
		k--
	}
	return s.Values[k]
}
