package likelihood

import (
	"gems/glm/internal/design"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// A row's likelihood is Σ π_k g(m_k, v), with m_k = βᵀ(x + e_k) and v = βᵀCβ. Here x is the row
// with zeros at its holes, e_k is component k's mean at the holes, and C is their covariance.
// Let s = Cβ, let D1 to D4 be as in family.Blurred, and let <.> average over k given y. Then
//
//	gradient = <D1> x + a,  where a = <D1 e> + <D2> s
//	Hessian  = c x xᵀ + x fᵀ + f xᵀ + <D2 e eᵀ> + <D3 e> sᵀ + s <D3 e>ᵀ + <D4> s sᵀ + <D2> C - a aᵀ
//
// with c = <D2> - <D1>² and f = <D2 e> + <D3> s - <D1> a. The terms in x make one matrix product
// over all rows, and the others touch only the holes. The log dispersion θ adds exp(θ) to v, so it
// behaves as one more coefficient, whose x and e are 0 and whose s and C are exp(θ)/2.

// derivatives holds the result of an evaluation, and its scratch space.
type derivatives struct {
	size        int       // the number of parameters
	gradient    []float64 // size
	information []float64 // minus the Hessian: size by size
	residual    []float64 // by row: <D1>
	curvature   []float64 // by row: -c

	known, half, product []float64 // half holds -(c x / 2 + f), by columns
	sums                 []holeSums
	columns              []int // of the current row's holes
	places               []int // by slot: its first column
	entries              []entry
}

// holeSums is <D1 e> (later a), <D2 e>, <D3 e> and s at one column.
type holeSums struct{ a, second, third, s float64 }

// entry is a slot's part of e_k, which is zero at its other columns.
type entry struct {
	column int
	value  float64
}

// evaluate returns the log-likelihood of the loaded set at model, and leaves its derivatives in p.
func (p *Problem) evaluate(model Coefficients) float64 {
	n, d := len(p.Y), len(model.Beta)
	p.predictor.use(model)
	dispersed := p.Family.Dispersed()
	if p.size = d; dispersed {
		p.size++
	}
	size := p.size
	scratch.Zeroed(&p.gradient, size)
	scratch.Zeroed(&p.information, size*size)
	scratch.Zeroed(&p.half, size*n)
	scratch.Zeroed(&p.known, n)
	scratch.Resize(&p.sums, d)
	residual, curvature := scratch.Resize(&p.residual, n), scratch.Resize(&p.curvature, n)
	for j, beta := range model.Beta {
		linalg.Axpy(beta, p.x[j*n:(j+1)*n], p.known)
	}

	total, own := p.constant, model.Dispersion/2
	var g family.Blurred
	for i, y := range p.Y {
		if m := &p.mixtures[i]; m.Slots != nil {
			p.predictor.project(p.known[i], m)
			total += p.predictor.observe(y)
			g = p.sumComponents(m)
			p.addHoles(i, &g)
		} else {
			p.predictor.blur(y, p.known[i], 0, &g)
			total += g.Log
		}
		residual[i], curvature[i] = g.D1, g.D1*g.D1-g.D2
		if dispersed {
			p.gradient[d] += own * g.D2
			p.half[d*n+i] = own * (g.D1*g.D2 - g.D3)
			p.information[size*size-1] -= own*own*(g.D4-g.D2*g.D2) + own*g.D2
		}
	}

	for j := range d {
		x := p.x[j*n:][:n]
		linalg.AddProducts(0.5, x, curvature, p.half[j*n:])
		p.gradient[j] += linalg.Dot(x, residual)
	}
	linalg.MirrorLower(p.information, size)
	product := scratch.Resize(&p.product, d*size)
	linalg.MulT(product, p.x, p.half, d, size, n)
	for j := range d {
		for k, value := range product[j*size : (j+1)*size] {
			p.information[j*size+k] += value
			p.information[k*size+j] += value
		}
	}
	return total
}

// sumComponents averages over the components of the row just observed. It returns <D1> to <D4>,
// leaves the sums at the holes' columns, and adds the terms in e eᵀ and C to the lower triangle.
func (p *Problem) sumComponents(m *forest.Mixture) (mean family.Blurred) {
	predictor, slots := p.predictor, len(m.Slots)
	columns, places := p.columns[:0], scratch.Resize(&p.places, slots)
	entries, sums, information, size := scratch.Resize(&p.entries, slots), p.sums, p.information, p.size
	for s := range places {
		node := m.Slots[s].Node
		first := predictor.first[node]
		places[s] = first
		for j := first; j < first+design.Width(predictor.levels[node]); j++ {
			columns = append(columns, j)
			own := &sums[j]
			own.a, own.second, own.third, own.s = 0, 0, 0, predictor.pull[s]
		}
	}
	p.columns = columns
	for k := range predictor.blurred {
		weight, g := predictor.evidence.Components[k].Weight, &predictor.blurred[k]
		if weight == 0 {
			continue
		}
		d1, d2, d3 := weight*g.D1, weight*g.D2, weight*g.D3
		mean.D1, mean.D2, mean.D3, mean.D4 = mean.D1+d1, mean.D2+d2, mean.D3+d3, mean.D4+weight*g.D4
		for s, level := range m.Levels[k*slots : (k+1)*slots] {
			column, value := places[s], 0.0
			if means := m.Slots[s].Means; means != nil {
				value = means[level]
			} else if level > 0 {
				column, value = column+int(level)-1, 1
			}
			entries[s] = entry{column, value}
			own, row := &sums[column], information[column*size:]
			own.a, own.second, own.third = own.a+d1*value, own.second+d2*value, own.third+d3*value
			for _, other := range entries[:s+1] {
				row[other.column] -= d2 * value * other.value
			}
		}
	}
	for s, first := range places {
		row := information[first*size:]
		for t, covariance := range m.Covariance[s*slots:][:s+1] {
			row[places[t]] -= mean.D2 * covariance
		}
	}
	return mean
}

// addHoles adds the remaining terms of row i at its holes' columns, again to the lower triangle.
func (p *Problem) addHoles(i int, g *family.Blurred) {
	n, d := len(p.Y), len(p.sums)
	for at, j := range p.columns {
		own, row := &p.sums[j], p.information[j*p.size:]
		own.a += g.D2 * own.s
		p.gradient[j] += own.a
		p.half[j*n+i] = g.D1*own.a - own.second - g.D3*own.s
		along := own.third + g.D4*own.s
		for _, k := range p.columns[:at+1] {
			other := &p.sums[k]
			row[k] += own.a*other.a - along*other.s - own.s*other.third
		}
		if p.size > d {
			p.information[d*p.size+j] -= p.predictor.model.Dispersion / 2 * (along - g.D2*own.a)
		}
	}
}
