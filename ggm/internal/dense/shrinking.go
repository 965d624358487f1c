package dense

import (
	"math"

	"gems/ggm/internal/shrink"
	"gems/internal/graph"
)

// These were chosen on simulated networks, sparse and dense.
const (
	// A pair becomes an edge when its posterior mean passes entry standard errors, and stays one down to exit.
	// Below that, drawing it would gain new rows next to nothing.
	entry, exit = 0.4, 0.3
	// For a pair that is probably zero the standard error counts for more, and has a floor so that many rows do not draw trifles.
	doubtfulUnit, leastDoubtfulUnit = 1.2, 0.03
	// The pairs that are left out are not known to be zero, and the more so in a half-full network. With the
	// share d of pairs as edges, a reading has 1 + slack d (1 - d) times the variance that it would if they were.
	slack = 1.3
	// caution widens the readings once more for the prior, which would otherwise take their excess for weak edges.
	caution = 1.15
)

// All pairs move at once, and neighbours would swing against each other but for these.
const (
	// A pair goes this share of the way to its posterior mean, and a falling share after steadySteps.
	stride, steadySteps = 0.6, 20
	// A node gains at most this many edges of its own choosing at a time, or this part of its degree.
	newcomers, newcomersPer = 2, 4
	// A pair that has left this often stays out.
	mostExits     = 2
	stepsPerRound = 6
)

// stiffest bounds an edge's penalty, as a multiple of its information.
const stiffest = 1e3

// shrinker moves every partial correlation to its posterior mean, under a prior learned from them all.
type shrinker struct {
	*fitter
	prior *shrink.Prior
	// For each pair: its posterior mean, where it goes next, and how often it has left the graph.
	means, aims []float64
	exits       []int
	steps       int
}

func newShrinker(f *fitter) *shrinker {
	m := len(f.evidence.pairs)
	return &shrinker{
		fitter: f, prior: new(shrink.Prior),
		means: make([]float64, m), aims: make([]float64, m), exits: make([]int, m),
	}
}

// change sets the graph and the penalties from the evidence and refits, some times over.
func (h *shrinker) change(s *standIn, from *estimate) (at *point, err error) {
	widening := caution * from.moments.Kurtosis
	if at, err = s.refit(from.point, h.roughly(), h.tick); err != nil {
		return nil, err
	}
	for range stepsPerRound {
		share := float64(at.k.Size()) / float64(max(len(h.means), 1))
		h.evidence.read(s, at, from.moments.Seen, 1+slack*share*(1-share))
		for u := range h.evidence.readings {
			h.evidence.readings[u].Variance *= widening
		}
		h.prior.Learn(h.evidence.readings, h.means)
		before := at
		if at, err = s.regraph(at, h.chooseEdges(at.k)); err != nil {
			return nil, err
		}
		h.penalise(at, widening)
		if at, err = s.refit(at, h.roughly(), h.tick); err != nil {
			return nil, err
		}
		if s.distance(before) < h.Tolerance/4 {
			break
		}
	}
	return at, nil
}

// toward keeps a value between zero and a reading.
func toward(value, reading float64) float64 { return min(max(value, min(reading, 0)), max(reading, 0)) }

// chooseEdges also sets the aims.
func (h *shrinker) chooseEdges(current graph.Sparse) *graph.Graph {
	var edges []graph.Pair
	wanted := make([][]graph.Ranked, current.Order())
	want := func(i, j int, size float64) {
		wanted[i] = graph.KeepStrongest(wanted[i], graph.Ranked{Node: j, Strength: size}, max(newcomers, current.Degree(i)/newcomersPer))
	}
	h.steps++
	pace := stride * min(1, math.Pow(steadySteps/float64(h.steps), 2))
	for u, e := range h.evidence.pairs {
		r, now, a := h.evidence.readings[u], 0.0, current.Arc(e.I, e.J)
		if a >= 0 {
			now = current.PartialCorrelation(e.I, a)
		}
		// The unit is halfway to the standard error of complete rows, as new rows are judged whole.
		mean, se := toward(h.means[u], r.Value), math.Sqrt(min(r.Variance, math.Sqrt(r.Variance/float64(h.Sample.N))))
		if h.prior.ChanceOfZero(u) > 0.5 {
			se = max(doubtfulUnit*se, leastDoubtfulUnit)
		}
		h.aims[u] = toward(now+pace*(mean-now), r.Value)
		switch size := math.Abs(mean) / se; {
		case r.Present || a >= 0 && max(size, math.Abs(h.aims[u])/se) > exit:
			edges = append(edges, e)
		case a >= 0:
			h.exits[u]++
		case size > entry && h.exits[u] < mostExits:
			want(e.I, e.J, size)
			want(e.J, e.I, size)
		}
	}
	for i, list := range wanted {
		for _, other := range list {
			edges = append(edges, graph.PairOf(i, other.Node))
		}
	}
	return graph.New(current.Order(), edges)
}

// penalise gives each edge the ridge that takes its reading to its aim. The likelihood knows nothing of the readings' widening.
func (h *shrinker) penalise(at *point, widening float64) {
	v := h.evidence
	for u, e := range v.pairs {
		if a := at.k.Arc(e.I, e.J); a >= 0 {
			r, stiffness := v.readings[u], stiffest
			if ratio := r.Value / h.aims[u]; math.Abs(ratio) < stiffest {
				stiffness = max(ratio-1, 0)
			}
			at.penalty[a], at.penalty[at.k.Reverse[a]] = stiffness/r.Variance*widening, stiffness/r.Variance*widening
			v.stiffness[e.I*v.p+e.J], v.stiffness[e.J*v.p+e.I] = stiffness, stiffness
		}
	}
}
