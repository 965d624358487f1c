package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/glm/internal/family"
	"gems/glm/internal/forest"
)

// smallForest has the factors 0 → 1 → 2 and 0 → 6, and the numbers 1 → 3 → 4, 3 → 5 and 7.
func smallForest() (*forest.Forest, []int) {
	return forest.New([]forest.Node{
		{Levels: 2, Parent: forest.None, Table: []float64{0.35, 0.65}},
		{Levels: 3, Parent: 0, Table: []float64{0.7, 0.2, 0.1, 0.15, 0.25, 0.6}},
		{Levels: 2, Parent: 1, Table: []float64{0.9, 0.1, 0.5, 0.5, 0.2, 0.8}},
		{Parent: 1, Table: []float64{-1, 0.2, 1}, Variance: 0.6},
		{Parent: 3, Table: []float64{0.3}, Slope: 0.8, Variance: 0.5},
		{Parent: 3, Table: []float64{-0.2}, Slope: -0.6, Variance: 0.9},
		{Levels: 3, Parent: 0, Table: []float64{0.5, 0.4, 0.1, 0.1, 0.3, 0.6}},
		{Parent: forest.None, Table: []float64{0.1}, Variance: 1.2},
	}), []int{2, 3, 2, 0, 0, 0, 3, 0}
}

// density is that of a complete row, straight from the definition.
func density(f *forest.Forest, row []float64) float64 {
	product := 1.0
	for v, node := range f.Nodes {
		level, shift := 0, 0.0
		if node.Parent != forest.None {
			if shift = node.Slope * row[node.Parent]; f.Nodes[node.Parent].Levels > 0 {
				level = int(row[node.Parent])
			}
		}
		if node.Levels > 0 {
			product *= node.Table[level*node.Levels+int(row[v])]
		} else {
			gap := row[v] - node.Table[level] - shift
			product *= math.Exp(-gap*gap/(2*node.Variance)) / math.Sqrt(2*math.Pi*node.Variance)
		}
	}
	return product
}

// enumerate visits every completion of row with its probability. Numbers run over a grid.
func enumerate(f *forest.Forest, row []float64, volume float64, visit func(row []float64, probability float64)) {
	v := slices.IndexFunc(row, math.IsNaN)
	if v < 0 {
		visit(row, volume*density(f, row))
		return
	}
	low, step, count := -6.0, 0.5, 25
	if levels := f.Nodes[v].Levels; levels > 0 {
		low, step, count = 0, 1, levels
	}
	for k := range count {
		row[v] = low + step*float64(k)
		enumerate(f, row, volume*step, visit)
	}
	row[v] = math.NaN()
}

// statistics are the values of a row and all their products.
func statistics(row []float64, weight float64, sums []float64) {
	for a, x := range row {
		sums[a] += weight * x
		for b, z := range row {
			sums[(a+1)*len(row)+b] += weight * x * z
		}
	}
}

func holedRows() [][]float64 {
	x := math.NaN()
	return [][]float64{
		{x, x, x, x, x, 0.4, x, 1}, {x, x, 1, x, 2, x, x, -1}, {x, 2, x, x, x, x, 0, 0.3},
		{1, x, x, 0.5, x, 1, x, x}, {x, x, x, x, -1, 0.7, 2, x}, {0, 1, 0, 1, 0.2, 0.1, 1, 0},
	}
}

func dataOf(levels []int, rows ...[]float64) *forest.Data {
	columns := make([][]float64, len(levels))
	for _, row := range rows {
		for v, value := range row {
			columns[v] = append(columns[v], value)
		}
	}
	return forest.NewData(levels, columns, len(rows))
}

func believe(f *forest.Forest, d *forest.Data) Belief {
	rows, _ := f.Condition(d)
	return Belief{f, rows}
}

var smallModel = Coefficients{Set: []int{2, 4, 5, 6, 7}, Beta: []float64{-0.2, 0.9, 0.5, -0.3, 0.4, -0.7, 0.3}, Dispersion: 0.8}

