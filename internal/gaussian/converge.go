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
	for last := math.Inf(1); f.StandInPays(e); {
		next, promised, err := f.leap(e, tolerance)
		if errors.Is(err, ErrNoEstimate) {
			break
		} else if err != nil || next == nil {
			return e, err == nil, err
		}
		if !(next.Expected.Deviance < e.Expected.Deviance) {
			break
		}
		if e = next; promised > last/2 {
			break
		}
		last = promised
	}
	return f.iterate(e, tolerance, maxEMCycles)
}

// leap goes to the best estimate under e's graph on a stand-in at e, and returns the fall of the
// deviance that this promised. It returns no estimate if that is within tolerance.
func (f *Fitter) leap(e *Estimate, tolerance float64) (*Estimate, float64, error) {
	cheap, start, err := f.StandIn(e)
	if err != nil {
		return nil, 0, err
	}
	// One step shows roughly what there is to gain, and the stand-in is good for a hundredth of that.
	best, err := cheap.Step(start, e.K.Graph, tolerance/10)
	if err != nil {
		return nil, 0, err
	}
	best, done, err := cheap.iterate(best, max(tolerance/4, (start.Expected.Deviance-best.Expected.Deviance)/100), maxTrialCycles)
	if err != nil {
		return nil, 0, err
	}
	promised := cheap.standIn.meanGain + start.Expected.Deviance - best.Expected.Deviance
	if done && promised <= tolerance {
		return nil, 0, nil
	}
	best, err = f.Adopt(best)
	return best, promised, err
}

// Settle is Converge for a graph that is only being tried, with few cycles.
func (f *Fitter) Settle(e *Estimate, tolerance float64) (_ *Estimate, done bool, _ error) {
	return f.iterate(e, tolerance, maxTrialCycles)
}

// FitUnder fits another graph, starting from an estimate. A graph on which EM does not settle has none.
func (f *Fitter) FitUnder(from *Estimate, g *graph.Graph, tolerance float64) (*Estimate, error) {
	e, err := f.Step(from, g, tolerance/10)
	if err != nil || f.data.Holes == 0 {
		return e, err
	}
	e, done, err := f.Settle(e, tolerance)
	if err == nil && !done {
		err = ErrNoEstimate
	}
	return e, err
}

// iterate runs EM under the graph of e until the deviance is within about tolerance of its
// minimum. It never returns a worse estimate. Each cycle takes two steps and then
// extrapolates the moments along them (SQUAREM: Varadhan and Roland, 2008).
func (f *Fitter) iterate(e *Estimate, tolerance float64, cycles int) (_ *Estimate, done bool, _ error) {
	// Rounding in tr(K S) hides smaller changes.
	trace := 0.0
	for _, v := range e.K.Diag {
		trace += v
	}
	tolerance = max(tolerance, 1e-14*float64(f.data.N)*trace)
	fall, stride := 100*tolerance, 4.0
	if f.data.Holes > 0 {
		fall = max(fall, 1)
	}
	stalls, course := f.Stalls(), pace{mark: e.Expected.Deviance, fall: math.Inf(1)}
	for range cycles {
		before := f.Stalls()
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
		fall = min(max(second, 0), fall)
		if done && f.Stalls() == before {
			return e, true, nil
		}
		if f.Stalls() > stalls+mostStalls || course.hopeless(e.Expected.Deviance, tolerance) {
			break
		}
	}
	return e, false, nil
}

// mostStalls is how many M-steps may stall before EM is given up.
const mostStalls = 6

// pace follows the deviance over stretches of cycles.
type pace struct {
	cycles     int
	mark, fall float64
}

// hopeless takes the deviance after a cycle, and reports whether it falls as steadily as one that has no minimum does.
func (p *pace) hopeless(deviance, tolerance float64) bool {
	const stretch = 40
	if p.cycles++; p.cycles%stretch != 0 {
		return false
	}
	previous := p.fall
	p.mark, p.fall = deviance, p.mark-deviance
	return p.fall > 0.8*previous && p.fall > 1e4*tolerance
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
