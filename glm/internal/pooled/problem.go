package pooled

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/glm/internal/outcome"
	"gems/internal/linalg"
)

// Problem is a response and its completed predictors. It is not safe for concurrent use.
type Problem struct {
	Family *outcome.Family
	// Dispersed says that the family's one extra is a dispersion, and Linear that the response is Gaussian.
	Dispersed, Linear bool
	Design            *design.Design
	Y, Offset         []float64
	// Cluster is nil, or numbers each row's cluster from 0 to Clusters-1.
	Cluster  []int
	Clusters int
	// OnWork is called before each pass over a table, and each move among the proposals.
	OnWork func()

	view   design.View
	solver *outcome.Solver
}

// Fit is the fit of a set of predictors, which is in increasing order. Its Infinite marks the parameters that
// would have no finite estimate, and that a prior holds.
type Fit struct {
	*outcome.Fit
	Set []int
	// Precision is that of the prior, by column. It is nil if there is none.
	Precision []float64
	// Prior is the precision matrix that shrinks it, or nil.
	Prior []float64
}

// holding is the precision of the prior that keeps a coefficient finite: a standard deviation of 2.5
// for the step from one level to another, or for one spread of a number.
const holding = 0.16

func (p *Problem) load(set []int) {
	if p.solver == nil {
		p.solver = outcome.NewSolver(p.Family)
	}
	p.view.Load(p.Design, set)
}

func (p *Problem) table(m int) outcome.Data {
	p.OnWork()
	return outcome.Data{Y: p.Y, Offset: p.Offset, X: p.view.Table(m)}
}

// Tables counts those that differ in a fit's predictors.
func (p *Problem) Tables(fit *Fit) int {
	p.load(fit.Set)
	return p.view.Tables
}

// Residuals returns the first and minus the second derivative of each row's log-likelihood in η, for a family with one.
// They are means over the tables, so that the scatter of the draws does not count as lack of fit.
func (p *Problem) Residuals(fit *Fit) (residuals, curvature []float64) {
	n := len(p.Y)
	residuals, curvature = make([]float64, n), make([]float64, n)
	tables := p.Tables(fit)
	for m := range tables {
		first, second := p.solver.Residuals(p.table(m), fit.Theta)
		linalg.Axpy(1/float64(tables), first[:n], residuals)
		linalg.Axpy(1/float64(tables), second[:n], curvature)
	}
	return residuals, curvature
}

// Maximise fits a set from start, which may be nil. It is plain maximum likelihood, or the posterior mode
// under settings.Precision, unless some coefficient would be infinite.
func (p *Problem) Maximise(ctx context.Context, set []int, start []float64, settings outcome.Settings) (*Fit, error) {
	return p.hold(ctx, set, start, settings, nil)
}

// hold is Maximise with some parameters already known to be infinite.
func (p *Problem) hold(ctx context.Context, set []int, start []float64, settings outcome.Settings, infinite []bool) (*Fit, error) {
	p.load(set)
	width, columns := p.Family.Width(), p.Design.Columns(set)
	for {
		if infinite != nil {
			precision := make([]float64, columns)
			copy(precision, settings.Precision)
			for a := width; a < columns*width; a++ {
				if infinite[a] {
					precision[a/width] = max(precision[a/width], holding)
				}
			}
			settings.Precision = precision
		}
		fit, err := p.solver.Maximise(ctx, p.view.Tables, p.table, start, settings)
		if err != nil {
			return nil, err
		}
		before := slices.Clone(infinite)
		if infinite = either(infinite, fit.Infinite); slices.Equal(before, infinite) {
			fit.Infinite = infinite
			return &Fit{fit, set, settings.Precision, settings.Prior}, nil
		}
		start = nil
	}
}

// either marks in a what b marks. Either may be nil.
func either(a, b []bool) []bool {
	if a == nil {
		return b
	}
	for k, marked := range b {
		a[k] = a[k] || marked
	}
	return a
}

