package latent

import (
	"math"
	"sync"
)

const (
	legendreNodes = 16
	// A panel spans at most this many of the second value's conditional standard deviations.
	panelWidth = 8
	mostPanels = 24
)

// legendre is the Gauss-Legendre rule on (-1, 1), found by Newton's method.
var legendre = sync.OnceValue(func() (rule []struct{ at, weight float64 }) {
	rule = make([]struct{ at, weight float64 }, legendreNodes)
	for i := range rule {
		x, slope := math.Cos(math.Pi*(float64(i)+0.75)/(legendreNodes+0.5)), 0.0
		for range 6 {
			before, value := 1.0, x
			for k := 2.0; k <= legendreNodes; k++ {
				before, value = value, ((2*k-1)*x*value-(k-1)*before)/k
			}
			slope = legendreNodes * (x*value - before) / (x*x - 1)
			x -= value / slope
		}
		rule[i].at, rule[i].weight = x, 2/((1-x*x)*slope*slope)
	}
	return rule
})

// pair is a vector of two, and square a symmetric matrix of order two.
type (
	pair   struct{ a, b float64 }
	square struct{ aa, ab, bb float64 }
)

func (u pair) minus(v pair) pair  { return pair{u.a - v.a, u.b - v.b} }
func (u pair) dot(v pair) float64 { return u.a*v.a + u.b*v.b }
func (u pair) outer() square      { return square{u.a * u.a, u.a * u.b, u.b * u.b} }

func (m square) det() float64      { return m.aa*m.bb - m.ab*m.ab }
func (m square) times(v pair) pair { return pair{m.aa*v.a + m.ab*v.b, m.ab*v.a + m.bb*v.b} }

func (m square) plus(factor float64, n square) square {
	return square{m.aa + factor*n.aa, m.ab + factor*n.ab, m.bb + factor*n.bb}
}

func (m square) inverse() square {
	d := 1 / m.det()
	return square{m.bb * d, -m.ab * d, m.aa * d}
}

// around returns m n m.
func (m square) around(n square) square {
	first, second := pair{m.aa, m.ab}, pair{m.ab, m.bb}
	turned := n.times(second)
	return square{first.dot(n.times(first)), first.dot(turned), second.dot(turned)}
}

// rectangle cuts a normal pair of mean zero to the box from low to high, and gives its probability, mean and covariance.
// The first value goes by quadrature, so its limits should hug its mass. The second is exact.
func (t *normalTable) rectangle(covariance square, low, high pair) (mass float64, mean pair, spread square) {
	var cut slice
	scale, slope := 1/math.Sqrt(covariance.aa), covariance.ab/covariance.aa
	sd := math.Sqrt(covariance.bb - slope*covariance.ab)
	// The closer the two are tied, the more sharply the second's share of the box turns on the first.
	panels := int(min(1+(high.a-low.a)*math.Abs(slope)/(panelWidth*sd), mostPanels))
	half, rule := (high.a-low.a)/float64(2*panels), legendre()
	for at := range panels * legendreNodes {
		node := rule[at%legendreNodes]
		x := low.a + half*(float64(at/legendreNodes*2+1)+node.at)
		t.between((low.b-slope*x)/sd, (high.b-slope*x)/sd, &cut)
		_, density := t.at(x * scale)
		w, y := node.weight*density*cut.mass, slope*x+sd*cut.mean
		if cut.exponent != 0 {
			w *= math.Exp(-cut.exponent / 2)
		}
		mass, mean = mass+w, pair{mean.a + w*x, mean.b + w*y}
		spread = spread.plus(w, square{x * x, x * y, y*y + sd*sd*cut.variance})
	}
	mean = pair{mean.a / mass, mean.b / mass}
	return mass * half * scale, mean, square{}.plus(1/mass, spread).plus(-1, mean.outer())
}
