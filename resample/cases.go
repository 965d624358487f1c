package resample

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/ggm"
	"gems/internal/screen"
)

// The design and the two thresholds of Epskamp, Borsboom and Fried (2018).
const (
	dropSizes                   = 10
	leastDropped, mostDropped   = 0.05, 0.75
	goodCorrelation, confidence = 0.7, 0.95
)

// CaseDrop tells how a network fares as rows are dropped.
type CaseDrop struct {
	Resamples int `json:"resamples"`
	Outcome
	// Curve has a point for each share dropped, least first, unless none of its subsamples could be fitted.
	Curve []CaseDropPoint `json:"curve"`
	// Stability holds the largest shares dropped at which 95% of the correlations are 0.7 or more, or 0.
	Stability Measures[float64] `json:"stability"`
}

// Measures has a value for the nodes' two centralities, and one for the weights of all pairs.
type Measures[Value any] struct {
	Strength          Value `json:"strength"`
	ExpectedInfluence Value `json:"expectedInfluence"`
	Edges             Value `json:"edges"`
}

// CaseDropPoint describes the subsamples of one size.
type CaseDropPoint struct {
	Dropped float64 `json:"dropped"`
	// Rows counts the rows kept, and Resamples the subsamples that could be fitted.
	Rows      int `json:"rows"`
	Resamples int `json:"resamples"`
	Measures[Agreement]
}

// Agreement describes the correlations of a measure with that of the full result.
type Agreement struct {
	Mean float64 `json:"mean"`
	// Low and High bound their middle 95%.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Share is that of those that are 0.7 or more.
	Share float64 `json:"share"`
}

// DropCases sets up the case-dropping bootstrap of a network, on the data that it was fitted to.
// The resamples take the ten sizes in turn.
func DropCases(ctx context.Context, result *ggm.Network, data engine.Table, resamples int, seed uint64) (*Study[CaseDrop], error) {
	if err := checkCount("resamples", resamples, dropSizes); err != nil {
		return nil, err
	}
	m, err := newNetwork(ctx, result, data)
	if err != nil {
		return nil, err
	}
	full := m.weights(result)
	return &Study[CaseDrop]{
		series{
			size: resamples, noun: "subsample", figures: always(3), warnings: m.warnings,
			fit: func(ctx context.Context, number int) (Replicate, error) {
				_, kept := dropping(number%dropSizes, len(m.usable))
				rows := shuffled(m.usable, stream(seed, number))[:kept]
				slices.Sort(rows)
				part, err := m.estimates(ctx, screen.Rows(m.table, rows))
				return Replicate{Figures: m.correlations(full, part), Converged: part.Converged}, err
			},
		},
		func(_ context.Context, replicates []Replicate, outcome Outcome) (*CaseDrop, error) {
			return summariseDrops(replicates, len(m.usable), outcome), nil
		},
	}, nil
}

// dropping gives the share dropped at one of the sizes, and how many of n rows that keeps.
func dropping(size, n int) (share float64, kept int) {
	share = leastDropped + (mostDropped-leastDropped)*float64(size)/(dropSizes-1)
	return math.Round(1000*share) / 1000, int(math.Round((1 - share) * float64(n)))
}

// correlations compares two networks' strengths, expected influences and weights.
func (m *network) correlations(full, part Replicate) []float64 {
	strength, influence := m.centralities(full)
	partStrength, partInfluence := m.centralities(part)
	_, x, y := align(full, part)
	p := len(m.table)
	return []float64{correlation(strength, partStrength, p), correlation(influence, partInfluence, p), correlation(x, y, p*(p-1)/2)}
}

// align lists the keys that either replicate has, and the value of each in both.
func align(a, b Replicate) (keys []int, x, y []float64) {
	keys = slices.Concat(a.Keys, b.Keys)
	slices.Sort(keys)
	keys = slices.Compact(keys)
	inA, inB := a.byKey(), b.byKey()
	for _, key := range keys {
		x, y = append(x, inA[key]), append(y, inB[key])
	}
	return keys, x, y
}

// correlation is Pearson's, of two lists that go on with zeros to the length n. It is 0 if either is constant.
func correlation(x, y []float64, n int) float64 {
	var sumX, sumY, xx, yy, xy float64
	for i := range x {
		sumX, sumY, xx, yy, xy = sumX+x[i], sumY+y[i], xx+x[i]*x[i], yy+y[i]*y[i], xy+x[i]*y[i]
	}
	const rounding = 1e-12
	count := float64(n)
	spreadX, spreadY := xx-sumX*sumX/count, yy-sumY*sumY/count
	if !(spreadX > rounding*xx && spreadY > rounding*yy) {
		return 0
	}
	return max(-1, min(1, (xy-sumX*sumY/count)/math.Sqrt(spreadX*spreadY)))
}

func summariseDrops(replicates []Replicate, n int, outcome Outcome) *CaseDrop {
	summary := &CaseDrop{Resamples: len(replicates), Outcome: outcome}
	var stability [3]float64
	for size := range dropSizes {
		var correlations [3][]float64
		for number := size; number < len(replicates); number += dropSizes {
			if r := replicates[number]; r.Failure == nil {
				for k := range correlations {
					correlations[k] = append(correlations[k], r.Figures[k])
				}
			}
		}
		if len(correlations[0]) == 0 {
			continue
		}
		share, kept := dropping(size, n)
		var agreements [3]Agreement
		for k, values := range correlations {
			if agreements[k] = agreement(values); agreements[k].Share >= confidence {
				stability[k] = share
			}
		}
		summary.Curve = append(summary.Curve,
			CaseDropPoint{share, kept, len(correlations[0]), Measures[Agreement]{agreements[0], agreements[1], agreements[2]}})
	}
	summary.Stability = Measures[float64]{stability[0], stability[1], stability[2]}
	return summary
}

func agreement(correlations []float64) Agreement {
	sum, good, count := 0.0, 0.0, float64(len(correlations))
	for _, r := range correlations {
		if sum += r; r >= goodCorrelation {
			good++
		}
	}
	bounds := middle(0, correlations)
	return Agreement{sum / count, bounds.Low, bounds.High, good / count}
}
