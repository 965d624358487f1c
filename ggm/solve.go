package ggm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/ggm/internal/dense"
	"gems/ggm/internal/search"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/latent"
	"gems/internal/screen"
)

// problem is a usable table, with its columns in order of name, and what the options ask of it.
type problem struct {
	table    engine.Table
	observed []screen.Mask
	rules    graph.Constraints
	options  Options
}

// solution is a fit in standard units, whichever search made it.
type solution struct {
	dense.Outcome
	// A variable is centre + scale times its standard form.
	centre, scale []float64
	// margins is set by the latent transform only.
	margins []*latent.Margin
}

func (p problem) solve(ctx context.Context) (*solution, error) {
	s := &solution{centre: make([]float64, len(p.table)), scale: make([]float64, len(p.table))}
	if p.options.dense() {
		p.table = withSortedRows(p.table)
	}
	if p.options.Transform == "latent" {
		return s, p.solveLatent(ctx, s)
	}
	for j, c := range p.table {
		s.centre[j], s.scale[j], _ = screen.Moments(c.Values)
	}
	if p.options.Shrink {
		return s, p.solveShrunken(ctx, s)
	}
	data := gaussian.NewSample(p.table, s.centre, s.scale)
	outcome, err := search.Run(ctx, data, search.Plan{Options: p.options.Options, Way: p.options.way(), Rules: p.rules})
	if err != nil {
		return nil, err
	}
	s.Outcome = dense.Outcome{
		Mean: outcome.Best.Mean, Variance: outcome.Best.Variance, K: outcome.Best.K, Deviance: outcome.Expected.Deviance + data.Constant(),
		Trace: outcome.Trace, Converged: outcome.Converged, Warnings: outcome.Warnings,
	}
	return s, nil
}

// withSortedRows keeps the order of the rows from changing the rounding, which conjugate gradients magnify enough to tip a weak edge.
func withSortedRows(t engine.Table) engine.Table {
	rows := graph.UpTo(t.Rows())
	slices.SortFunc(rows, func(a, b int) int {
		for _, c := range t {
			if order := cmp.Compare(c.Values[a], c.Values[b]); order != 0 {
				return order
			}
		}
		return 0
	})
	return screen.Rows(t, rows)
}

func (p problem) solveShrunken(ctx context.Context, s *solution) error {
	columns, constant := make([][]float64, len(p.table)), 0.0
	for j, c := range p.table {
		columns[j] = slices.Clone(c.Values)
		for i, v := range c.Values {
			columns[j][i] = (v - s.centre[j]) / s.scale[j]
		}
		constant += 2 * float64(p.observed[j].Count()) * math.Log(s.scale[j])
	}
	return p.solveDense(ctx, s, latent.NewSample(columns, nil), constant)
}

// solveLatent gives each hidden variable a mean of 0 and a variance of 1, and moves its cuts to suit.
func (p problem) solveLatent(ctx context.Context, s *solution) error {
	columns := make([][]float64, len(p.table))
	for j, c := range p.table {
		columns[j], s.margins = c.Values, append(s.margins, latent.MarginOf(c.Values))
	}
	if err := p.solveDense(ctx, s, latent.NewSample(columns, s.margins), 0); err != nil {
		return err
	}
	for j, mean := range s.Mean {
		sd := math.Sqrt(s.Variance[j])
		s.margins[j], s.Mean[j], s.scale[j] = s.margins[j].Saved(mean, sd), 0, 1/sd
	}
	return nil
}

func (p problem) solveDense(ctx context.Context, s *solution, sample *latent.Sample, constant float64) (err error) {
	s.Outcome, err = dense.Run(ctx, &dense.Task{
		Options: p.options.Options, Sample: sample, Observed: p.observed, Rules: p.rules,
		Given: p.options.Graph != nil, Shrink: p.options.Shrink, Constant: constant,
	})
	return err
}
