package gaussian

import (
	"slices"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// Estimate is the paper's psi: a graph with a mean and a precision matrix, in standard units.
type Estimate struct {
	Mean     []float64
	K        graph.Sparse
	LogDet   float64
	Variance []float64 // the diagonal of K^-1
	Expected *Moments  // the E-step at this estimate, once done
}

// Moments are the expected mean and covariance of the complete data, the latter on a graph.
type Moments struct {
	Mean []float64
	S    graph.Sparse
	// Deviance is -2 log-likelihood of the observed data, less the sample's constant.
	Deviance float64
}

// Tick is called between steps, with a rough count of the next one's operations. An error ends the fit.
type Tick func(work int) error

// Fitter runs E-steps and M-steps on one sample. Every dense p x p matrix lives here
// and is reused, so estimates stay small however many a search holds.
type Fitter struct {
	data  *Sample
	tick  Tick
	holes conditioner
	w     *completion
	ones  []float64

	// standIn, unless nil, takes the place of the sample in E-steps. scattered remembers whether one may.
	standIn   *standIn
	scattered *bool

	filledBy *Estimate // whose conditional means and spread the conditioner holds
	s        []float64 // the dense expected covariance
	sOf      *Estimate
}

// NewFitter takes over the sample, whose holes it fills in place. tick may be nil.
func NewFitter(data *Sample, tick Tick) *Fitter {
	if tick == nil {
		tick = func(int) error { return nil }
	}
	return &Fitter{
		data: data, tick: tick, ones: slices.Repeat([]float64{1}, len(data.rows)),
		holes: conditioner{Sample: data, tick: tick, spread: make([]float64, data.P*data.P)},
		w:     &completion{Blocks: graph.IdentityBlocks(data.P), probe: data.probe, tick: tick},
	}
}

// Independence is the maximum-likelihood estimate under the empty graph.
func (f *Fitter) Independence() *Estimate {
	k := graph.NewSparse(graph.New(f.data.P, nil))
	for i := range k.Diag {
		k.Diag[i] = 1
	}
	return &Estimate{Mean: make([]float64, f.data.P), K: k, Variance: k.Diag}
}

// At returns the estimate with the given mean and precision matrix, with its E-step done. It has no Variance.
func (f *Fitter) At(mean []float64, k graph.Sparse) (*Estimate, error) {
	logDet, ok := f.w.LogDet(k)
	if !ok {
		return nil, ErrNoEstimate
	}
	e := &Estimate{Mean: mean, K: k, LogDet: logDet}
	return e, f.Expect(e)
}

// Fitted returns the covariance of the last M-step, to be read only, and its graph. That is nil if the step failed.
func (f *Fitter) Fitted() (*graph.Blocks, *graph.Graph) { return f.w.Blocks, f.w.g }

// Spread is the p x p sum over rows of the holes' conditional covariance, in the E-step that the fitter holds.
func (f *Fitter) Spread() []float64 {
	if f.standIn != nil {
		return f.standIn.spread(float64(f.data.N))
	}
	return f.holes.spread
}

// Stalls counts the M-steps that ended short of their tolerance, as they do on a nearly singular table.
func (f *Fitter) Stalls() int { return f.w.stalls }

// MeanFilled returns the covariance with each hole at its column's mean. The next dense covariance overwrites it.
func (f *Fitter) MeanFilled(independence *Estimate) []float64 {
	filled := f.Covariance(independence)
	f.sOf = nil
	for i, count := range f.data.Counts {
		filled[i*f.data.P+i] = float64(count) / float64(f.data.N)
	}
	return filled
}

// Pairwise returns the covariance of each pair's shared rows. The next dense covariance overwrites it.
func (f *Fitter) Pairwise(independence *Estimate) []float64 {
	p := f.data.P
	f.Hold(independence)
	f.s, f.sOf = linalg.Resize(f.s, p*p), nil
	f.data.crossAll(f.s)
	for i := range p {
		for j := range p {
			f.s[i*p+j] /= float64(max(1, f.data.Together(i, j)))
		}
	}
	return f.s
}
