package outcome

import (
	"math"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// enter evaluates a new fit and finds its aliased columns. It reports whether the fit has a value.
func (s *Solver) enter(fit *Fit, profile bool) bool {
	if !s.evaluate(fit, profile) {
		return false
	}
	// Only a nearly singular information calls for the design's own cross-products.
	size := len(fit.Theta)
	copy(scratch.Resize(&s.factor, size*size), fit.Information)
	regular := linalg.Cholesky(s.factor, size)
	for a := 0; a < size && regular; a++ {
		regular = s.factor[a*size+a]*s.factor[a*size+a] > 1e4*Aliasing*fit.Information[a*size+a]
	}
	return regular || !s.findAliased(fit) || s.evaluate(fit, profile)
}

// findAliased marks the aliased columns and clears their coefficients. It reports whether there are any.
func (s *Solver) findAliased(fit *Fit) (found bool) {
	columns, width := len(fit.Aliased), s.family.width
	if len(s.gram) == 0 {
		scratch.Zeroed(&s.gram, columns*columns)
		for m := range s.tables {
			s.load(m)
			s.addToGram()
		}
	}
	factor := scratch.Resize(&s.factor, columns*columns)
	copy(factor, s.gram)
	for j := range columns {
		factor[j*columns+j] += s.precision(fit, j)
	}
	factorSkipping(factor, columns)
	for j := range columns {
		if factor[j*columns+j] == 0 {
			fit.Aliased[j], found = true, true
			clear(fit.Theta[j*width : (j+1)*width])
		}
	}
	return found
}

func (s *Solver) addToGram() {
	linalg.Axpy(1/float64(s.tables), s.crossProducts(s.data.Weight), s.gram)
}

// Aliasing is the share of a column's sum of squares that must be left after the columns before it.
const Aliasing = 1e-10

// factorSkipping is the Cholesky factorisation of a matrix that may be singular.
// A column that depends on those before it gets zeros from the diagonal down.
func factorSkipping(a []float64, n int) {
	for j := range n {
		row := a[j*n : j*n+j+1]
		for k := range j {
			if pivot := a[k*n+k]; pivot > 0 {
				row[k] = (row[k] - linalg.Dot(row[:k], a[k*n:])) / pivot
			} else {
				row[k] = 0
			}
		}
		if rest := row[j] - linalg.Dot(row[:j], row); rest > Aliasing*row[j] {
			row[j] = math.Sqrt(rest)
		} else {
			row[j] = 0
		}
	}
}
