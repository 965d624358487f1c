package grouplasso

import (
	"context"
	"math"

	"gems/glm/internal/family"
	"gems/internal/linalg"
)

// Point is the solution at one penalty.
type Point struct {
	Lambda float64
	// Active lists the groups with nonzero coefficients, and Columns counts those coefficients.
	Active  []int
	Columns int
	// Deviance is -2 log-likelihood, up to a constant, at the best dispersion.
	Deviance float64
}

type group struct {
	from, to int
	penalty  float64 // √size, or 0 for a free group
	bound    float64 // on the largest eigenvalue of the group's information
	working  bool
}

// Solver holds a problem and its latest solution.
type Solver struct {
	family    family.Family
	y, x      []float64
	n         int
	groups    []group // the intercept, then the caller's
	tolerance float64

	beta, eta      []float64
	loss           float64   // -loglik/n at a dispersion of 1
	score, weight  []float64 // by row
	weighted, step []float64
}

// New prepares a problem, and overwrites x. Its columns, each as long as y, are the intercept's
// and then group g's from start[g] to start[g+1]. Free groups carry no penalty.
// The gradients of the solutions meet their conditions to about the tolerance.
func New(f family.Family, y, x []float64, start, free []int, tolerance float64) *Solver {
	n := len(y)
	s := &Solver{
		family: f, y: y, x: x, n: n, groups: []group{{to: 1, working: true}}, tolerance: tolerance,
		beta: make([]float64, len(x)/n), eta: make([]float64, n), score: make([]float64, n), weight: make([]float64, n),
		weighted: make([]float64, len(x)), step: make([]float64, len(x)/n),
	}
	for g := range len(start) - 1 {
		rank := s.orthonormalise(start[g], start[g+1])
		s.groups = append(s.groups, group{from: start[g], to: start[g] + rank, penalty: math.Sqrt(float64(rank))})
	}
	for _, g := range free {
		s.groups[g+1].penalty, s.groups[g+1].working = 0, true
	}
	s.beta[0] = f.Link(linalg.Dot(y, s.column(0)) / float64(n))
	s.update()
	return s
}

func (s *Solver) column(j int) []float64 { return s.x[j*s.n : (j+1)*s.n] }

// orthonormalise replaces the columns by a centred basis of mean square 1, and returns its size.
func (s *Solver) orthonormalise(from, to int) (rank int) {
	n := float64(s.n)
	for j := from; j < to; j++ {
		x := s.column(from + rank)
		copy(x, s.column(j))
		before := linalg.Dot(x, x)
		linalg.Axpy(-linalg.Dot(x, s.column(0))/n, s.column(0), x)
		for k := from; k < from+rank; k++ {
			linalg.Axpy(-linalg.Dot(x, s.column(k))/n, s.column(k), x)
		}
		if after := linalg.Dot(x, x); after > 1e-10*before {
			linalg.Scale(math.Sqrt(n/after), x)
			rank++
		}
	}
	return rank
}

// Path solves at penalties that fall by the ratio, from the least that leaves every penalised
// group out, until visit returns false or the penalty is a thousandth of the first.
func (s *Solver) Path(ctx context.Context, ratio float64, visit func(Point) bool) error {
	if err := s.descend(ctx, 0); err != nil {
		return err
	}
	first := 0.0
	for _, g := range s.groups {
		if g.penalty > 0 {
			first = max(first, s.pull(g)/g.penalty)
		}
	}
	first *= 1 + 1e-9
	if !visit(s.point(first)) {
		return nil
	}
	for lambda := first * ratio; lambda > first/1000; lambda *= ratio {
		for s.admit(lambda); ; {
			if err := s.descend(ctx, lambda); err != nil {
				return err
			}
			if !s.admit(lambda) {
				break
			}
		}
		if !visit(s.point(lambda)) {
			break
		}
	}
	return nil
}

func (s *Solver) point(lambda float64) Point {
	n := float64(s.n)
	point := Point{Lambda: lambda, Deviance: 2 * n * s.loss}
	if s.family.Dispersed() {
		point.Deviance = n * math.Log(max(2*s.loss, 1e-300))
	}
	for k, g := range s.groups[1:] {
		if g.penalty == 0 && g.working || s.norm(s.beta, g) > 0 {
			point.Active, point.Columns = append(point.Active, k), point.Columns+g.to-g.from
		}
	}
	return point
}

