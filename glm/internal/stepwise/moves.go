package stepwise

import (
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/glm/internal/likelihood"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

const none = -1

// move removes one predictor, adds one, or does both.
type move struct {
	remove, add int
	// expected is the fall in the criterion under a quadratic likelihood; hoped allows for that being wrong.
	expected, hoped float64
	// in and o describe the predictors removed and added, or are nil.
	in *insider
	o  *outsider
}

func (m move) apply(set []int) []int {
	out := slices.DeleteFunc(slices.Clone(set), func(v int) bool { return v == m.remove })
	if m.add != none {
		at, _ := slices.BinarySearch(out, m.add)
		out = slices.Insert(out, at, m.add)
	}
	return out
}

// scores is a quadratic approximation of the likelihood around a fit: a weighted regression
// on the filled design, with each row's curvature for its weight.
type scores struct {
	covariance []float64 // of the fit's coefficients
	outside    []outsider

	weighted, cross, regression, blocks, matrix, vector []float64
}

// outsider is a predictor that could be added.
type outsider struct {
	v, width int
	columns  []float64
	// unseen is a gain that its score statistic may miss.
	unseen float64
	// regression is that of its columns on the fit's: a row for each.
	regression []float64
	// score and information are what is left of its own after that regression.
	score, information []float64
}

// weigh multiplies each column of x by the weights.
func weigh(out, x, weights []float64) {
	clear(out[:len(x)])
	for ; len(x) > 0; out, x = out[len(weights):], x[len(weights):] {
		linalg.AddProducts(1, x[:len(weights)], weights, out)
	}
}

// rowWeights is the rows' curvature, which a mixture can make negative, kept positive.
func rowWeights(fit *likelihood.Fit) []float64 {
	weights := make([]float64, len(fit.Curvature))
	for i, curvature := range fit.Curvature {
		weights[i] = max(curvature, 1e-9)
	}
	return weights
}

// score builds the approximation, and reports whether it could.
func (s *Search) score(fit *likelihood.Fit, candidates []int) bool {
	p := s.Problem
	n, d := len(p.Y), len(fit.Beta)
	weights := rowWeights(fit)
	columns := func(v int) []float64 { return s.filled[p.Start[v]*n : p.Start[v+1]*n] }
	weighted := scratch.Resize(&s.weighted, (d+1)*n)
	at := copy(weighted, weights)
	for _, v := range fit.Set {
		weigh(weighted[at:], columns(v), weights)
		at += len(columns(v))
	}
	copy(weighted[at:], fit.Residual)

	factor := make([]float64, d*d)
	linalg.MulT(factor[:d], s.filled[:n], weighted[:d*n], 1, d, n)
	at = d
	for _, v := range fit.Set {
		width := len(columns(v)) / n
		linalg.MulT(factor[at:at+width*d], columns(v), weighted[:d*n], width, d, n)
		at += width * d
	}
	if !factorise(factor, d) {
		return false
	}
	linalg.Inverse(scratch.Resize(&s.covariance, d*d), factor, d)

	s.outside = s.outside[:0]
	total, squares := 0, 0
	for _, v := range candidates {
		_, inside := slices.BinarySearch(fit.Set, v)
		// A score statistic on a wild number speaks only of its far values, and one on its tamed column of the rest.
		for tamed, x := range [][]float64{columns(v), p.Tamed[v]} {
			if width := len(x) / n; !inside && width > 0 && width < s.MostColumns {
				s.outside = append(s.outside, outsider{v: v, width: width, columns: x, unseen: float64(tamed) * design.FarGain})
				total, squares = total+width, squares+width*(width+1)
			}
		}
	}
	regression, blocks := scratch.Resize(&s.regression, total*d), scratch.Resize(&s.blocks, squares)
	for k := range s.outside {
		o := &s.outside[k]
		w, x := o.width, o.columns
		o.regression, regression = regression[:w*d], regression[w*d:]
		o.score, o.information, blocks = blocks[:w], blocks[w:w*(w+1)], blocks[w*(w+1):]
		cross, own := scratch.Resize(&s.cross, w*(d+1)), scratch.Resize(&s.matrix, w*n)
		linalg.MulT(cross, x, weighted, w, d+1, n)
		weigh(own, x, weights)
		linalg.MulT(o.information, x, own, w, w, n)
		for a := range w {
			row := o.regression[a*d : (a+1)*d]
			linalg.MulT(row, cross[a*(d+1):][:d], s.covariance, 1, d, d)
			o.score[a] = cross[a*(d+1)+d]
			o.information[a*w+a] *= 1 + 1e-8 // so that an aliased column scores nothing
			for b := range w {
				o.information[a*w+b] -= linalg.Dot(row, cross[b*(d+1):][:d])
			}
		}
	}
	return true
}

// factorise is a Cholesky factorisation that tolerates aliased columns.
func factorise(matrix []float64, size int) bool {
	for j := range size {
		matrix[j*size+j] += 1e-10*matrix[j*size+j] + 1e-12
	}
	return linalg.Cholesky(matrix, size)
}

// statistic returns vectorᵀ matrix⁻¹ vector, or 0 for a singular matrix. It overwrites both.
func statistic(matrix, vector []float64) float64 {
	if len(vector) == 1 && matrix[0] > 0 {
		return vector[0] * vector[0] / matrix[0]
	}
	if !factorise(matrix, len(vector)) {
		return 0
	}
	linalg.SolveLower(matrix, len(vector), vector)
	return linalg.Dot(vector, vector)
}

func (s *Search) price(width int) float64 {
	return s.Prices.Parameter*float64(width) + s.Prices.Predictor
}

// insider is a predictor that could be removed.
type insider struct {
	v, first, width int
	// factor is that of its coefficients' covariance, and z is those coefficients whitened by it.
	factor, z []float64
}

func (s *Search) insiders(set []int, beta, covariance []float64) []insider {
	var out []insider
	d, first := len(beta), 1
	for _, v := range set {
		w := design.Width(s.Problem.Data.Levels[v])
		in := insider{v, first, w, make([]float64, w*w), slices.Clone(beta[first : first+w])}
		for a := range w {
			copy(in.factor[a*w:(a+1)*w], covariance[(first+a)*d+first:])
		}
		if first += w; !slices.Contains(s.Keep, v) && factorise(in.factor, w) {
			linalg.SolveLower(in.factor, w, in.z)
			out = append(out, in)
		}
	}
	return out
}

// singles lists the removals and additions that might lower the criterion.
func (s *Search) singles(fit *likelihood.Fit) []move {
	var moves []move
	for _, in := range s.insiders(fit.Set, fit.Beta, s.covariance) {
		loss, price := linalg.Dot(in.z, in.z), s.price(in.width)
		moves = append(moves, move{in.v, none, price - loss, price - 0.6*loss + 0.5, &in, nil})
	}
	for k := range s.outside {
		o := &s.outside[k]
		gain, price := statistic(s.offer(o, nil)), s.price(o.width)
		hoped := 1.4*gain + 1.5 + o.unseen
		// A Gaussian score statistic cannot pass n, though the gain has no bound.
		if n := float64(len(s.Problem.Y)); s.Problem.Family.Dispersed() && gain > n/2 {
			hoped = 40 * n
		}
		if hoped > price {
			moves = append(moves, move{none, o.v, gain - price, hoped - price, nil, o})
		}
	}
	return moves
}

// exchanges lists the swaps that might lower the criterion.
func (s *Search) exchanges(fit *likelihood.Fit) []move {
	var moves []move
	for _, in := range s.insiders(fit.Set, fit.Beta, s.covariance) {
		loss := linalg.Dot(in.z, in.z)
		for k := range s.outside {
			o := &s.outside[k]
			gain := statistic(s.offer(o, &in))
			expected := gain - loss + s.price(in.width) - s.price(o.width)
			if hoped := expected + 0.15*gain + 1 + o.unseen; hoped > 0 {
				moves = append(moves, move{in.v, o.v, expected, hoped, &in, o})
			}
		}
	}
	return moves
}

// offer returns an outsider's information and score, valid until the next call. Removing an
// insider, if that is not nil, hands it the part of each that the two share.
func (s *Search) offer(o *outsider, in *insider) (information, score []float64) {
	s.matrix, s.vector = append(s.matrix[:0], o.information...), append(s.vector[:0], o.score...)
	if in == nil {
		return s.matrix, s.vector
	}
	w, d := o.width, len(o.regression)/o.width
	shared := scratch.Resize(&s.cross, w*in.width)
	for a := range w {
		row := shared[a*in.width : (a+1)*in.width]
		copy(row, o.regression[a*d+in.first:])
		linalg.SolveLower(in.factor, in.width, row)
		s.vector[a] += linalg.Dot(row, in.z)
		for b := range a + 1 {
			s.matrix[a*w+b] += linalg.Dot(row, shared[b*in.width:(b+1)*in.width])
			s.matrix[b*w+a] = s.matrix[a*w+b]
		}
	}
	return s.matrix, s.vector
}

// guess returns the coefficients after a move under the approximation, which spares its refit
// a step. Where they lie too far away to trust, the coefficients stay as they are.
func (s *Search) guess(fit *likelihood.Fit, m move, set []int) (_ likelihood.Coefficients, trusted bool) {
	const farthest = 3
	d, moved := len(fit.Beta), fit.Coefficients
	moved.Beta = slices.Clone(fit.Beta)
	var added []float64
	if m.o != nil {
		if information, score := s.offer(m.o, m.in); factorise(information, m.o.width) {
			linalg.Solve(information, m.o.width, score)
			added = score
		}
		for a, beta := range added {
			linalg.Axpy(-beta, m.o.regression[a*d:(a+1)*d], moved.Beta)
		}
	}
	if in := m.in; in != nil {
		pull := slices.Clone(moved.Beta[in.first:][:in.width])
		linalg.Solve(in.factor, in.width, pull)
		for a, value := range pull {
			linalg.Axpy(-value, s.covariance[(in.first+a)*d:][:d], moved.Beta)
		}
	}
	out, unmoved := s.Problem.Resized(moved, set), s.Problem.Resized(fit.Coefficients, set)
	at, _ := slices.BinarySearch(set, m.add)
	copy(out.Beta[s.Problem.Columns(set[:at]):], added)
	for j, beta := range out.Beta {
		if !(math.Abs(beta-unmoved.Beta[j]) < farthest) {
			return unmoved, false
		}
	}
	return out, true
}
