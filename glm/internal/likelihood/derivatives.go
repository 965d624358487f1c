package likelihood

import (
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
	entries              []entry
}

// holeSums is <D1 e> (later a), <D2 e>, <D3 e> and s at one column.
type holeSums struct{ a, second, third, s float64 }

// entry is a nonzero of e_k.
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
// leaves the sums at the holes' columns, and adds the terms in e eᵀ and C.
func (p *Problem) sumComponents(m *forest.Mixture) (mean family.Blurred) {
	predictor, slots := p.predictor, len(m.Slots)
	p.columns = p.columns[:0]
	for s := range m.Slots {
		first := predictor.first[m.Slots[s].Node]
		for j := first; j < first+Width(predictor.levels[m.Slots[s].Node]); j++ {
			p.columns, p.sums[j] = append(p.columns, j), holeSums{s: predictor.pull[s]}
		}
	}
	for k := range predictor.blurred {
		weight, g := predictor.evidence.Components[k].Weight, &predictor.blurred[k]
		if weight == 0 {
			continue
		}
		d1, d2, d3 := weight*g.D1, weight*g.D2, weight*g.D3
		mean.D1, mean.D2, mean.D3, mean.D4 = mean.D1+d1, mean.D2+d2, mean.D3+d3, mean.D4+weight*g.D4
		entries := p.entries[:0]
		for s, level := range m.Levels[k*slots : (k+1)*slots] {
			if slot := &m.Slots[s]; slot.Means != nil {
				entries = append(entries, entry{predictor.first[slot.Node], slot.Means[level]})
			} else if level > 0 {
				entries = append(entries, entry{predictor.first[slot.Node] + int(level) - 1, 1})
			}
		}
		for _, e := range entries {
			sums := &p.sums[e.column]
			sums.a, sums.second, sums.third = sums.a+d1*e.value, sums.second+d2*e.value, sums.third+d3*e.value
			row := p.information[e.column*p.size:]
			for _, other := range entries {
				row[other.column] -= d2 * e.value * other.value
			}
		}
		p.entries = entries
	}
	for s := range m.Slots {
		if m.Slots[s].Means != nil {
			row := p.information[predictor.first[m.Slots[s].Node]*p.size:]
			for t := range m.Slots {
				row[predictor.first[m.Slots[t].Node]] -= mean.D2 * m.Covariance[s*slots+t]
			}
		}
	}
	return mean
}

// addHoles adds the remaining terms of row i at its holes' columns.
func (p *Problem) addHoles(i int, g *family.Blurred) {
	n, d := len(p.Y), len(p.sums)
	for _, j := range p.columns {
		p.sums[j].a += g.D2 * p.sums[j].s
	}
	for _, j := range p.columns {
		own, row := &p.sums[j], p.information[j*p.size:]
		p.gradient[j] += own.a
		p.half[j*n+i] = g.D1*own.a - own.second - g.D3*own.s
		along := own.third + g.D4*own.s
		for _, k := range p.columns {
			other := &p.sums[k]
			row[k] += own.a*other.a - along*other.s - own.s*other.third
		}
		if p.size > d {
			cross := p.predictor.model.Dispersion / 2 * (along - g.D2*own.a)
			row[d] -= cross
			p.information[d*p.size+j] -= cross
		}
	}
}
