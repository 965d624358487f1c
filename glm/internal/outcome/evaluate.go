package outcome

import (
	"math"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// evaluate fills in a fit from its Theta and Aliased, and reports whether it has a value.
// With profile, it sets a Gaussian variance to its likeliest value given the coefficients.
func (s *Solver) evaluate(fit *Fit, profile bool) bool {
	size, columns := len(fit.Theta), len(fit.Aliased)
	scratch.Zeroed(&fit.Information, size*size)
	scratch.Resize(&fit.Scores, s.tables*size)
	profile = profile && s.gaussian
	if profile {
		fit.Theta[size-1] = 0
	}
	needsGram := s.gaussian && len(s.gram) == 0
	if needsGram {
		scratch.Zeroed(&s.gram, columns*columns)
	}
	fit.LogLikelihood, s.rows.saturated = 0, false
	for m := range s.tables {
		s.load(m)
		fit.LogLikelihood += s.value(fit.Theta) / float64(s.tables)
		s.differentiate(fit.Scores[m*size:][:size], fit.Information)
		if needsGram {
			s.addToGram()
		}
	}
	if profile {
		s.profile(fit)
	}
	if s.gaussian {
		s.addBlock(fit.Information, 0, 0, math.Exp(-fit.Theta[size-1]), s.gram)
	}
	fit.Deviance, fit.saturated = -2*fit.LogLikelihood, s.rows.saturated
	s.constrain(fit)
	// Zero times a sum is zero unless a term is not finite.
	check := 0 * fit.Deviance
	for a, slope := range fit.gradient {
		check += 0 * (slope + fit.Information[a*size+a])
	}
	if check != 0 {
		fit.LogLikelihood, fit.Deviance = math.Inf(-1), math.Inf(1)
	}
	return check == 0
}

// profile moves a Gaussian fit from a variance of 1 to the likeliest.
func (s *Solver) profile(fit *Fit) {
	size := len(fit.Theta)
	corner, total := &fit.Information[size*size-1], 0.0
	for _, weight := range s.data.Weight {
		total += weight
	}
	variance := max(2**corner/total, leastVariance)
	*corner /= variance
	fit.Theta[size-1] = math.Log(variance)
	fit.LogLikelihood = -*corner - total*math.Log(2*math.Pi*variance)/2
	linalg.Scale(1/variance, fit.Scores)
	for at := size - 1; at < len(fit.Scores); at += size {
		fit.Scores[at] += total * (1/variance - 1) / 2
	}
}

// constrain takes the mean of the scores, adds the prior, and holds the parameters that may not move.
func (s *Solver) constrain(fit *Fit) {
	size, width := len(fit.Theta), s.family.width
	low, high := s.bounds()
	gradient := scratch.Zeroed(&fit.gradient, size)
	linalg.Axpy(1, s.settings.Prior, fit.Information)
	for a, value := range fit.Theta {
		j, pull := a/width, 0.0
		if j < len(s.settings.Precision) {
			pull = s.settings.Precision[j] * value
			fit.Information[a*size+a] += s.settings.Precision[j]
		}
		if s.settings.Prior != nil {
			pull += linalg.Dot(fit.Theta, s.settings.Prior[a*size:])
		}
		fit.Deviance += pull * value
		for at := a; at < len(fit.Scores); at += size {
			fit.Scores[at] -= pull
			gradient[a] += fit.Scores[at] / float64(s.tables)
		}
		fit.Bounded = a == size-1 && (value <= low || value >= high && gradient[a] >= 0)
		if fit.Bounded || j < len(fit.Aliased) && fit.Aliased[j] {
			for b := range size {
				fit.Information[a*size+b], fit.Information[b*size+a] = 0, 0
			}
			for at := a; at < len(fit.Scores); at += size {
				fit.Scores[at] = 0
			}
			fit.Information[a*size+a], gradient[a] = 1, 0
		}
	}
}

// value evaluates the rows of the loaded table, and returns their log-likelihood.
func (s *Solver) value(theta []float64) float64 {
	r, n, extras := &s.rows, len(s.data.Y), s.family.extras
	for c := range s.family.width {
		eta := r.eta[c*n : (c+1)*n]
		s.combine(eta, theta, c)
		linalg.Axpy(1, s.data.Offset, eta)
	}
	scratch.Zeroed(&r.corner, extras*extras)
	return s.family.differentiate(r, theta[len(theta)-extras:])
}

// combine sets dst to the design times the coefficients of linear predictor c.
func (s *Solver) combine(dst, theta []float64, c int) {
	slopes := scratch.Resize(&s.product, len(s.starts))
	for j := range slopes {
		slopes[j] = theta[j*s.family.width+c]
	}
	linalg.Combine(dst, s.data.X, s.starts, slopes)
}

// differentiate sums the rows as value left them. It sets the table's score and adds its share of
// the information, but for the block of a Gaussian response's coefficients.
func (s *Solver) differentiate(score, information []float64) {
	r, width, extras := &s.rows, s.family.width, s.family.extras
	n, size, share := len(r.y), len(score), 1/float64(s.tables)
	for c := range width {
		s.project(score[c:], width, r.residual[c*n:(c+1)*n])
		for e := 0; e <= c && !s.gaussian; e++ {
			weighted := scratch.Zeroed(&s.weighted, n)
			linalg.AddProducts(1, r.weight, r.curvature[(c*width+e)*n:], weighted)
			// The curvature is positive on the diagonal and negative off it.
			if product := s.crossProducts(weighted); e == c {
				s.addBlock(information, c, c, share, product)
			} else {
				s.addBlock(information, c, e, -share, product)
				s.addBlock(information, e, c, -share, product)
			}
		}
	}
	first := size - extras
	for e := range extras {
		row := information[(first+e)*size:][:size]
		score[first+e] = linalg.Dot(r.weight, r.residual[(width+e)*n:])
		linalg.Axpy(share, r.corner[e*extras:][:extras], row[first:])
		if !s.gaussian {
			cross := scratch.Resize(&s.product, first)
			s.project(cross, 1, r.cross[e*n:(e+1)*n])
			linalg.Axpy(share, cross, row)
			linalg.Scatter(information[first+e:], size, row[:first])
		}
	}
}

// addBlock adds a multiple of cross-products to the information between linear predictors c and e.
func (s *Solver) addBlock(information []float64, c, e int, multiple float64, product []float64) {
	columns, width := len(s.starts), s.family.width
	size := columns*width + s.family.extras
	for j := range columns {
		for k, sum := range product[j*columns : (j+1)*columns] {
			information[(j*width+c)*size+k*width+e] += multiple * sum
		}
	}
}

// project sets dst[j*stride] to the weighted product of column j with values.
func (s *Solver) project(dst []float64, stride int, values []float64) {
	weighted := scratch.Zeroed(&s.weighted, len(values))
	linalg.AddProducts(1, values, s.data.Weight, weighted)
	for j := range s.data.columns() {
		dst[j*stride] = linalg.Dot(weighted, s.data.column(j))
	}
}

// crossProducts returns X' diag(|weights|) X, by blocks of rows that stay in cache.
func (s *Solver) crossProducts(weights []float64) []float64 {
	const blockRows = 256
	n, columns := len(weights), s.data.columns()
	product := scratch.Zeroed(&s.product, columns*columns)
	for from := 0; from < n; from += blockRows {
		count := min(blockRows, n-from)
		roots, block := scratch.Resize(&s.roots, count), scratch.Zeroed(&s.block, columns*count)
		for i, weight := range weights[from : from+count] {
			roots[i] = math.Sqrt(math.Abs(weight))
		}
		for j := range columns {
			linalg.AddProducts(1, roots, s.data.X[j*n+from:], block[j*count:])
		}
		linalg.AddGram(product, block, columns, count)
	}
	return product
}
