package likelihood

import (
	"math"

	"gems/glm/internal/design"
	"gems/glm/internal/outcome"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// This file finds where the likelihood has no single finite maximum: aliased columns,
// separation, and a variance that can collapse.

const (
	// MinDispersion keeps the likelihood finite when the predictors give a Gaussian response exactly.
	MinDispersion = 1e-14
	// wall is the size of a coefficient, on the link's scale and for one spread of a number, past which a guarded fit
	// meets a normal prior of unit variance. Within it the fit is plain maximum likelihood.
	wall = 5
)

// inspect finds the aliased columns and places the walls, from the design with its holes filled.
func (p *Problem) inspect(b Belief, fit *Fit) {
	n, d := len(p.Y), len(fit.Beta)
	factor := make([]float64, d*d)
	filled := p.Filled(b, fit.Set, &p.half)
	linalg.Gram(factor, filled, d, n)
	fit.Aliased, fit.leverage, fit.walls = make([]bool, d), make([]float64, d), make([]float64, d)
	for j := range d {
		row := factor[j*d : j*d+j+1]
		for k := range j {
			if fit.Aliased[k] {
				row[k] = 0
			} else {
				row[k] = (row[k] - linalg.Dot(row[:k], factor[k*d:k*d+k])) / factor[k*d+k]
			}
		}
		if rest := row[j] - linalg.Dot(row[:j], row[:j]); rest > outcome.Aliasing*row[j] {
			row[j] = math.Sqrt(rest)
			fit.Rank++
		} else {
			clear(row)
			row[j], fit.Aliased[j], fit.Beta[j] = 1, true, 0
		}
		clear(factor[j*d+j+1 : (j+1)*d])
	}
	if p.Family.Dispersed() {
		fit.floor = p.floor(filled, factor, fit.Aliased)
		fit.Dispersion = max(fit.Dispersion, fit.floor)
	}
	inverse := scratch.Resize(&p.product, d*d)
	linalg.Inverse(inverse, factor, d)
	j := 1
	fit.leverage[0], fit.walls[0] = inverse[0], math.Inf(1)
	fit.spreads = append(make([]float64, 0, d), 1)
	for _, v := range fit.Set {
		for range design.Width(p.Data.Levels[v]) {
			fit.leverage[j], fit.walls[j] = inverse[j*d+j], wall/p.spreads[v]
			fit.spreads = append(fit.spreads, p.spreads[v])
			// Collinear numbers rightly have large coefficients that cancel.
			if p.Data.Levels[v] == 0 {
				fit.walls[j] *= math.Sqrt(float64(n) * fit.leverage[j])
			}
			j++
		}
	}
}

// floor returns a lower bound on a Gaussian variance. When hardly more rows are complete than there
// are coefficients, a plane through those rows makes the likelihood infinite at variance 0. The bound
// is then a share of what least squares leaves on the filled design, whose Cholesky factor is given.
func (p *Problem) floor(filled, factor []float64, aliased []bool) float64 {
	const share, spareRows = 0.2, 5
	n, d, complete := len(p.Y), len(aliased), 0
	for i := range p.mixtures {
		if p.mixtures[i].Slots == nil {
			complete++
		}
	}
	if complete == n || complete >= 2*d+spareRows {
		return MinDispersion
	}
	explained := make([]float64, d)
	for j := range explained {
		if !aliased[j] {
			explained[j] = linalg.Dot(filled[j*n:(j+1)*n], p.Y)
		}
	}
	linalg.SolveLower(factor, d, explained)
	return max(share*(linalg.Dot(p.Y, p.Y)-linalg.Dot(explained, explained))/float64(n), MinDispersion)
}

// Separation compares an unguarded fit's standard errors with those that its design would give if
// the predictors had no effect. If some coefficient has no finite estimate, it marks all those whose
// Wald statistics are worthless. Otherwise it returns nil.
func (p *Problem) Separation(fit *Fit) []bool {
	if p.Family.Dispersed() {
		return nil
	}
	d := len(fit.Beta)
	unstable, infinite := make([]bool, d), false
	factor, inverse := make([]float64, d*d), make([]float64, d*d)
	for ridge := 1e-13; ; ridge *= 100 {
		copy(factor, fit.information)
		for j := range d {
			factor[j*d+j] += ridge * fit.spreads[j] * fit.spreads[j]
		}
		if linalg.Cholesky(factor, d) || math.IsInf(ridge, 0) {
			break
		}
	}
	linalg.Inverse(inverse, factor, d)
	weight := p.Family.Weight(p.Family.Mean(p.Null().Beta[0], 0))
	for j, beta := range fit.Beta {
		stdError := math.Sqrt(inverse[j*d+j])
		inflation := fit.spreads[j] * stdError / math.Sqrt(fit.leverage[j]/weight)
		walled := math.Abs(beta) > fit.walls[j]
		lost := fit.spreads[j]*stdError > 50 && inflation > 100 || walled && !fit.Converged
		unstable[j] = lost || walled && stdError > fit.walls[j]/2 && inflation > 8
		infinite = infinite || lost
	}
	if !infinite {
		return nil
	}
	return unstable
}
