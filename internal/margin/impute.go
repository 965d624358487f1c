package margin

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// Column is a numeric variable of a model.
type Column struct {
	Name     string
	Mean, SD float64
	// Support is nil if the model has none on record. It is then guessed from the table,
	// and only the impossible values are replaced.
	Support *Support
}

// Fill completes a table by a model: once with conditional means if draws is 0, else that many times at random.
type Fill func(draws int, seed uint64) ([]engine.Table, error)

// pilots is the number of extra draws that measure each hole's conditional spread.
const pilots = 16

// Impute completes t as fill does, and then mends the given columns. One whose values are all possible is only rounded.
func Impute(ctx context.Context, t engine.Table, columns []Column, draws int, seed uint64, fill Fill) ([]engine.Table, error) {
	tables, err := fill(draws, seed)
	if err != nil {
		return nil, err
	}
	var all, faulty []*mender
	given, filled := screen.Positions(t.Names()), screen.Positions(tables[0].Names())
	for _, c := range columns {
		j, present := given[c.Name]
		if !present || t[j].Categorical() {
			continue
		}
		m := newMender(c, t[j].Values, filled[c.Name])
		if m == nil {
			continue
		}
		// The answer nearest to the mean has the least squared error of all answers.
		if all = append(all, m); (draws > 0 || len(m.support.Values) == 0) && m.anyImpossible(tables) {
			faulty = append(faulty, m)
		}
	}
	if faulty != nil {
		if err := measure(faulty, tables[0].Rows()*max(len(columns), len(t)), seed, fill); err != nil {
			return nil, err
		}
	}
	for _, m := range faulty {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.mend(tables, draws > 0)
	}
	for _, m := range all {
		for _, table := range tables {
			for _, i := range m.holes {
				table[m.at].Values[i] = m.support.Nearest(table[m.at].Values[i])
			}
		}
	}
	return tables, nil
}

// mender works on the holes of one column, which is at the given place in the filled tables.
type mender struct {
	Column
	support *Support
	values  []float64
	at      int
	holes   []int
	// means and variances are each hole's, under the model.
	means, variances []float64
}

// newMender returns nil if there is nothing to mend, or nothing to go by.
func newMender(c Column, values []float64, at int) *mender {
	m := &mender{Column: c, support: c.Support, values: values, at: at}
	for i, v := range values {
		if math.IsNaN(v) {
			m.holes = append(m.holes, i)
		}
	}
	if m.support == nil {
		m.support = guess(values, c.Mean, c.SD)
	}
	if m.holes == nil || m.support == nil {
		return nil
	}
	return m
}

func (m *mender) anyImpossible(tables []engine.Table) bool {
	return slices.ContainsFunc(tables, func(t engine.Table) bool {
		return slices.ContainsFunc(m.holes, func(i int) bool { return !m.support.holds(t[m.at].Values[i]) })
	})
}

// measure sets the holes' means and variances, drawing as few tables of so many cells at a time as memory asks.
func measure(menders []*mender, cells int, seed uint64, fill Fill) error {
	means, err := fill(0, 0)
	if err != nil {
		return err
	}
	for _, m := range menders {
		m.variances = make([]float64, len(m.holes))
		for _, i := range m.holes {
			m.means = append(m.means, means[0][m.at].Values[i])
		}
	}
	batch := max(1, 10_000_000/cells)
	for done := 0; done < pilots; done += batch {
		// Users' seeds never have the top bit.
		tables, err := fill(min(batch, pilots-done), (seed*pilots+uint64(done))|1<<63)
		if err != nil {
			return err
		}
		for _, m := range menders {
			for _, table := range tables {
				for h, i := range m.holes {
					d := table[m.at].Values[i] - m.means[h]
					m.variances[h] += d * d / pilots
				}
			}
		}
	}
	return nil
}

// spreads returns each hole's standard deviation. Most holes of a column share about one, so the logarithms of
// the measured variances are shrunk to their mean by as much as is noise.
func (m *mender) spreads() []float64 {
	logs := make([]float64, len(m.holes))
	for h, v := range m.variances {
		// The logarithm of a mean of squares falls short by 1/pilots, and has a variance of 2/pilots.
		logs[h] = math.Log(max(1e-18, min(v/(m.SD*m.SD), 1e18))) + 1.0/pilots
	}
	mean, sd, _ := screen.Moments(logs)
	real := max(0, 1-2.0/pilots/(sd*sd))
	for h, v := range logs {
		logs[h] = m.SD * math.Exp((mean+real*(v-mean))/2)
	}
	return logs
}

// mend carries each draw to the same quantile of its hole's tilted distribution, which keeps the dependence among a row's holes.
func (m *mender) mend(tables []engine.Table, drawn bool) {
	shape := shapeOf(m.Column, m.support, m.values)
	low, high := m.support.bounds()
	for h, sd := range m.spreads() {
		i, mean, tilted := m.holes[h], m.means[h], false
		// Well clear of the bounds, the model's own distribution does as it is.
		cramped := drawn && m.Support != nil && (len(m.support.Values) > 0 || mean-low < 3*sd || high-mean < 3*sd)
		for _, table := range tables {
			v := &table[m.at].Values[i]
			switch {
			case !cramped && m.support.holds(*v):
			case !drawn:
				*v = max(low, min(shape.inside(mean, sd), high))
			default:
				if !tilted {
					shape.tilt(mean, sd)
					tilted = true
				}
				*v = shape.quantile(studentShare(*v-mean, m.variances[h]))
			}
		}
	}
}

// studentShare is the distribution function of a normal deviation whose variance the pilots measured:
// Student's t, which for even degrees of freedom is a finite series.
func studentShare(deviation, variance float64) float64 {
	sine := deviation / math.Sqrt(deviation*deviation+pilots*variance)
	if math.IsNaN(sine) {
		return 0.5
	}
	sum, term := 0.0, 1.0
	for k := 1.0; k <= pilots/2; k++ {
		sum, term = sum+term, term*(1-sine*sine)*(2*k-1)/(2*k)
	}
	return max(0, (1+sine*sum)/2)
}
