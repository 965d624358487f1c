package shrink

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// Reading is an unbiased, normal estimate of one partial correlation.
type Reading struct {
	Value, Variance float64
	// Indirect is the correlation that the pair has through the rest of the network.
	Indirect float64
	// Present says that the partial correlation is known not to be zero.
	Present bool
}

// The signs that a partial correlation, or an indirect one, can have.
const (
	zero = iota
	positive
	negative
	signs
)

// Prior gives a partial correlation a sign, and then a size from a ladder of normal bumps.
// The chance of each sign depends on how the rest of the network relates the pair: in a scale of
// items, pairs with friends in common are mostly joined, and in a chain they are not. The zero value has learned nothing.
type Prior struct {
	centres, variances []float64
	// sizes has the weights of the positive bumps, then of their mirror images. Each half sums to 1.
	sizes []float64
	// chances[a][s] is that of the sign s when the indirect correlation is strong and of sign a. Weaker ones blend with chances[zero].
	chances [signs][signs]float64

	// bumps has a row of likelihoods for each size. The others have an entry for each reading.
	bumps, related []float64
	side           []int
	// For each sign: its likelihood, and its chance over the reading's whole likelihood.
	likelihood, weight [signs][]float64
}

const (
	// The ladder goes down from topBump by this ratio. A bump's standard deviation is bumpWidth of its centre.
	topBump    = 0.8
	ladderStep = 1.6
	bumpWidth  = 0.3
	// Chances are learned as if this many more pairs had been zero, and this many had had each other sign.
	zeroCount, signCount = 1.5, 0.5
	// strongIndirect is an indirect correlation that counts as strong.
	strongIndirect = 0.25
	learningSteps  = 8
)

// start ends the ladder at the readings' median standard error. Bumps nearer to zero could not be told from it.
func (g *Prior) start(readings []Reading) {
	variances := make([]float64, len(readings))
	for u, r := range readings {
		variances[u] = r.Variance
	}
	slices.Sort(variances)
	standardError := math.Sqrt(variances[len(variances)/2])
	for _, sign := range []float64{1, -1} {
		for c := topBump; c == topBump || c >= standardError; c /= ladderStep {
			g.centres, g.variances = append(g.centres, sign*c), append(g.variances, c*c*bumpWidth*bumpWidth)
		}
	}
	for range g.centres {
		g.sizes = append(g.sizes, 2/float64(len(g.centres)))
	}
	g.setChances([signs][signs]float64{})
}

func (g *Prior) setChances(counts [signs][signs]float64) {
	for a, count := range counts {
		count[zero], count[positive], count[negative] = count[zero]+zeroCount, count[positive]+signCount, count[negative]+signCount
		for s := range count {
			g.chances[a][s] = count[s] / (count[zero] + count[positive] + count[negative])
		}
	}
}

// Learn improves the prior by some steps of EM, and sets means to the readings' posterior means.
func (g *Prior) Learn(readings []Reading, means []float64) {
	if len(readings) == 0 {
		return
	}
	if g.sizes == nil {
		g.start(readings)
	}
	m, rungs := len(readings), len(g.sizes)/2
	g.weigh(readings)
	for range learningSteps {
		g.setChances(g.expect())
		for s, sizes := range [][]float64{positive: g.sizes[:rungs], negative: g.sizes[rungs:]} {
			total := 0.0
			for k, size := range sizes {
				sizes[k] = size*linalg.Dot(g.weight[s], g.bumps[((s-1)*rungs+k)*m:]) + signCount/float64(rungs)
				total += sizes[k]
			}
			if s != zero {
				linalg.Scale(1/total, sizes)
			}
		}
	}
	g.expect()
	clear(means)
	for k, centre := range g.centres {
		variance, likelihood, weight := g.variances[k], g.bumps[k*m:][:m], g.weight[1+k/rungs][:m]
		for u := range readings {
			r := &readings[u]
			means[u] += g.sizes[k] * likelihood[u] * weight[u] * (centre*r.Variance + r.Value*variance) / (r.Variance + variance)
		}
	}
}

// ChanceOfZero is the posterior chance that the truth behind a reading of the last [Prior.Learn] is zero.
func (g *Prior) ChanceOfZero(u int) float64 { return g.weight[zero][u] * g.likelihood[zero][u] }

// expect sets the weights, and counts the readings that each of the chances accounts for.
func (g *Prior) expect() (counts [signs][signs]float64) {
	m, rungs := len(g.related), len(g.sizes)/2
	starts := make([]int, len(g.sizes))
	for k := range starts {
		starts[k] = k * m
	}
	linalg.Combine(g.likelihood[positive], g.bumps, starts[:rungs], g.sizes)
	linalg.Combine(g.likelihood[negative], g.bumps, starts[rungs:], g.sizes[rungs:])
	for u, t := range g.related {
		var chance, likelihood [signs]float64
		side, whole := g.side[u], 0.0
		for s := range signs {
			chance[s], likelihood[s] = (1-t)*g.chances[zero][s]+t*g.chances[side][s], g.likelihood[s][u]
			whole += chance[s] * likelihood[s]
		}
		for s := range signs {
			g.weight[s][u] = chance[s] / whole
			counts[zero][s] += (1 - t) * g.chances[zero][s] * likelihood[s] / whole
			counts[side][s] += t * g.chances[side][s] * likelihood[s] / whole
		}
	}
	return counts
}

// weigh sets the likelihoods. Each reading's are relative to about its largest, so that they cannot all vanish.
func (g *Prior) weigh(readings []Reading) {
	const negligible = 40 // in squared standard errors
	m, distance := len(readings), make([]float64, len(g.centres))
	g.bumps, g.related, g.side = linalg.Resize(g.bumps, m*len(g.centres)), linalg.Resize(g.related, m), linalg.Resize(g.side, m)
	for s := range signs {
		g.likelihood[s], g.weight[s] = linalg.Resize(g.likelihood[s], m), linalg.Resize(g.weight[s], m)
	}
	for u, r := range readings {
		if g.related[u], g.side[u] = min(math.Abs(r.Indirect)/strongIndirect, 1), positive; r.Indirect < 0 {
			g.side[u] = negative
		}
		fromZero := r.Value * r.Value / r.Variance
		if r.Present {
			fromZero = math.Inf(1)
		}
		least := fromZero
		for k, centre := range g.centres {
			if distance[k] = (r.Value - centre) * (r.Value - centre) / (r.Variance + g.variances[k]); distance[k] < least {
				least = distance[k]
			}
		}
		g.likelihood[zero][u] = math.Exp((least-fromZero)/2) / math.Sqrt(r.Variance)
		for k, d := range distance {
			g.bumps[k*m+u] = 0
			if d < least+negligible {
				g.bumps[k*m+u] = math.Exp((least-d)/2) / math.Sqrt(r.Variance+g.variances[k])
			}
		}
	}
}
