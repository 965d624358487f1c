package chain

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gems/glm/internal/scratch"
	"gems/internal/graph"
	"gems/internal/linalg"
)

const (
	// An equation takes at most mostColumns of the other predictors' columns, and a guide mostGuideColumns.
	mostColumns, mostGuideColumns = 48, 400
	// chanceColumns is about how many unrelated columns an equation lets in.
	chanceColumns = 24
)

// chooseColumns sets up the equations. Each takes the predictors that are most clearly related to its own:
// all of them in a narrow table.
func (c *chain) chooseColumns(ctx context.Context) error {
	total := len(c.z)/c.n - c.fixed
	least := 2 * math.Log(float64(total)/chanceColumns)
	evidence := make([]float64, len(c.variables))
	for k, v := range c.variables {
		evidence[k] = v.relevance
	}
	c.guides = make([]regression, c.responses)
	for r := range c.guides {
		c.guides[r] = newRegression(c.strongest([]int{0}, evidence, 0, min(mostGuideColumns, c.n/2)), 1)
	}

	squares := make([]float64, total)
	for j := range squares {
		squares[j] = linalg.Dot(c.column(c.fixed+j), c.column(c.fixed+j))
	}
	for k := range c.variables {
		v := &c.variables[k]
		if len(v.Holes) == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		// The holes are still zeros. Were they independent, n r² of the padded columns would be χ² for an unrelated pair.
		products := scratch.Resize(&c.a, v.width*total)
		linalg.MulT(products, c.z[v.first*c.n:], c.z[c.fixed*c.n:], v.width, total, c.n)
		for other, u := range c.variables {
			evidence[other] = 0
			for a := range v.width {
				for b := u.first - c.fixed; b < u.first-c.fixed+u.width; b++ {
					r := products[a*total+b]
					evidence[other] = max(evidence[other], float64(c.n)*r*r/(squares[v.first-c.fixed+a]*squares[b]))
				}
			}
		}
		evidence[k] = math.Inf(-1)
		columns := c.strongest(graph.UpTo(c.fixed), evidence, least, mostColumns)
		for range v.width {
			v.equations = append(v.equations, newRegression(columns, c.fixed))
		}
	}
	return nil
}

// strongest appends the columns of the variables with the most evidence, if that is least or more, up to room columns.
func (c *chain) strongest(columns []int, evidence []float64, least float64, room int) []int {
	var order []int
	for k, value := range evidence {
		if value >= least {
			order = append(order, k)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(float32(evidence[b]), float32(evidence[a])), a-b) })
	columns = slices.Clone(columns)
	for _, k := range order {
		if v := &c.variables[k]; v.width <= room {
			room -= v.width
			for j := range v.width {
				columns = append(columns, v.first+j)
			}
		}
	}
	return columns
}
