package ggm

import (
	"errors"
	"math"
	"slices"

	"gems/internal/linalg"
)

// Limits on cycles of EM: for a result, and for a graph that is only being tried.
const (
	maxEMCycles    = 500
	maxTrialCycles = 20
)

// converge runs EM under the graph of e, as far as it goes.
func (f *fitter) converge(e *estimate, tolerance float64) (*estimate, error) {
	e, _, err := f.iterate(e, tolerance, maxEMCycles)
	return e, err
}

// fitUnder fits another graph, starting from an estimate. A graph on which EM does not settle has none.
func (f *fitter) fitUnder(from *estimate, g *graph, tolerance float64) (*estimate, error) {
	e, err := f.step(from, g, tolerance/10)
	if err != nil || f.holes == 0 {
		return e, err
	}
	e, done, err := f.iterate(e, tolerance, maxTrialCycles)
	if err == nil && !done {
		err = errNoEstimate
	}
	return e, err
}

// iterate runs EM under the graph of e until the deviance is within about tolerance of its
// minimum. It never returns a worse estimate. Each cycle takes two steps and then
// extrapolates the moments along them (SQUAREM: Varadhan and Roland, 2008).
func (f *fitter) iterate(e *estimate, tolerance float64, cycles int) (_ *estimate, done bool, _ error) {
	tolerance = max(tolerance, 1e-14*float64(f.n*f.p))
	fall, stride := 100*tolerance, 4.0
	if f.holes > 0 {
		fall = max(fall, 1)
	}
	for range cycles {
		slack := max(tolerance/10, fall/1000)
		path := []*estimate{e}
		for range 2 {
			next, err := f.step(path[len(path)-1], e.k.graph, slack)
			if errors.Is(err, errNoEstimate) {
				return e, false, nil
			} else if err != nil {
				return nil, false, err
			}
			path = append(path, next)
		}
		best := path[2]
		first, second := e.expected.deviance-path[1].expected.deviance, path[1].expected.deviance-best.expected.deviance
		// EM's falls decay geometrically, so what is left is second^2 / (first - second).
		done = second <= tolerance && (second <= tolerance/100 || second*second <= tolerance*(first-second)) && slack <= tolerance
		if !done && second > first/50 {
			leap, length, err := f.extrapolate(path, stride, slack)
			switch {
			case err != nil && !errors.Is(err, errNoEstimate):
				return nil, false, err
			case err != nil || leap.expected.deviance > best.expected.deviance:
				stride = max(2, length/2)
			default:
				best, stride = leap, max(stride, 2*length)
			}
		}
		if best.expected.deviance < e.expected.deviance {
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
func (f *fitter) extrapolate(path []*estimate, limit, slack float64) (*estimate, float64, error) {
	var x [3][]float64
	for t, e := range path {
		x[t] = slices.Concat(e.expected.mean, e.expected.s.diag, e.expected.s.off)
	}
	linalg.Axpy(-1, x[1], x[2])
	linalg.Axpy(-1, x[0], x[1])
	linalg.Axpy(-1, x[1], x[2])
	length := math.Sqrt(linalg.Dot(x[1], x[1]) / (linalg.Dot(x[2], x[2]) + 1e-300))
	length = min(max(length, 1), limit)
	linalg.Axpy(2*length, x[1], x[0])
	linalg.Axpy(length*length, x[2], x[0])
	leap, err := f.maximise(path[2], x[0][:f.p], sparse{path[0].k.graph, x[0][f.p : 2*f.p], x[0][2*f.p:]}, slack)
	if err != nil {
		return nil, length, err
	}
	return leap, length, f.expect(leap)
}