func TestLikelihoodMomentsAndDrawsMatchEnumeration(t *testing.T) {
	f, levels := smallForest()
	for name, y := range map[string]float64{"binomial": 1, "gaussian": 2.5, "poisson": 4} {
		for r, row := range holedRows() {
			response := family.Named(name)
			predictor := NewPredictor(response, levels, smallModel)
			var marginal, joint, mean float64
			want := make([]float64, 9*8)
			enumerate(f, slices.Clone(row), 1, func(row []float64, probability float64) {
				logDensity, _, _ := response.Point(y, predictor.Known(row), smallModel.Dispersion)
				weight := probability * math.Exp(logDensity+response.Constant(y))
				marginal, joint, mean = marginal+probability, joint+weight, mean+probability*response.Mean(predictor.Known(row), 0)
				statistics(row, weight, want)
			})
			check := func(what string, got, want, tolerance float64) {
				if !(math.Abs(got-want) < tolerance) {
					t.Errorf("%s, row %d: %s is %v, want %v", name, r, what, got, want)
				}
			}

			d := dataOf(levels, row)
			rows, logMarginal := f.Condition(d)
			check("the log density of the predictors", logMarginal, math.Log(marginal), 1e-4)
			p, b := NewProblem(response, []float64{y}, d, 100, 1), Belief{f, rows}
			p.load(b, smallModel.Set)
			check("the log-likelihood", p.evaluate(smallModel), math.Log(joint/marginal), 1e-4)
			check("the prediction", predictor.Mean(row, &p.mixtures[0]), mean/marginal, 1e-3)
			p.Expect(b, smallModel).Fill(func(_, v int, value float64) {
				if levels[v] == 0 {
					check("a conditional mean", value, want[v]/joint, 1e-3)
				}
			})

			const count = 20000
			got, rng := make([]float64, len(want)), rand.New(rand.NewPCG(5, uint64(r)))
			forest.NewUpdater(f).Draw(&rows[0], p.evidence(b, smallModel)(0), count, rng, p.predictor.Linear(y, rng), func(_ int, row []float64) {
				statistics(row, 1.0/count, got)
			})
			for k := range got {
				check("a moment of the draws", got[k], want[k]/joint, 0.025*(1+math.Abs(got[k])))
			}
		}
	}
}

// The M-step is a function of the expected statistics, so feeding it the enumerated
// distribution, as a large table of exact draws, must give the same forest.
func TestExpectedStatisticsMatchDraws(t *testing.T) {
	f, levels := smallForest()
	const copies = 8000
	rows := slices.Repeat(holedRows(), copies)
	y := slices.Repeat([]float64{3, -2, 1, 0, 2, 1}, copies)
	d := dataOf(levels, rows...)
	p, b := NewProblem(family.Named("gaussian"), y, d, 100, 1), believe(f, d)
	got := p.Expect(b, smallModel).Maximise()

	var drawn [][]float64
	rng, evidence := rand.New(rand.NewPCG(6, 7)), p.evidence(b, smallModel)
	for i := range holedRows() {
		forest.NewUpdater(f).Draw(&b.Rows[i], evidence(i), copies, rng, p.predictor.Linear(y[i], rng), func(_ int, row []float64) {
			drawn = append(drawn, slices.Clone(row))
		})
	}
	d = dataOf(levels, drawn...)
	want := f.Expect(d, believe(f, d).Rows, nil).Maximise()
	for v, node := range got.Nodes {
		other := want.Nodes[v]
		wanted := append(other.Table, other.Slope, other.Variance)
		for k, value := range append(node.Table, node.Slope, node.Variance) {
			if !(math.Abs(value-wanted[k]) < 0.02) {
				t.Errorf("node %d is %v, want %v", v, node, other)
			}
		}
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	f, levels := smallForest()
	d := dataOf(levels, holedRows()...)
	for _, name := range family.Names {
		for _, draws := range []int{100, 4} {
			p := NewProblem(family.Named(name), []float64{1, 0, 1, 1, 0, 0}, d, draws, 1)
			p.load(believe(f, d), smallModel.Set)
			p.evaluate(smallModel)
			gradient, information := slices.Clone(p.gradient), slices.Clone(p.information)
			moved := func(j int, h float64) (float64, []float64) {
				model := smallModel
				if model.Beta = slices.Clone(model.Beta); j < len(model.Beta) {
					model.Beta[j] += h
				} else {
					model.Dispersion *= math.Exp(h)
				}
				return p.evaluate(model), slices.Clone(p.gradient)
			}
			for j := range gradient {
				const h = 1e-3
				up, above := moved(j, h)
				down, below := moved(j, -h)
				if want := (up - down) / (2 * h); !(math.Abs(gradient[j]-want) < 1e-4) {
					t.Errorf("%s: gradient %d is %v, want %v", name, j, gradient[j], want)
				}
				for k := range gradient {
					if got, want := information[j*len(gradient)+k], (below[k]-above[k])/(2*h); !(math.Abs(got-want) < 1e-4) {
						t.Errorf("%s: information (%d, %d) is %v, want %v", name, j, k, got, want)
					}
				}
			}
		}
	}
}

func TestSampledLevelsAverageToTheExactLikelihood(t *testing.T) {
	f, levels := smallForest()
	d := dataOf(levels, holedRows()[0])
	likelihood := func(draws int, seed uint64) float64 {
		p := NewProblem(family.Named("binomial"), []float64{1}, d, draws, seed)
		p.load(believe(f, d), smallModel.Set)
		if p.mixtures[0].Sampled != (draws < 18) {
			t.Fatalf("with %d draws, sampled is %v", draws, p.mixtures[0].Sampled)
		}
		return math.Exp(p.evaluate(smallModel))
	}
	mean := 0.0
	for seed := range uint64(2000) {
		mean += likelihood(10, seed) / 2000
	}
	if want := likelihood(18, 0); math.Abs(mean-want) > 0.002 {
		t.Errorf("the mean is %v, want %v", mean, want)
	}
	if first := likelihood(10, 1); first != likelihood(10, 1) || first == likelihood(10, 2) {
		t.Error("the seed does not decide the sample")
	}
}
