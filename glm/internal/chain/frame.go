package chain

import (
	"cmp"
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// variable is a predictor as the chain sees it.
type variable struct {
	*design.Predictor
	// categories lists the levels of a factor, or the values of a number that has only two, commonest first.
	categories []float64
	// values holds by row an index into categories, or else the number less center, over scale.
	values        []float64
	center, scale float64
	// compressed says that the number is wild, and that asinh stands for it: linear in the bulk, logarithmic beyond.
	compressed bool
	// It has width columns from first on. For categories, they mark each but the commonest, less its share.
	first, width int
	shares       []float64
	// relevance is the square of its correlation with the response, times the rows that have it.
	relevance float64

	// The equations learn from the rows seen, and fill those wanted. Each row in copies takes another's value.
	seen, wanted []int
	copies       []copied
	equations    []regression
	// shared says that all the rows of a cluster have one value.
	shared bool
}

// categoryStep is the distance between categories in their columns. It gives an even split the variance of a number.
const categoryStep = 2

// owns reports whether column j is one of its own.
func (v *variable) owns(j int) bool { return j >= v.first && j < v.first+v.width }

type copied struct{ to, from int }

// frame is the table in the chain's own order and coding.
type frame struct {
	n int
	// z holds the columns: the intercept, the responses, the offset and the responses' means in a cluster if there are such, the guides' predictions,
	// two that describe a row's cluster if there are clusters, and from fixed on the predictors'.
	z                 []float64
	responses         int
	firstGuide, fixed int
	variables         []variable
	classes, clusters []int
	// place gives the position here of each of the design's rows.
	place, everyRow []int
}

func (f *frame) column(j int) []float64 { return f.z[j*f.n:][:f.n] }

// change replaces each value by its image.
func change(values []float64, image func(float64) float64) {
	for i, value := range values {
		values[i] = image(value)
	}
}

// standardise standardises a column, in place. A constant one becomes 0.
func standardise(values []float64) (center, scale float64) {
	center, scale, _ = screen.Moments(values)
	for i, value := range values {
		values[i] = (value - center) / cmp.Or(scale, 1)
	}
	return center, scale
}

func newFrame(d *design.Design, known Known) *frame {
	n := d.Rows
	f := &frame{n: n, responses: len(known.Responses), everyRow: graph.UpTo(n)}
	var given [][]float64
	for _, values := range slices.Concat(known.Responses, [][]float64{known.Offset}, clusterMeans(known)) {
		if values == nil {
			continue
		}
		if values = slices.Clone(values); !known.Linear {
			change(values, design.BulkOf(values).Fenced)
		}
		standardise(values)
		given = append(given, values)
	}
	variables := make([]variable, len(d.Predictors))
	for v := range variables {
		variables[v] = newVariable(&d.Predictors[v], given[0], known)
	}
	order := graph.UpTo(len(variables))
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(len(variables[a].Holes)-len(variables[b].Holes), cmp.Compare(float32(variables[b].relevance), float32(variables[a].relevance)), a-b)
	})
	f.firstGuide = 1 + len(given)
	if f.fixed = f.firstGuide + f.responses; known.Clusters != nil {
		f.fixed += clusterColumns
	}
	columns := f.fixed
	for _, v := range order {
		variables[v].first = columns
		f.variables, columns = append(f.variables, variables[v]), columns+variables[v].width
	}

	rows := f.orderRows(given)
	d.Order, f.place, f.z = rows, make([]int, n), make([]float64, columns*n)
	for at, i := range rows {
		f.place[i], f.z[at] = at, 1
		if known.Classes != nil {
			f.classes = append(f.classes, known.Classes[i])
		}
		if known.Clusters != nil {
			f.clusters = append(f.clusters, known.Clusters[i])
		}
	}
	for j, values := range given {
		linalg.Gather(f.column(1+j), values, rows)
	}
	for k := range f.variables {
		v := &f.variables[k]
		values := make([]float64, n)
		linalg.Gather(values, v.values, rows)
		v.values = values
		for i, value := range values {
			if math.IsNaN(value) {
				v.wanted = append(v.wanted, i)
				continue
			}
			if f.set(v, i, value); len(v.Holes) > 0 {
				v.seen = append(v.seen, i)
			}
		}
		f.findShared(v)
	}
	return f
}

func newVariable(p *design.Predictor, response []float64, known Known) variable {
	v := variable{Predictor: p, values: slices.Clone(p.Values), width: 1}
	v.findCategories()
	if v.categories == nil {
		if v.compressed = known.Counts == nil && !known.Linear && design.Wild(p.Values, p.Bulk); v.compressed {
			change(v.values, math.Asinh)
		} else if !known.Linear {
			change(v.values, p.Bulk.Fenced)
		}
		v.center, v.scale = standardise(v.values)
	}
	sum, seen := 0.0, float64(len(v.values)-len(p.Holes))
	for i, value := range v.values {
		switch {
		case math.IsNaN(value):
		case v.categories == nil:
			sum += value * response[i]
		default:
			sum += (min(value, 1) - 1 + v.shares[0]) / math.Sqrt(v.shares[0]*(1-v.shares[0])) * response[i]
		}
	}
	if v.relevance = sum * sum / seen; sum < 0 && v.categories == nil {
		v.scale = -v.scale
		linalg.Scale(-1, v.values)
	}
	return v
}

// decoded is the design's value for one of v.values.
func (v *variable) decoded(value float64) float64 {
	switch {
	case v.categories != nil:
		return v.categories[int(value)]
	case v.compressed:
		return v.Bulk.Fenced(math.Sinh(v.center + v.scale*value))
	}
	return v.center + v.scale*value
}

// findCategories recodes a factor, or a number with two values.
func (v *variable) findCategories() {
	var values, counts []float64
	for i, value := range v.values {
		if math.IsNaN(value) {
			continue
		}
		at := slices.Index(values, value)
		if at < 0 {
			if at = len(values); v.Levels == 0 && at == 2 {
				copy(v.values, v.Values[:i])
				return
			}
			values, counts = append(values, value), append(counts, 0)
		}
		v.values[i] = float64(at)
		counts[at]++
	}
	order, rank := graph.UpTo(len(values)), make([]float64, len(values))
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(values[a], values[b]))
	})
	for k, at := range order {
		rank[at] = float64(k)
		v.categories, v.shares = append(v.categories, values[at]), append(v.shares, counts[at]/float64(len(v.values)-len(v.Holes)))
	}
	for i, at := range v.values {
		if !math.IsNaN(at) {
			v.values[i] = rank[int(at)]
		}
	}
	v.width = len(values) - 1
}

// orderRows sorts the rows by an arbitrary combination of their values. Only equal rows tie.
func (f *frame) orderRows(given [][]float64) []int {
	keys, rows := make([]float64, f.n), graph.UpTo(f.n)
	for j, values := range given {
		linalg.Axpy(math.Sqrt(float64(j)+math.E), values, keys)
	}
	for k, v := range f.variables {
		weight := math.Sqrt(float64(k) + math.Pi)
		for i, value := range v.values {
			if math.IsNaN(value) {
				value = -math.Phi
			}
			keys[i] += weight * value
		}
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
	return rows
}

// set gives row i of v a value.
func (f *frame) set(v *variable, i int, value float64) {
	if v.values[i] = value; v.categories == nil {
		f.z[v.first*f.n+i] = value
		return
	}
	for k, share := range v.shares[1:] {
		if int(value) == k+1 {
			share--
		}
		f.z[(v.first+k)*f.n+i] = -categoryStep * share
	}
}
