package gaussian

import (
	"errors"
	"math"
	"slices"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// Limits on cycles of EM: for a result, and for a graph that is only being tried.
const (
	maxEMCycles    = 500
	maxTrialCycles = 20
)

// Converge runs EM under the graph of e, which has had its E-step, until the deviance is
// within about tolerance of its minimum. It reports whether it got there.
func (f *Fitter) Converge(e *Estimate, tolerance float64) (_ *Estimate, done bool, _ error) {
	return f.iterate(e, tolerance, maxEMCycles)
}

// FitUnder fits another graph, starting from an estimate. A graph on which EM does not settle has none.
func (f *Fitter) FitUnder(from *Estimate, g *graph.Graph, tolerance float64) (*Estimate, error) {
	e, err := f.Step(from, g, tolerance/10)
	if err != nil || f.data.Holes == 0 {
		return e, err
	}
	e, done, err := f.iterate(e, tolerance, maxTrialCycles)
	if err == nil && !done {
		err = ErrNoEstimate
	}
	return e, err
}

// iterate runs EM under the graph of e until the deviance is within about tolerance of its
// minimum. It never returns a worse estimate. Each cycle takes two steps and then
// extrapolates the moments along them (SQUAREM: Varadhan and Roland, 2008).
func (f *Fitter) iterate(e *Estimate, tolerance float64, cycles int) (_ *Estimate, done bool, _ error) {
	tolerance = max(tolerance, 1e-14*float64(f.data.N*f.data.P))
	fall, stride := 100*tolerance, 4.0
	if f.data.Holes > 0 {
		fall = max(fall, 1)
	}
	for range cycles {
		slack := max(tolerance/10, fall/1000)
		path := []*Estimate{e}
		for range 2 {
			next, err := f.Step(path[len(path)-1], e.K.Graph, slack)
			if errors.Is(err, ErrNoEstimate) {
				return e, false, nil
			} else if err != nil {
				return nil, false, err
			}
			path = append(path, next)
		}
		best := path[2]
		first, second := e.Expected.Deviance-path[1].Expected.Deviance, path[1].Expected.Deviance-best.Expected.Deviance
		// EM's falls decay geometrically, so what is left is second^2 / (first - second).
		done = second <= tolerance && (second <= tolerance/100 || second*second <= tolerance*(first-second)) && slack <= tolerance
		if !done && second > first/50 {
			leap, length, err := f.extrapolate(path, stride, slack)
			switch {
			case err != nil && !errors.Is(err, ErrNoEstimate):
				return nil, false, err
			case err != nil || leap.Expected.Deviance > best.Expected.Deviance:
				stride = max(2, length/2)
			default:
				best, stride = leap, max(stride, 2*length)
			}
		}
		if best.Expected.Deviance < e.Expected.Deviance {
			e = best
		} else if slack <= tolerance {
			done = true
		}
		if fall = min(max(second, 0), fall); done {
			break
		}
	}
	return e, done, nil
}

// extrapolate fits the moments x0 + 2 a r + a^2 v, where r and v are the first and second
// differences along three EM iterates and a = |r| / |v|, at most limit.
func (f *Fitter) extrapolate(path []*Estimate, limit, slack float64) (*Estimate, float64, error) {
	var x [3][]float64
	for t, e := range path {
		x[t] = slices.Concat(e.Expected.Mean, e.Expected.S.Diag, e.Expected.S.Off)
	}
	linalg.Axpy(-1, x[1], x[2])
	linalg.Axpy(-1, x[0], x[1])
	linalg.Axpy(-1, x[1], x[2])
	length := math.Sqrt(linalg.Dot(x[1], x[1]) / (linalg.Dot(x[2], x[2]) + 1e-300))
	length = min(max(length, 1), limit)
	linalg.Axpy(2*length, x[1], x[0])
	linalg.Axpy(length*length, x[2], x[0])
	leap, err := f.maximise(path[2], x[0][:f.data.P], graph.Sparse{Graph: path[0].K.Graph, Diag: x[0][f.data.P : 2*f.data.P], Off: x[0][2*f.data.P:]}, slack)
	if err != nil {
		return nil, length, err
	}
	return leap, length, f.Expect(leap)
}
