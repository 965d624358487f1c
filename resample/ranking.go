package resample

import (
	"cmp"
	"math"
	"slices"

	"gems/internal/graph"
)

// rocSteps is how finely the ROC curve is kept along each axis.
const rocSteps = 100

// ROCPoint gives the shares of the other rows and of the events that are above a threshold.
type ROCPoint struct {
	FalsePositiveRate float64 `json:"falsePositiveRate"`
	TruePositiveRate  float64 `json:"truePositiveRate"`
}

// scoreLevels sets the figures of a response with levels.
func (v *Validation) scoreLevels(all []forecast) {
	levels, brier := len(all[0].predicted), 0.0
	for _, f := range all {
		for k, p := range f.predicted {
			brier += square(p-indicator(f.y == float64(k))) / float64(len(all))
		}
	}
	v.Brier = &brier
	switch v.Family {
	case "binomial":
		brier /= 2
		ties := rank(all, func(f forecast) float64 { return logit(f.predicted[1]) - logit(f.null[1]) })
		if v.AUC = concordance(ties, levels, levelOf); v.AUC != nil {
			v.ROC = roc(ties)
		}
		v.Calibration = calibrate(ties, float64(len(all))/float64(v.N))
	case "ordinal":
		v.AUC = concordance(rank(all, func(f forecast) (gain float64) {
			for k, p := range f.predicted {
				gain += float64(k) * (p - f.null[k])
			}
			return gain
		}), levels, levelOf)
	default:
		sum, count := 0.0, 0.0
		for k := range levels {
			ties := rank(all, func(f forecast) float64 { return logit(f.predicted[k]) - logit(f.null[k]) })
			if auc := concordance(ties, 2, func(f forecast) int { return int(indicator(levelOf(f) == k)) }); auc != nil {
				sum, count = sum+*auc, count+1
				v.AUC = new(sum / count)
			}
		}
	}
}

func levelOf(f forecast) int { return int(f.y) }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func logit(p float64) float64 {
	return math.Log(max(p, leastProbability) / max(1-p, leastProbability))
}

// tie holds the forecasts that have one score.
type tie struct {
	score     float64
	forecasts []forecast
}

// rank groups forecasts by rising score. A fold with more than its share of a level is predicted by a fit with
// less, which alone would rank rows worse than chance. So scores are relative to the null prediction.
func rank(all []forecast, score func(forecast) float64) (ties []tie) {
	scores, order := make([]float64, len(all)), graph.UpTo(len(all))
	for i, f := range all {
		scores[i] = score(f)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(scores[a], scores[b]), a-b) })
	sorted, start := make([]forecast, len(all)), 0
	for k, i := range order {
		sorted[k] = all[i]
		if k+1 == len(order) || scores[order[k+1]] != scores[i] {
			ties, start = append(ties, tie{scores[i], sorted[start : k+1]}), k+1
		}
	}
	return ties
}

// concordance is the share of the pairs of different classes in which the higher has the higher score.
// A tie counts half. It is nil if there is no such pair.
func concordance(ties []tie, classes int, classOf func(forecast) int) *float64 {
	var right, pairs float64
	below, here := make([]float64, classes), make([]float64, classes)
	for _, t := range ties {
		clear(here)
		for _, f := range t.forecasts {
			here[classOf(f)]++
		}
		for high := range classes {
			for low := range high {
				right += here[high] * (below[low] + here[low]/2)
				pairs += here[high]*(below[low]+here[low]) + here[low]*below[high]
			}
		}
		for k := range below {
			below[k] += here[k]
		}
	}
	if pairs == 0 {
		return nil
	}
	return new(right / pairs)
}

// count gives the events and all the rows among some ties.
func count(ties []tie) (events, rows float64) {
	for _, t := range ties {
		for _, f := range t.forecasts {
			events, rows = events+f.y, rows+1
		}
	}
	return events, rows
}

// roc lowers the threshold past each tie, and keeps a point whenever either rate has risen by a step.
func roc(ties []tie) []ROCPoint {
	allEvents, allRows := count(ties)
	curve := []ROCPoint{{}}
	var events, rows float64
	for k := len(ties) - 1; k >= 0; k-- {
		e, r := count(ties[k : k+1])
		before := ROCPoint{(rows - events) / (allRows - allEvents), events / allEvents}
		events, rows = events+e, rows+r
		point, last := ROCPoint{(rows - events) / (allRows - allEvents), events / allEvents}, curve[len(curve)-1]
		// A long stride, as across a large tie, keeps its start too.
		if before != last && r > 1 && point.far(before) {
			curve = append(curve, before)
		}
		if k == 0 || point.far(last) {
			curve = append(curve, point)
		}
	}
	return curve
}

func (p ROCPoint) far(from ROCPoint) bool {
	return max(p.FalsePositiveRate-from.FalsePositiveRate, p.TruePositiveRate-from.TruePositiveRate) >= 1.0/rocSteps
}
