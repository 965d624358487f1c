package dense

import (
	"errors"

	"gems/internal/graph"
	"gems/internal/latent"
	"gems/internal/linalg"
)

// estimate is a point with its mean and its E-step.
type estimate struct {
	*point
	mean    []float64
	moments *latent.Moments
	// moved is how far the round that made it went, on the scale of the deviance.
	moved float64
}

// change improves on an estimate, by the stand-in that was made there. It finds the stand-in evaluated at the estimate, and leaves it so at its result.
type change func(s *standIn, from *estimate) (*point, error)

// fitter makes rounds: a change on the stand-in, then an E-step.
type fitter struct {
	*Task
	evidence       *evidence
	price, barrier float64
	// doubt is the share of the unseen covariance that the stand-in takes as seen. At 1 a round is a step of EM.
	doubt float64
	// ceiling is a deviance so far above that of independence that only a round gone astray reaches it.
	ceiling float64
	tick    func(work int) error
}

const (
	leastDoubt = 0.1
	// An E-step is settled to this share of the move that it follows.
	driftShare = 0.3
)

// roughly is the promise below which one Newton step is as good as many.
func (f *fitter) roughly() float64 { return float64(f.Sample.N) / 20 }

// criterion is what the loop lowers.
func (f *fitter) criterion(e *estimate) float64 {
	value := e.moments.Deviance + f.Constant + f.price*float64(e.k.Size())
	if f.Shrink {
		value += e.charge(f.barrier)
	}
	return value
}

// expect sweeps until the sites are settled to within the given part of the deviance.
func (f *fitter) expect(e *estimate, within float64) (err error) {
	const mostSweeps = 20
	for range mostSweeps {
		if e.moments, err = f.Sample.Sweep(e.mean, e.covariance, f.tick); err != nil || e.moments.Drift <= within {
			break
		}
	}
	return err
}

// distance is twice the divergence of the rows' distribution at another point from that at the one last evaluated.
func (s *standIn) distance(other *point) float64 {
	copy(s.scratch, other.covariance)
	linalg.Axpy(1, s.noise, s.scratch)
	trace := linalg.Dot(s.scratch, s.inverse)
	linalg.Cholesky(s.scratch, s.p)
	return max(s.n*(trace-float64(s.p)+s.logDet-linalg.LogDet(s.scratch, s.p)), 0)
}

// round makes a change and its E-step. The stand-in treats the rows as alike, and so is too flat where
// columns go missing together. A round that overshoots for that reason is made again with more doubt.
func (f *fitter) round(from *estimate, improve change) (*estimate, error) {
	for {
		next, overshoot, err := f.attempt(from, improve)
		plain, singular := f.doubt == 1, errors.Is(err, latent.ErrSingular)
		if err != nil && (plain || !singular) {
			return nil, err
		}
		switch {
		case singular || overshoot > 1.4:
			f.doubt = min(2*f.doubt, 1)
		case overshoot < 0.8:
			f.doubt = max(f.doubt/1.5, leastDoubt)
		}
		if plain || !singular && overshoot < 1.9 {
			return next, nil
		}
	}
}

// attempt also gives the true curvature along the change over the stand-in's: the larger
// of what the deviance and its gradient say of it at the change's end.
func (f *fitter) attempt(from *estimate, improve change) (next *estimate, overshoot float64, err error) {
	s, ok := newStandIn(from, from.moments, f.Sample.N, 1-f.doubt, f.barrier)
	if !ok {
		return nil, 0, latent.ErrSingular
	}
	if _, ok := s.evaluate(from.point); !ok {
		return nil, 0, latent.ErrSingular
	}
	before := s.deviance + s.meanGain
	at, err := improve(s, from)
	if err != nil {
		return nil, 0, err
	}
	f.Sample.Stretch(s.mean, from.covariance, at.covariance, 1-f.doubt)
	next = &estimate{point: at, mean: s.mean, moved: s.distance(from.point) + s.meanGain}
	if next.moved < f.Tolerance && at.k.Equal(from.k.Graph) {
		// So small a move is not worth an E-step.
		next.point, next.mean, next.moments = from.point, from.mean, from.moments
		return next, 1, nil
	}
	if err := f.expect(next, driftShare*next.moved+f.Tolerance); err != nil {
		return nil, 0, err
	}
	if next.moments.Deviance > f.ceiling {
		return nil, 0, latent.ErrSingular
	}
	s.barrier = 0
	s.differentiate(at)
	surprise := s.gradient
	linalg.Axpy(1, at.covariance, surprise)
	linalg.Axpy(-1, next.moments.Seen, surprise)
	linalg.Axpy(-1, next.moments.Unseen, surprise)
	next.moments.AddStretch(surprise, at.covariance, f.doubt-1)
	along := from.k.TraceWith(graph.Restrict(surprise, from.k.Graph)) - at.k.TraceWith(graph.Restrict(surprise, at.k.Graph))
	shortfall := (next.moments.Deviance - from.moments.Deviance) - (s.deviance - before)
	// The deviance is only as exact as the sites are settled.
	blur := f.price + from.moments.Drift + next.moments.Drift
	return next, 1 + max(s.n*along/(2*next.moved+4*f.Tolerance), (shortfall-blur)/(next.moved+f.Tolerance)), nil
}
