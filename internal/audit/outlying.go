package audit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/screen"
)

const (
	// Far values matter if they move a correlation by this much, and by this many standard errors.
	leastShift, leastErrors = 0.15, 3
	// They also matter if they multiply a standard deviation by this much, since that hides every relation of the column.
	leastInflation = 3
	// mostExamined bounds the columns whose far values are weighed.
	mostExamined = 40
)

// heavyTailed lists the numeric columns with a kurtosis well above the normal 3, the heaviest first.
func heavyTailed(t engine.Table) (columns []int, kurtosis []float64) {
	kurtosis = make([]float64, len(t))
	for j, c := range t {
		if kurtosis[j] = kurtosisOf(c.Values); kurtosis[j] > 4.5 && !c.Categorical() {
			columns = append(columns, j)
		}
	}
	slices.SortFunc(columns, falling(kurtosis))
	return columns, kurtosis
}

// kurtosisOf takes one pass. It measures from the first value in units of the first difference, so that no power overflows.
func kurtosisOf(values []float64) float64 {
	origin, scale := math.NaN(), 0.0
	for _, v := range values {
		if math.IsNaN(origin) {
			origin = v
		} else if math.Abs(v-origin) > 0 {
			scale = 1 / (v - origin)
			break
		}
	}
	var n, s1, s2, s3, s4 float64
	for _, v := range values {
		if z := (v - origin) * scale; !math.IsNaN(z) {
			square := z * z
			n, s1, s2, s3, s4 = n+1, s1+z, s2+square, s3+square*z, s4+square*square
		}
	}
	mean := s1 / n
	variance := s2/n - mean*mean
	return ((s4-4*mean*s3+6*mean*mean*s2)/n - 3*mean*mean*mean*mean) / (variance * variance)
}

// bulk is a column without its far values.
type bulk struct {
	values []float64
	// excess is how far out each row lies, in units of the distance from the median to the fence. It is 0 within the fences.
	excess []float64
}

// bulkOf sets each fence 3.5 times as far from the median as the decile on its side, which allows for skew and
// is 4.5 standard deviations in a normal column. It reports whether any value lies beyond.
func bulkOf(values []float64) (b bulk, found bool) {
	all := sorted(values)
	n := len(all)
	if n < spareRows {
		return b, false
	}
	median, low, high := all[n/2], all[n/10], all[n-1-n/10]
	if low == high || isShortScale(all) {
		return b, false
	}
	// The median may equal a decile, as in a column that is mostly 0.
	below, above := 3.5*max(median-low, (high-low)/2), 3.5*max(high-median, (high-low)/2)
	b = bulk{slices.Clone(values), make([]float64, len(values))}
	for i, v := range values {
		if excess := max((v-median)/above, (median-v)/below); excess > 1 {
			b.values[i], b.excess[i], found = math.NaN(), excess, true
		}
	}
	return b, found
}

// isShortScale reports whether ascending values are the points of a short scale, whose rare end is an answer like any other.
func isShortScale(ascending []float64) bool {
	const mostPoints = 7
	return ascending[len(ascending)-1]-ascending[0] < mostPoints && isWhole(ascending)
}

// outliers gathers the far values that matter, and the worst thing that they do.
type outliers struct {
	table   engine.Table
	columns []int
	excess  []float64
	worst   float64
	harm    string
}

func (o *outliers) blame(j int, b bulk) {
	if o.excess == nil {
		o.excess = make([]float64, o.table.Rows())
	}
	if b.excess != nil && !slices.Contains(o.columns, j) {
		o.columns = append(o.columns, j)
		linalg.Axpy(1, b.excess, o.excess)
	}
}

// shifts records a pair's correlations with and without far values, and reports whether the difference matters.
func (o *outliers) shifts(j, k int, with, without pair) bool {
	shift := math.Abs(with.r - without.r)
	if shift < leastShift || !(math.Abs(math.Atanh(with.r)-math.Atanh(without.r))*math.Sqrt(float64(without.n-3)) >= leastErrors) {
		return false
	}
	if shift > o.worst {
		o.worst, o.harm = shift, fmt.Sprintf("They move the correlation of %q and %q from %.2f to %.2f.", o.table[j].Name, o.table[k].Name, without.r, with.r)
	}
	return true
}

// inflates does the same for the spread of a column.
func (o *outliers) inflates(j int, b bulk) bool {
	_, with, _ := screen.Moments(o.table[j].Values)
	_, without, _ := screen.Moments(b.values)
	if with >= leastInflation*without && o.harm == "" {
		o.harm = fmt.Sprintf("They raise the standard deviation of %q from %.3g to %.3g.", o.table[j].Name, without, with)
	}
	return with >= leastInflation*without
}

