package pooled

import (
	"cmp"
	"slices"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// candidates lists the fit's predictors and those worth expanding around it.
func (s *Search) candidates(fit *Fit) []int {
	var outside []int
	for v, original := range s.original {
		if _, inside := slices.BinarySearch(fit.Set, original); !inside {
			outside = append(outside, v)
		}
	}
	const leastRoom, mostRoom = 60, 300
	p := s.Problem
	return slices.Concat(fit.Set, p.likeliest(fit, outside, max(min(len(p.Y)/3, mostRoom)/p.Family.Width(), leastRoom)))
}

// likeliest returns as many of some predictors as fill that many columns, by the score statistic of each alone.
func (p *Problem) likeliest(fit *Fit, outside []int, room int) []int {
	const mostTables = 4
	n, width := len(p.Y), p.Family.Width()
	if p.Design.Columns(outside) <= room {
		return outside
	}
	p.load(fit.Set)
	tables := min(p.Design.Tables, mostTables)
	// By column and linear predictor: the sums over tables of the score and of the information.
	scores, information := make([]float64, p.Design.Columns(outside)*width), make([]float64, p.Design.Columns(outside)*width)
	var buffer, weighted []float64
	ones := slices.Repeat([]float64{1}, n)
	for m := range tables {
		residual, curvature := p.solver.Residuals(p.table(m), fit.Theta)
		at := 0
		for _, v := range outside {
			predictor := &p.Design.Predictors[v]
			x := scratch.Resize(&buffer, predictor.Width()*n)
			predictor.Write(x)
			predictor.Patch(x, m)
			for column := range slices.Chunk(x, n) {
				for c := range width {
					weights := curvature[(c*width+c)*n:][:n]
					linalg.AddProducts(1, column, weights, scratch.Zeroed(&weighted, n))
					sum := linalg.Dot(weighted, ones)
					scores[at] += linalg.Dot(column, residual[c*n:])
					information[at] += linalg.Dot(weighted, column)*(1+negligible) - sum*sum/linalg.Dot(weights, ones)
					at++
				}
			}
		}
	}
	evidence, at := make([]float64, len(p.Design.Predictors)), 0
	for _, v := range outside {
		for range p.Design.Predictors[v].Width() * width {
			// Each parameter gives 1 by chance, and is charged more.
			evidence[v] += scores[at]*scores[at]/(float64(tables)*information[at]+1e-300) - 2
			at++
		}
	}
	outside = slices.Clone(outside)
	slices.SortFunc(outside, func(a, b int) int { return cmp.Or(cmp.Compare(evidence[b], evidence[a]), a-b) })
	count := 0
	for ; count < len(outside) && room > 0; count++ {
		room -= p.Design.Predictors[outside[count]].Width()
	}
	return outside[:count]
}
