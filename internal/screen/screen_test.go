package screen

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gems/engine"
)

var hole = math.NaN()

func noise(seed uint64, n, p int) engine.Table {
	rng := rand.New(rand.NewPCG(seed, 0))
	t := make(engine.Table, p)
	for j := range t {
		t[j] = engine.Column{Name: fmt.Sprint("x", j), Values: make([]float64, n)}
		for i := range n {
			t[j].Values[i] = rng.NormFloat64()
		}
	}
	return t
}

func TestCheckNamesThePlace(t *testing.T) {
	for want, table := range map[string]engine.Table{
		"no rows":                  {{Name: "a"}},
		`"b" has 1 values`:         {{Name: "a", Values: []float64{1, 2}}, {Name: "b", Values: []float64{1}}},
		`"a" is infinite in row 2`: {{Name: "a", Values: []float64{1, math.Inf(-1)}}},
		`named "a"`:                {{Name: "a", Values: []float64{1}}, {Name: "a", Values: []float64{1}}},
		"its 1 levels":             {{Name: "a", Values: []float64{1}, Levels: []string{"u"}}},
	} {
		var failure *engine.Error
		if err := Check(table); !errors.As(err, &failure) || !strings.Contains(failure.Message, want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestUsableSetsAsideByName(t *testing.T) {
	table := engine.Table{
		{Name: "empty", Values: []float64{hole, hole, hole}},
		{Name: "two", Values: []float64{1, 2, hole}},
		{Name: "flat", Values: []float64{0.3, math.Nextafter(0.3, 1), 0.3}},
		{Name: "vast", Values: []float64{-1e308, 0, 1e308}},
		{Name: "fine", Values: []float64{1e12, 1e12 + 0.01, 1e12}},
	}
	kept, warnings, err := Usable(table, nil)
	if err != nil || !slices.Equal(kept.Names(), []string{"fine"}) || len(warnings) != 4 {
		t.Fatalf("kept %v with %v, %v", kept.Names(), warnings, err)
	}
	if _, _, err := Usable(table, []string{"flat"}); err == nil {
		t.Fatal("a required constant column passed")
	}
}

func TestMomentsKeepATinySpread(t *testing.T) {
	mean, sd, observed := Moments([]float64{1e15 + 1, hole, 1e15 + 3})
	if mean != 1e15+2 || sd != 1 || observed != 2 {
		t.Fatal(mean, sd, observed)
	}
}

func TestFindOffersTheNearestName(t *testing.T) {
	_, err := Find(engine.Table{{Name: "Ozone"}, {Name: "Wind"}}, "keep", "ozon")
	if err == nil || !strings.Contains(err.Error(), `Did you mean "Ozone"?`) {
		t.Fatal(err)
	}
}

func TestRedundantFindsTotalsAndCopies(t *testing.T) {
	for _, shape := range []struct {
		n, p int
		rate float64
	}{{200, 8, 0}, {200, 8, 0.1}, {200, 40, 0.15}, {80, 150, 0.05}} {
		table, rng := noise(1, shape.n, shape.p), rand.New(rand.NewPCG(2, 0))
		table[0].Name = "all"
		for i := range shape.n {
			table[0].Values[i] = table[1].Values[i] + table[2].Values[i] + table[3].Values[i]
			table[5].Values[i] = 32 + 1e6*table[4].Values[i]
		}
		for _, c := range table {
			for i := range c.Values {
				if c.Name != "x4" && rng.Float64() < shape.rate {
					c.Values[i] = hole
				}
			}
		}
		for range 2 {
			kept, warnings := Redundant(table, nil)
			if names := kept.Names(); len(names) != shape.p-2 || slices.Contains(names, "all") || slices.Contains(names, "x5") {
				t.Errorf("%v: %v", shape, warnings)
			}
			slices.Reverse(table)
		}
		if kept, _ := Redundant(table, []string{"x5"}); slices.Contains(kept.Names(), "x4") {
			t.Errorf("%v: the copy of a protected column stayed", shape)
		}
	}
}

func TestRedundantLeavesWideNoiseAlone(t *testing.T) {
	if _, warnings := Redundant(noise(3, 12, 200), nil); len(warnings) > 0 {
		t.Fatal(warnings)
	}
}

func TestRedundantFindsARelabelledFactor(t *testing.T) {
	kept, warnings := Redundant(engine.Table{
		{Name: "a", Values: []float64{0, 1, 0, 1, 1, 0, 1, hole}, Levels: []string{"f", "m"}},
		{Name: "b", Values: []float64{1, 0, 1, 0, 0, 1, 0, 0}, Levels: []string{"boy", "girl"}},
		{Name: "c", Values: []float64{1, 1, 1, 0, 0, 1, 0, 0}, Levels: []string{"no", "yes"}},
	}, nil)
	if !slices.Equal(kept.Names(), []string{"b", "c"}) {
		t.Fatal(warnings)
	}
}

func TestDrawsAreBoundedByTheirCells(t *testing.T) {
	for _, c := range []struct {
		draws, rows, columns int
		says                 string
	}{
		{0, 5_000_000, 10, ""}, {0, 5_000_001, 10, "in parts"}, {500, 10_000, 10, ""}, {501, 10_000, 10, "fewer draws"},
		{5_000_000, 1, 10, "fewer draws"}, {-1, 10, 10, "draws is -1"},
	} {
		if err := Draws(c.draws, c.rows, c.columns); (err == nil) != (c.says == "") || !strings.Contains(fmt.Sprint(err), c.says) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestPairsRarelyTogetherAreListed(t *testing.T) {
	table := engine.Table{
		{Name: "a", Values: []float64{1, 2, hole, hole}},
		{Name: "b", Values: []float64{hole, hole, 3, 4}},
		{Name: "c", Values: []float64{hole, 2, 3, 4}},
		{Name: "d", Values: []float64{1, 2, 3, 4}},
	}
	for least, want := range map[int]string{1: `row: "a" and "b". Such`, 2: `fewer than 2: "a" and "b"; "a" and "c". Such`} {
		var pairs Pairs
		for i, j := range RarelyTogether(Observed(table), 4, least) {
			pairs.Add(table, i, j)
		}
		if got := pairs.Unjudged(table, least, "is lost"); !strings.Contains(got[0].Message, want) || len(got[0].Columns) != least+1 {
			t.Errorf("got %v, want %q", got, want)
		}
	}
}