func (o *outliers) warning(remedy string) []engine.Warning {
	if o.columns == nil {
		return nil
	}
	const mostShown = 20
	rows := slices.DeleteFunc(graph.UpTo(len(o.excess)), func(i int) bool { return o.excess[i] == 0 })
	slices.SortFunc(rows, falling(o.excess))
	var shown []string
	for _, i := range rows[:min(len(rows), mostShown)] {
		shown = append(shown, strconv.Itoa(i+1))
	}
	subject := "Row " + shown[0] + " holds"
	if len(rows) > mostShown {
		subject = fmt.Sprintf("Rows %s and %d more hold", strings.Join(shown, ", "), len(rows)-mostShown)
	} else if len(rows) > 1 {
		subject = fmt.Sprintf("Rows %s hold", strings.Join(shown, ", "))
	}
	names := namesOf(o.table, o.columns)
	return []engine.Warning{engine.Warningf("outlying_rows", names, "%s values far from the rest, in %s. %s %s", subject, screen.List(names), o.harm, remedy)}
}

// outlyingInNetwork weighs each column's far values by the correlation that they move most.
func outlyingInNetwork(t engine.Table, heavy []int) []engine.Warning {
	n, p, bulks := t.Rows(), len(t), make([]bulk, len(t))
	var examined []int
	for _, j := range heavy {
		if b, found := bulkOf(t[j].Values); found {
			bulks[j], examined = b, append(examined, j)
		}
	}
	if examined == nil {
		return nil
	}
	with, without := make([]float64, p*n), make([]float64, p*n)
	for j, c := range t {
		if bulks[j].values == nil {
			bulks[j].values = c.Values
		}
		copy(with[j*n:], c.Values)
		copy(without[j*n:], bulks[j].values)
		toUnit(with[j*n:][:n])
		toUnit(without[j*n:][:n])
	}
	o, before, after := outliers{table: t}, make([]float64, p), make([]float64, p)
	for _, j := range examined[:min(len(examined), mostExamined)] {
		linalg.MulT(before, with, with[j*n:], p, 1, n)
		linalg.MulT(after, without, without[j*n:], p, 1, n)
		k := j
		for other := range t {
			if math.Abs(before[other]-after[other]) > math.Abs(before[k]-after[k]) {
				k = other
			}
		}
		if o.shifts(j, k, pairOf(t[j].Values, t[k].Values), pairOf(bulks[j].values, bulks[k].values)) {
			o.blame(j, bulks[j])
			o.blame(k, bulks[k])
		} else if o.inflates(j, bulks[j]) {
			o.blame(j, bulks[j])
		}
	}
	return o.warning(`Correct any that are mistakes. Otherwise set option transform to "rank", which limits their pull.`)
}

// outlyingInRegression weighs far values by what they do to the relation of each predictor with the response, which is
// the first column. A far predictor whose response is as the other rows foretell does no harm.
func outlyingInRegression(t engine.Table, linear bool) []engine.Warning {
	if len(t[0].Levels) > 2 {
		return nil
	}
	o, y := outliers{table: t}, bulk{values: t[0].Values}
	heavy, _ := heavyTailed(t)
	if linear && slices.Contains(heavy, 0) {
		if b, found := bulkOf(y.values); found {
			y = b
		}
	}
	for j := 1; j < len(t); j++ {
		x, found := bulk{}, false
		if slices.Contains(heavy, j) {
			x, found = bulkOf(t[j].Values)
		}
		if !found {
			x = bulk{values: t[j].Values}
		}
		if t[j].Categorical() || !found && y.excess == nil {
			continue
		}
		with, without := pairOf(t[j].Values, t[0].Values), pairOf(x.values, y.values)
		if contradicts(t[j].Values, t[0].Values, x, with, without, linear) && o.shifts(j, 0, with, without) {
			o.blame(j, x)
			o.blame(0, y)
		}
	}
	if y.excess != nil && o.columns == nil && o.inflates(0, y) {
		o.blame(0, y)
	}
	return o.warning("Correct any that are mistakes. Otherwise fit the column's logarithm, or compare with a fit without these rows.")
}

// contradicts reports whether the far values depart from the line through the rest. Under a curved
// link, where a line is no guide, they must on balance lie on the wrong side of the mean.
func contradicts(x, y []float64, b bulk, with, without pair, linear bool) bool {
	if linear {
		return math.Abs(with.r*with.sdY/with.sdX*without.sdX/without.sdY-without.r)*math.Sqrt(float64(without.n)) >= leastErrors ||
			with.sdY*math.Sqrt(1-with.r*with.r) >= leastInflation*without.sdY
	}
	pull := 0.0
	for i, excess := range b.excess {
		if excess > 0 {
			pull += (x[i] - without.meanX) * (y[i] - without.meanY)
		}
	}
	return pull*without.r < 0
}
