package outcome

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/fast"
	"gems/internal/linalg"
)

// multinomial compares each level with level 0.
type multinomial struct {
	width int
	// points is the rule of integration, made when it is first needed.
	points []float64
	// The rest are buffers.
	eta, chance, average, root []float64
}

func newMultinomial(width int) *multinomial {
	return &multinomial{
		width: width, eta: make([]float64, width), root: make([]float64, width*width),
		chance: make([]float64, width+1), average: make([]float64, width+1),
	}
}

// normalise sets chance to the probabilities of the levels at eta. They are exp(η - top) / total.
func (m *multinomial) normalise(eta []float64) (top, total float64) {
	for _, value := range eta {
		if value > top {
			top = value
		}
	}
	chance := m.chance
	total = fast.Exp(-top)
	chance[0] = total
	for c, value := range eta {
		chance[c+1] = fast.Exp(value - top)
		total += chance[c+1]
	}
	for k := range chance {
		chance[k] /= total
	}
	return top, total
}

func (m *multinomial) logChance(k int, eta []float64) float64 {
	top, total := m.normalise(eta)
	if k > 0 {
		top -= eta[k-1]
	}
	return -top - fast.Log(total)
}

func (m *multinomial) differentiate(r *rows, _ []float64) (sum float64) {
	n, width, chance := len(r.y), m.width, m.chance[1:]
	for i, y := range r.y {
		for c := range m.eta {
			m.eta[c] = r.eta[c*n+i]
		}
		sum += r.weight[i] * m.logChance(int(y), m.eta)
		for c, p := range chance {
			others := m.chance[0] // 1 - p, without its rounding when p is near 1
			for e, q := range chance {
				if e != c {
					others += q
					r.curvature[(c*width+e)*n+i] = -p * q
				}
			}
			r.saturated = r.saturated || p < noChance || m.chance[0] < noChance
			r.residual[c*n+i], r.curvature[c*(width+1)*n+i] = -p, p*others
			if int(y) == c+1 {
				r.residual[c*n+i] = others
			}
		}
	}
	return sum
}

func (m *multinomial) start(d Data, intercepts, _ []float64) {
	share := shares(d, m.width+1)
	for c := range intercepts {
		intercepts[c] = math.Log(share[c+1] / share[0])
	}
}

// Expected is good to about 0.003 when η has a standard deviation of 1, and exact when it has none.
func (m *multinomial) Expected(_, mean, covariance, out []float64) {
	width := m.width
	if linalg.Dot(covariance[:width*width], covariance) == 0 {
		m.normalise(mean)
		copy(out, m.chance)
		return
	}
	if m.points == nil {
		m.points = normalPoints(width)
	}
	copy(m.root, covariance)
	factorSkipping(m.root, width)
	out = out[:width+1]
	clear(out)
	share := float64(width) / float64(len(m.points))
	for at := 0; at < len(m.points); at += width {
		for c := range m.eta {
			m.eta[c] = mean[c]
			for e, z := range m.points[at : at+c+1] {
				m.eta[c] += m.root[c*width+e] * z
			}
		}
		m.normalise(m.eta)
		for k, p := range m.chance {
			out[k] += share * p
		}
	}
}

func (m *multinomial) Marginal(y float64, _, mean, covariance []float64) float64 {
	m.Expected(nil, mean, covariance, m.average)
	if p := m.average[int(y)]; p > 1e-300 {
		return fast.Log(p)
	}
	return m.logChance(int(y), mean)
}

func (m *multinomial) Draw(_, eta []float64, rng *rand.Rand) float64 {
	m.normalise(eta)
	k := 0
	for rest := rng.Float64() - m.chance[0]; rest > 0 && k < m.width; rest -= m.chance[k] {
		k++
	}
	return float64(k)
}

// normalPoints returns points, one after another, whose first three moments are those of the standard
// normal distribution. They are a Kronecker sequence and its mirror image, whitened.
func normalPoints(width int) []float64 {
	pairs := max(64, 4*width)
	byAxis := make([]float64, width*pairs)
	for c, prime := 0, 1; c < width; c++ {
		for i := range pairs {
			// The first axis takes even steps over its upper half.
			_, at := math.Modf((float64(i) + 0.5) * math.Sqrt(float64(prime)))
			if at = 2*at - 1; c == 0 {
				at = (float64(i) + 0.5) / float64(pairs)
			}
			byAxis[c*pairs+i] = math.Erfinv(at)
		}
		prime = nextPrime(prime)
	}
	root := make([]float64, width*width)
	linalg.Gram(root, byAxis, width, pairs)
	linalg.Scale(1/float64(pairs), root)
	linalg.Cholesky(root, width)
	points := make([]float64, 2*pairs*width)
	for i := range pairs {
		point := points[i*width : (i+1)*width]
		for c := range point {
			point[c] = byAxis[c*pairs+i]
		}
		linalg.SolveLower(root, width, point)
	}
	linalg.Axpy(-1, points[:pairs*width], points[pairs*width:])
	return points
}

func nextPrime(after int) int {
	prime := after + 1
	for divisor := 2; divisor*divisor <= prime; divisor++ {
		if prime%divisor == 0 {
			prime, divisor = prime+1, 1
		}
	}
	return prime
}
