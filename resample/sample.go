package resample

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gems/engine"
	"gems/internal/screen"
)

// sample is the table that a result was fitted to.
type sample struct {
	table engine.Table
	// usable lists the rows that a fit uses. Drawing only from them keeps n the same in every resample.
	usable []int
	// units are the usable rows, in the sets that are drawn together: clusters, or else single rows.
	units [][]int
	// cluster is the position of the column of clusters, or -1.
	cluster  int
	warnings []engine.Warning
}

// pick returns the named columns of a table, in the order of the names.
func pick(table engine.Table, names []string) (engine.Table, error) {
	position := screen.Positions(table.Names())
	picked := make(engine.Table, len(names))
	for j, name := range names {
		at, ok := position[name]
		if !ok {
			return nil, engine.Errorf(engine.CodeUnknownColumn,
				"The table has no column %q, which the result uses. Pass the data that the result was fitted to.", name)
		}
		picked[j] = table[at]
	}
	return picked, screen.Check(picked)
}

// newSample keeps the rows for which `uses` is true. cluster may be empty.
func newSample(table engine.Table, cluster string, uses func(row int) bool) (*sample, error) {
	s := &sample{table: table, cluster: -1}
	if cluster != "" {
		s.cluster = slices.Index(table.Names(), cluster)
	}
	unitOf := map[float64]int{}
	for i := range table.Rows() {
		if !uses(i) {
			continue
		}
		s.usable = append(s.usable, i)
		unit := len(s.units)
		if s.cluster >= 0 {
			if known, ok := unitOf[table[s.cluster].Values[i]]; ok {
				s.units[known] = append(s.units[known], i)
				continue
			}
			unitOf[table[s.cluster].Values[i]] = unit
		}
		s.units = append(s.units, []int{i})
	}
	if len(s.usable) == 0 {
		return nil, engine.Errorf(engine.CodeBadData, "The table has no usable row. Pass the data that the result was fitted to.")
	}
	return s, nil
}

// observed counts the columns that a row has.
func observed(table engine.Table, row int) (count int) {
	for _, c := range table {
		if !math.IsNaN(c.Values[row]) {
			count++
		}
	}
	return count
}

// expect warns unless there are n usable rows, in which the first columns have these numbers of holes.
func (s *sample) expect(n int, holes []int) {
	if len(s.usable) != n {
		s.warnings = append(s.warnings, engine.Warningf("other_data", nil,
			"The table has %d usable rows, but the result was fitted to %d. Pass the same data to both.", len(s.usable), n))
		return
	}
	var differing []string
	for j, count := range holes {
		for _, i := range s.usable {
			if math.IsNaN(s.table[j].Values[i]) {
				count--
			}
		}
		if count != 0 {
			differing = append(differing, s.table[j].Name)
		}
	}
	if len(differing) > 0 {
		s.warnings = append(s.warnings, engine.Warningf("other_data", differing,
			"The number of missing values in %s is not what the result was fitted to. Pass the same data to both, read with the same missing codes.",
			screen.List(differing)))
	}
}

// stream gives random numbers of their own to each seed and number.
func stream(seed uint64, number int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	return rand.New(rand.NewChaCha8(key))
}

// resample draws as many units as there are, with replacement. Each copy of a cluster is a cluster of its own.
func (s *sample) resample(seed uint64, number int) engine.Table {
	random := stream(seed, number)
	rows, copies := make([]int, 0, len(s.usable)), make([]float64, 0, len(s.usable))
	for k := range s.units {
		for _, row := range s.units[random.IntN(len(s.units))] {
			rows, copies = append(rows, row), append(copies, float64(k))
		}
	}
	table := screen.Rows(s.table, rows)
	if s.cluster >= 0 {
		labels := make([]string, len(s.units))
		for k := range labels {
			labels[k] = strconv.Itoa(k)
		}
		table[s.cluster] = engine.Column{Name: table[s.cluster].Name, Values: copies, Levels: labels}
	}
	return table
}

// shuffled returns the rows in a random order.
func shuffled(rows []int, random *rand.Rand) []int {
	order := random.Perm(len(rows))
	for k, at := range order {
		order[k] = rows[at]
	}
	return order
}
