package engine_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gems/engine"
)

// script is a model whose criterion runs through given values.
type script []float64

func (s script) Expect(_ context.Context, at int) (float64, error) { return s[at], nil }
func (s script) Criterion(at int, value float64) (float64, int)    { return value, at }
func (s script) Select(_ context.Context, at int, _ float64) (int, bool, error) {
	return at + 1, false, nil
}

func TestRunStopsForEachReason(t *testing.T) {
	for name, test := range map[string]struct {
		values    script
		best      int
		converged bool
	}{
		"small fall":      {script{9, 5, 4.99, 1}, 2, true},
		"rise":            {script{9, 5, 6, 1}, 1, true},
		"not a number":    {script{9, math.NaN()}, 0, true},
		"iteration limit": {script{9, 8, 7, 6, 5}, 3, false},
	} {
		var reported []float64
		options := engine.Options{MaxIterations: 3, Tolerance: 0.1, OnProgress: func(p engine.Progress) { reported = append(reported, p.Criterion) }}
		out, err := engine.Run(t.Context(), test.values, 0, options)
		if err != nil || out.Best != test.best || out.Converged != test.converged || (len(out.Warnings) == 0) != test.converged {
			t.Errorf("%s: got %+v, %v", name, out, err)
		}
		if want := test.values[:test.best+1]; !slices.Equal(reported, want) || len(out.Trace) != len(want) {
			t.Errorf("%s: reported %v and traced %v", name, reported, out.Trace)
		}
	}
}

func TestRunHonoursCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := engine.Run(ctx, script{9, 8}, 0, engine.Options{MaxIterations: 1}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

func TestPrices(t *testing.T) {
	for criterion, want := range map[string]float64{"aic": 2, "bic": math.Log(100), "ebic": math.Log(100) + math.Log(50), "": math.Log(5000)} {
		options, _, err := engine.Options{Criterion: criterion}.Resolve(0.5, 1, 1)
		if got := options.Price(100, 50); err != nil || math.Abs(got-want) > 1e-12 {
			t.Errorf("%q: price %v, want %v (%v)", criterion, got, want, err)
		}
	}
}

func TestGammaWithoutTheExtendedBICWarns(t *testing.T) {
	gamma := 0.5
	options, warnings, err := engine.Options{Criterion: "bic", Gamma: &gamma}.Resolve(0, 1, 1)
	if err != nil || len(warnings) != 1 || *options.Gamma != 0 {
		t.Fatal(options, warnings, err)
	}
}
