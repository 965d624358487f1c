package likelihood

import (
	"math"

	"gems/glm/internal/design"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Belief is a forest and what it says of each row's holes, before the response is seen.
type Belief struct {
	Forest *forest.Forest
	Rows   []forest.Posterior
}

// Problem is a response and its predictors, with the space to fit models to them.
// It is not safe for concurrent use.
type Problem struct {
	Family family.Family
	Y      []float64
	Data   *forest.Data
	// Start is each predictor's first design column. Column 0 is the intercept, and the last entry is their number.
	Start []int
	// Tamed is nil but for a number whose far values hold most of its variance. It is then its column with those drawn in.
	Tamed [][]float64

	draws    int
	seed     uint64
	constant float64   // of the log-likelihood
	design   []float64 // by columns, with zeros at the holes
	holes    [][]int32 // by predictor: the rows that lack it
	spreads  []float64 // by predictor: that of a tamed number's ordinary values, and otherwise 1

	// The rest describes the model being fitted.
	predictor *Predictor
	mixer     *forest.Mixer
	mixtures  []forest.Mixture // by row
	x         []float64        // its design columns
	derivatives
}

// NewProblem prepares the data. A row whose missing factors have more than draws combinations
// of levels gets a sample of that many, which the seed fixes.
func NewProblem(f family.Family, y []float64, d *forest.Data, draws int, seed uint64) *Problem {
	n, count := d.Rows, len(d.Levels)
	p := &Problem{
		Family: f, Y: y, Data: d, Start: make([]int, count+1), draws: draws, seed: seed, holes: make([][]int32, count),
		predictor: NewPredictor(f, d.Levels, Coefficients{}), mixer: forest.NewMixer(draws, seed), mixtures: make([]forest.Mixture, n),
	}
	p.Start[0] = 1
	for v, levels := range d.Levels {
		p.Start[v+1] = p.Start[v] + design.Width(levels)
	}
	p.design = make([]float64, p.Start[count]*n)
	for i := range n {
		p.constant += f.Constant(y[i])
		p.design[i] = 1
		for v, value := range d.Row(i) {
			switch {
			case math.IsNaN(value):
				p.holes[v] = append(p.holes[v], int32(i))
			case d.Levels[v] == 0:
				p.design[p.Start[v]*n+i] = value
			case value > 0:
				p.design[(p.Start[v]+int(value)-1)*n+i] = 1
			}
		}
	}
	p.findWild()
	return p
}

// Columns counts the coefficients of a set of predictors, with the intercept.
func (p *Problem) Columns(set []int) int {
	count := 1
	for _, v := range set {
		count += design.Width(p.Data.Levels[v])
	}
	return count
}

// gather copies the intercept and the set's design columns into buffer.
func (p *Problem) gather(set []int, buffer *[]float64) []float64 {
	n := p.Data.Rows
	out := scratch.Resize(buffer, p.Columns(set)*n)
	at := copy(out, p.design[:n])
	for _, v := range set {
		at += copy(out[at:], p.design[p.Start[v]*n:p.Start[v+1]*n])
	}
	return out
}

// Filled puts in buffer the intercept and the set's design columns, with their expectations at the holes.
func (p *Problem) Filled(b Belief, set []int, buffer *[]float64) []float64 {
	n, out := p.Data.Rows, p.gather(set, buffer)
	rest := out[n:]
	for _, v := range set {
		for _, i := range p.holes[v] {
			mean, probabilities := b.Rows[i].Moments(v)
			rest[i] = mean
			for l := 1; l < len(probabilities); l++ {
				rest[(l-1)*n+int(i)] = probabilities[l]
			}
		}
		rest = rest[design.Width(p.Data.Levels[v])*n:]
	}
	return out
}

// Null returns the best model with no predictors.
func (p *Problem) Null() Coefficients {
	n := float64(len(p.Y))
	mean := linalg.Dot(p.Y, p.design[:len(p.Y)]) / n
	return Coefficients{Beta: []float64{p.Family.Link(mean)}, Dispersion: 1}
}

// Resized carries a model over to another set of predictors. New ones start at zero.
func (p *Problem) Resized(model Coefficients, set []int) Coefficients {
	out := Coefficients{Set: set, Beta: make([]float64, p.Columns(set)), Dispersion: model.Dispersion}
	out.Beta[0] = model.Beta[0]
	from, to, rest := 1, 1, model.Set
	for _, v := range set {
		for ; len(rest) > 0 && rest[0] < v; rest = rest[1:] {
			from += design.Width(p.Data.Levels[rest[0]])
		}
		width := design.Width(p.Data.Levels[v])
		if len(rest) > 0 && rest[0] == v {
			copy(out.Beta[to:to+width], model.Beta[from:])
		}
		to += width
	}
	return out
}

// load builds what the likelihood of a set of predictors needs, whatever their coefficients.
func (p *Problem) load(b Belief, set []int) {
	p.gather(set, &p.x)
	p.mixer.Reset()
	clear(p.mixtures)
	for _, v := range set {
		for _, i := range p.holes[v] {
			if p.mixtures[i].Slots == nil {
				p.mixtures[i] = p.mixer.Mix(b.Forest, &b.Rows[i], set, uint64(i))
			}
		}
	}
}

// evidence returns a function that gives what row i's response says about its holes.
func (p *Problem) evidence(b Belief, model Coefficients) func(i int) *forest.Evidence {
	p.predictor.use(model)
	mixer := forest.NewMixer(p.draws, p.seed)
	var mixture forest.Mixture
	return func(i int) *forest.Evidence {
		mixer.Reset()
		mixture = mixer.Mix(b.Forest, &b.Rows[i], model.Set, uint64(i))
		return p.predictor.Evidence(p.Y[i], b.Rows[i].Values, &mixture)
	}
}

// Expect is the E-step for the forest: its expected statistics given the responses too.
func (p *Problem) Expect(b Belief, model Coefficients) *forest.Tally {
	return b.Forest.Expect(p.Data, b.Rows, p.evidence(b, model))
}

// Starved counts the rows whose sample of levels has, given the response, under five effective draws.
func (p *Problem) Starved(b Belief, model Coefficients) int {
	const fewDraws = 5
	evidence, count := p.evidence(b, model), 0
	for i := range p.Y {
		if e := evidence(i); e.Mixture.Sampled {
			squares := 0.0
			for _, component := range e.Components {
				squares += component.Weight * component.Weight
			}
			if squares*fewDraws > 1 {
				count++
			}
		}
	}
	return count
}
