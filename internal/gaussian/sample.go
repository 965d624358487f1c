package gaussian

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// Sample is a standardised table, arranged for the E-step. Complete rows are summed once.
type Sample struct {
	// N rows of P variables, each less its Centre and over its Scale.
	N, P          int
	Centre, Scale []float64
	Observed      []screen.Mask
	Counts        []int // observed values per column
	Holes         int
	probe         []float64 // a mix of the rows, so about N(0, S)

	holeMap
	// z has a row per variable and a column per incomplete row. The E-step fills its holes.
	z []float64

	complete      []float64 // like z, for the complete rows
	completeCount int
	completeSum   []float64
	completeCross []float64 // complete complete', if that is the smaller of the two
}

// NewSample standardises the columns of t.
func NewSample(t engine.Table, centre, scale []float64) *Sample {
	n, p := t.Rows(), len(t)
	s := &Sample{N: n, P: p, Centre: centre, Scale: scale, Observed: screen.Observed(t), Counts: make([]int, p)}
	for j, mask := range s.Observed {
		s.Counts[j] = mask.Count()
		s.Holes += n - s.Counts[j]
	}
	var whole []int
	s.holeMap, whole = mapHoles(t, s.Holes)
	s.completeCount, s.completeSum = len(whole), make([]float64, p)
	s.z, s.complete = make([]float64, p*len(s.rows)), make([]float64, p*len(whole))
	for j, c := range t {
		standardise(s.variable(j), c.Values, s.rows, centre[j], scale[j])
		s.completeSum[j] = standardise(s.complete[j*len(whole):], c.Values, whole, centre[j], scale[j])
	}
	s.probe = make([]float64, p)
	if len(whole) > p {
		s.completeCross = make([]float64, p*p)
		linalg.Gram(s.completeCross, s.complete, p, len(whole))
		s.complete = nil
		s.probeFromCross()
	}
	mixRows(s.probe, s.z)
	mixRows(s.probe, s.complete)
	linalg.Scale(math.Sqrt(float64(p)/(linalg.Dot(s.probe, s.probe)+1e-300)), s.probe)
	return s
}

// probeFromCross sets the probe to L times numbers that look random, where L L' is completeCross made safely definite.
func (s *Sample) probeFromCross() {
	p := s.P
	factor, noise := slices.Clone(s.completeCross), make([]float64, p)
	for i := range p {
		factor[i*p+i] *= 1 + 1e-8
		noise[i] = math.Sin(float64(20 + 7*i*i))
	}
	if copy(s.probe, noise); linalg.Cholesky(factor, p) {
		for i := range p {
			s.probe[i] = linalg.Dot(noise[:i+1], factor[i*p:])
		}
	}
}

// mixRows adds the data rows in z to sum, with weights that look random.
// A row's weight comes from its content, so the order of the rows does not matter.
func mixRows(sum, z []float64) {
	n := len(z) / len(sum)
	weights := make([]float64, n)
	for j := range sum {
		linalg.AddSquares(float64(20+j%7), z[j*n:][:n], weights)
	}
	for i, w := range weights {
		weights[i] = math.Sin(w)
	}
	for j := range sum {
		sum[j] += linalg.Dot(weights, z[j*n:])
	}
}

// standardise writes the chosen rows to dst, with 0 in holes, and returns their sum.
func standardise(dst, values []float64, rows []int, centre, scale float64) (sum float64) {
	for k, i := range rows {
		if v := (values[i] - centre) / scale; !math.IsNaN(v) {
			dst[k] = v
			sum += v
		}
	}
	return sum
}

func (s *Sample) variable(j int) []float64 { return s.z[j*len(s.rows):][:len(s.rows)] }

// Together counts the rows in which both i and j are observed.
func (s *Sample) Together(i, j int) int {
	if s.Holes == 0 {
		return s.N
	}
	return s.Observed[i].Shared(s.Observed[j])
}

// AllTogether counts the rows in which all of some variables are observed.
func (s *Sample) AllTogether(variables []int) int {
	if s.Holes == 0 {
		return s.N
	}
	rows := slices.Clone(s.Observed[variables[0]])
	for _, j := range variables[1:] {
		rows.Keep(s.Observed[j])
	}
	return rows.Count()
}

// Overlap is the ratio of a pair's shared rows to those that independent holes would leave.
func (s *Sample) Overlap(i, j int) float64 {
	return float64(max(s.Together(i, j), 1)) * float64(s.N) / (float64(s.Counts[i]) * float64(s.Counts[j]))
}

// MissingShare is about the share of rows in which a pair has a hole.
func (s *Sample) MissingShare() float64 { return 2 * float64(s.Holes) / float64(s.N*s.P) }

// cross is the sum of x_i x_j over all rows, with the holes as they are filled now.
func (s *Sample) cross(i, j int) float64 {
	sum := linalg.Dot(s.variable(i), s.variable(j))
	if s.completeCross != nil {
		return sum + s.completeCross[i*s.P+j]
	}
	if m := s.completeCount; m > 0 {
		sum += linalg.Dot(s.complete[i*m:][:m], s.complete[j*m:])
	}
	return sum
}

// crossAll sets dst to cross for every pair.
func (s *Sample) crossAll(dst []float64) {
	linalg.Gram(dst, s.z, s.P, len(s.rows))
	if s.completeCross != nil {
		linalg.Axpy(1, s.completeCross, dst)
	} else if s.completeCount > 0 {
		linalg.AddGram(dst, s.complete, s.P, s.completeCount)
	}
}

// means averages each variable over all rows, with the holes as they are filled now.
func (s *Sample) means(ones []float64) []float64 {
	mean := make([]float64, s.P)
	for j := range mean {
		mean[j] = (s.completeSum[j] + linalg.Dot(s.variable(j), ones)) / float64(s.N)
	}
	return mean
}

// Constant is the part of -2 log-likelihood that standardising and ln 2 pi contribute.
func (s *Sample) Constant() float64 {
	sum := 0.0
	for j, count := range s.Counts {
		sum += float64(count) * (math.Log(2*math.Pi) + 2*math.Log(s.Scale[j]))
	}
	return sum
}
