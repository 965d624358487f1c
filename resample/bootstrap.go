// Package resample repeats a whole selection on resampled rows, and reports how often
// each edge or term is chosen and how its estimate varies.
//
// A resample depends only on the seed and its number, so resamples may be fitted in any
// order and in separate processes, and then brought together by [Study.Summarise].
package resample

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// A model is a result under study. It numbers its edges or terms with keys from 0.
type model interface {
	// original gives the estimates of the result itself.
	original() Replicate
	// refit repeats the selection on a table.
	refit(ctx context.Context, table engine.Table) (Replicate, error)
	// report names the keys and adds their rows to a summary.
	report(summary *Summary, stability map[int]Stability)
	// keys is the number of keys.
	keys() int
}

// Study is a result with the rows that it was fitted to.
type Study struct {
	model model
	table engine.Table
	// usable lists the rows that a fit uses. Drawing only from them keeps n the same in every resample.
	usable []int
	// n is the number of rows that the result says it used.
	n int
}

// Replicate is the outcome of one resample.
type Replicate struct {
	// Keys are the selected edges or terms, and Values their estimates.
	Keys   []int     `json:"keys"`
	Values []float64 `json:"values"`
	// Unestimated are selected terms that this resample has no comparable estimate of.
	Unestimated []int `json:"unestimated"`
	Converged   bool  `json:"converged"`
	// Failure says why no model could be fitted, or is nil.
	Failure *engine.Error `json:"failure"`
}

func (r *Replicate) add(key int, value float64) {
	r.Keys, r.Values = append(r.Keys, key), append(r.Values, value)
}

// newStudy keeps the rows in which any of the deciding columns is observed.
func newStudy(m model, n int, table, deciding engine.Table) (*Study, error) {
	study := &Study{model: m, table: table, n: n}
	for i := range table.Rows() {
		if slices.ContainsFunc(deciding, func(c engine.Column) bool { return !math.IsNaN(c.Values[i]) }) {
			study.usable = append(study.usable, i)
		}
	}
	if len(study.usable) == 0 {
		return nil, engine.Errorf(engine.CodeBadData, "The table has no usable row. Pass the data that the result was fitted to.")
	}
	return study, nil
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

// Resample draws rows with replacement and selects again. Data that cannot
// be fitted give a replicate with a Failure, not an error.
func (s *Study) Resample(ctx context.Context, seed, number uint64) (Replicate, error) {
	replicate, err := s.model.refit(ctx, screen.Rows(s.table, draw(s.usable, seed, number)))
	if failure, ok := errors.AsType[*engine.Error](err); ok {
		return Replicate{Failure: failure}, nil
	}
	return replicate, err
}

// draw samples as many rows as there are, from a stream of its own for each seed and number.
func draw(rows []int, seed, number uint64) []int {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], number)
	random := rand.New(rand.NewChaCha8(key))
	drawn := make([]int, len(rows))
	for i := range drawn {
		drawn[i] = rows[random.IntN(len(rows))]
	}
	return drawn
}