func (s *Solver) norm(vector []float64, g group) float64 {
	total := 0.0
	for _, value := range vector[g.from:g.to] {
		total += value * value
	}
	return math.Sqrt(total)
}

// pull is the length of the group's gradient.
func (s *Solver) pull(g group) float64 {
	for j := g.from; j < g.to; j++ {
		s.step[j] = linalg.Dot(s.column(j), s.score) / float64(s.n)
	}
	return s.norm(s.step, g)
}

// admit adds to the working set the groups that should not be zero, and reports whether there were any.
func (s *Solver) admit(lambda float64) (found bool) {
	for k := range s.groups {
		if g := &s.groups[k]; !g.working && s.pull(*g) > lambda*g.penalty {
			g.working, found = true, true
		}
	}
	return found
}

// update recomputes the loss and its derivatives from beta.
func (s *Solver) update() {
	clear(s.eta)
	for j, beta := range s.beta {
		if beta != 0 {
			linalg.Axpy(beta, s.column(j), s.eta)
		}
	}
	s.loss = 0
	for i, y := range s.y {
		var logDensity float64
		logDensity, s.score[i], s.weight[i] = s.family.Point(y, s.eta[i], 1)
		s.loss -= logDensity / float64(s.n)
	}
}

func (s *Solver) objective(lambda float64) float64 {
	total := s.loss
	for _, g := range s.groups {
		if g.working {
			total += lambda * g.penalty * s.norm(s.beta, g)
		}
	}
	return total
}

// descend solves on the working set by proximal Newton steps, halved if they overshoot.
func (s *Solver) descend(ctx context.Context, lambda float64) error {
	const mostSteps, mostSweeps, halvings = 50, 200, 40
	previous := make([]float64, len(s.beta))
	for range mostSteps {
		before := s.objective(lambda)
		copy(previous, s.beta)
		s.weigh()
		first := s.sweep(lambda)
		for k, change := 0, first; k < mostSweeps && change > max(s.tolerance, first/20); k++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			change = s.sweep(lambda)
		}
		s.update()
		for k := 0; k < halvings && !(s.objective(lambda) <= before+1e-13*math.Abs(before)); k++ {
			linalg.Axpy(1, previous, s.beta)
			linalg.Scale(0.5, s.beta)
			s.update()
		}
		if !(first > s.tolerance) {
			break
		}
	}
	return ctx.Err()
}

// weigh prepares the quadratic approximation. Gershgorin's theorem bounds each group's curvature.
func (s *Solver) weigh() {
	for k := range s.groups {
		g := &s.groups[k]
		if !g.working {
			continue
		}
		g.bound = 1e-10
		for j := g.from; j < g.to; j++ {
			x, weighted := s.column(j)[:len(s.weight)], s.weighted[j*s.n:][:len(s.weight)]
			for i, weight := range s.weight {
				weighted[i] = weight * x[i]
			}
			sum := 0.0
			for other := g.from; other < g.to; other++ {
				sum += math.Abs(linalg.Dot(weighted, s.column(other)))
			}
			g.bound = max(g.bound, sum/float64(s.n))
		}
	}
}

// sweep takes a shrunken gradient step in each working group, keeping score as the approximation's
// residual. It returns the largest change, in units of the gradient.
func (s *Solver) sweep(lambda float64) (largest float64) {
	for k := range s.groups {
		g := &s.groups[k]
		if !g.working {
			continue
		}
		for j := g.from; j < g.to; j++ {
			s.step[j] = s.beta[j] + linalg.Dot(s.column(j), s.score)/(float64(s.n)*g.bound)
		}
		shrink := 0.0
		if length, threshold := s.norm(s.step, *g), lambda*g.penalty/g.bound; length > threshold {
			shrink = 1 - threshold/length
		}
		for j := g.from; j < g.to; j++ {
			if change := shrink*s.step[j] - s.beta[j]; change != 0 {
				s.beta[j] = shrink * s.step[j]
				linalg.Axpy(-change, s.weighted[j*s.n:(j+1)*s.n], s.score)
				largest = max(largest, math.Abs(change)*g.bound)
			}
		}
	}
	return largest
}