// Settle refits to full precision. Draws blur a perfect prediction, so it looks for one among the observed values:
// in each incomplete predictor alone and, if the complete rows are many, in all together.
func (p *Problem) Settle(ctx context.Context, fit *Fit, precision []float64) (*Fit, error) {
	const rowsPerColumn = 5
	settings := outcome.Settings{Tolerance: 1e-14, Precision: precision}
	width, first := p.Family.Width(), p.Family.Width()
	var infinite []bool
	for _, v := range fit.Set {
		predictor := &p.Design.Predictors[v]
		if len(predictor.Holes) > 0 && !p.Linear && precision == nil {
			alone, _, err := p.onObserved(ctx, []int{v}, 0)
			if err != nil {
				return nil, err
			}
			if alone != nil && alone.Infinite != nil && slices.Contains(alone.Infinite[width:][:predictor.Width()*width], true) {
				marks := make([]bool, len(fit.Theta))
				copy(marks, alone.Infinite[:width])
				copy(marks[first:], alone.Infinite[width:][:predictor.Width()*width])
				infinite = either(infinite, marks)
			}
		}
		first += predictor.Width() * width
	}
	if p.load(fit.Set); p.view.Tables > 1 && precision == nil {
		together, rows, err := p.onObserved(ctx, fit.Set, rowsPerColumn*(len(fit.Theta)+1))
		switch {
		case err != nil:
			return nil, err
		case together == nil:
		case p.Linear && together.Bounded && !slices.Contains(together.Aliased, true):
			return &Fit{Fit: together, Set: fit.Set}, nil
		case together.Infinite != nil && together.Deviance < 1e-4*float64(rows):
			infinite = either(infinite, together.Infinite)
		}
	}
	return p.hold(ctx, fit.Set, fit.Theta, settings, infinite)
}

// onObserved fits a set to the rows that have all of it. It returns nil if there are fewer than least, or if they have one response.
func (p *Problem) onObserved(ctx context.Context, set []int, least int) (fit *outcome.Fit, rows int, err error) {
	p.load(set)
	d := p.table(0)
	d.Weight = slices.Repeat([]float64{1}, len(p.Y))
	for _, v := range set {
		for _, i := range p.Design.Predictors[v].Holes {
			d.Weight[i] = 0
		}
	}
	low, high := math.Inf(1), math.Inf(-1)
	for i, weight := range d.Weight {
		if weight > 0 {
			rows, low, high = rows+1, min(low, p.Y[i]), max(high, p.Y[i])
		}
	}
	if rows < least || !(low < high) {
		return nil, rows, nil
	}
	fit, err = p.solver.Maximise(ctx, 1, outcome.Single(d), nil, outcome.Settings{Tolerance: 1e-3})
	return fit, rows, err
}

// Rank counts the coefficients and thresholds that are not aliased.
func (p *Problem) Rank(fit *Fit) int {
	rank := p.structural(len(fit.Theta))
	for _, aliased := range fit.Aliased {
		if aliased {
			rank -= p.Family.Width()
		}
	}
	return rank
}

// structural counts the parameters but for a dispersion, which is the last.
func (p *Problem) structural(size int) int {
	if p.Dispersed {
		return size - 1
	}
	return size
}

// resized carries parameters over to a larger set of predictors, in any order. New ones are zero.
func (p *Problem) resized(fit *Fit, set []int) []float64 {
	width := p.Family.Width()
	theta := slices.Clone(fit.Theta[:width])
	for _, v := range set {
		own := make([]float64, width*p.Design.Predictors[v].Width())
		if at, inside := slices.BinarySearch(fit.Set, v); inside {
			copy(own, fit.Theta[width*p.Design.Columns(fit.Set[:at]):])
		}
		theta = append(theta, own...)
	}
	return append(theta, fit.Theta[len(fit.Theta)-p.Family.Extras():]...)
}
