package audit

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// Network is what the checks need of a fitted network.
type Network struct {
	// Table has the nodes' columns, and every row as it was passed.
	Table engine.Table
	// R2 is the share of each node's variance that its neighbours explain.
	R2 []float64
	// Neighbours lists the nodes joined to each.
	Neighbours [][]int
	// Ranked says that the fit used only the order of each column's values.
	Ranked bool
}

// Check returns the warnings that the table calls for.
func (net Network) Check() []engine.Warning {
	heavy, kurtosis := heavyTailed(net.Table)
	var warnings []engine.Warning
	for _, r := range findDerived(net.Table, net.suspects(kurtosis)) {
		warnings = append(warnings, r.warning(net.Table, "In a network that forces strong edges to it, and distorts those among its parts."))
	}
	warnings = append(warnings, repeats(net.Table, "Keep one row for each, such as the first or the mean.")...)
	if !net.Ranked {
		warnings = append(warnings, outlyingInNetwork(net.Table, heavy)...)
	}
	contradictions := contradictory(net.Table)
	if contradictions == nil {
		contradictions = net.unsupported()
	}
	return append(warnings, contradictions...)
}

// suspects lists the nodes that may be derived, the likeliest first. The network explains most of such a node,
// unless it is coarsely rounded, a curve in one neighbour, or spoilt by a gross slip.
func (net Network) suspects(kurtosis []float64) (suspects []int) {
	const most, much, gross = 0.85, 0.6, 10
	for j, c := range net.Table {
		curve := func(k int) bool { return monotone(net.Table[k].Values, c.Values, 0.02) }
		if r2 := net.R2[j]; r2 > most || kurtosis[j] > gross || r2 > much && (isWhole(c.Values) || slices.ContainsFunc(net.Neighbours[j], curve)) {
			suspects = append(suspects, j)
		}
	}
	slices.SortFunc(suspects, falling(net.R2))
	return suspects
}

// isWhole allows halves, as some means are rounded to them.
func isWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(2*v-math.Round(2*v)) > 0 })
}

// Regression is what the checks need of a fitted regression.
type Regression struct {
	// Table has the response and the predictors considered, in the order passed, as [WithResponse] gives them.
	Table    engine.Table
	Response int
	// Selected names the predictors in the model.
	Selected []string
	// Linear says that the response's mean is linear in the predictors, and Clustered that the fit allowed for groups of rows.
	Linear, Clustered bool
}

// Check returns the warnings that the table calls for.
func (fit Regression) Check() []engine.Warning {
	t, response := fit.Table, fit.Table[fit.Response].Name
	var numbers engine.Table
	var first, rest []int
	for j, c := range t {
		switch {
		case c.Categorical():
			continue
		case j == fit.Response:
			first = slices.Insert(first, 0, len(numbers))
		case slices.Contains(fit.Selected, c.Name):
			first = append(first, len(numbers))
		default:
			rest = append(rest, len(numbers))
		}
		numbers = append(numbers, c)
	}

	const leak = "It contains the response, so it predicts it for no real reason."
	var warnings []engine.Warning
	for _, r := range findDerived(numbers, append(first, rest...)) {
		switch names := namesOf(numbers, r.parts); {
		case numbers[r.column].Name == response:
			warnings = append(warnings, engine.Warningf("derived_column", append(names, response),
				"The response %q %s. The fit will only find that formula again. Leave out what it was made from with option exclude.", response, r.describe(numbers)))
		case slices.Contains(names, response):
			warnings = append(warnings, r.warning(numbers, leak))
		case !r.curved: // A square or a ratio beside its parts is a usual way to bend a regression.
			warnings = append(warnings, r.warning(numbers, "Its effect cannot be told from theirs, so the choice among them is arbitrary."))
		}
	}
	for j, c := range t {
		named := slices.ContainsFunc(warnings, func(w engine.Warning) bool { return slices.Contains(w.Columns, c.Name) })
		if fit.Linear && !named && slices.Contains(fit.Selected, c.Name) && bands(c, t[fit.Response].Values) {
			warnings = append(warnings, relation{column: j, parts: []int{fit.Response}, share: 1}.warning(t, leak))
		}
	}
	if !fit.Clustered {
		warnings = append(warnings, repeats(t, "Name a column that identifies them in option cluster, or keep one row for each.")...)
	}
	responseFirst := slices.Clone(t)
	responseFirst[0], responseFirst[fit.Response] = t[fit.Response], t[0]
	return slices.Concat(warnings, outlyingInRegression(responseFirst, fit.Linear), contradictory(numbers))
}

// WithResponse blanks the rows that lack the response, so that the others keep their numbers.
func WithResponse(t engine.Table, response int) engine.Table {
	if t[response].Missing() == 0 {
		return t
	}
	out := slices.Clone(t)
	for j, c := range t {
		out[j].Values = slices.Clone(c.Values)
		for i, y := range t[response].Values {
			if math.IsNaN(y) {
				out[j].Values[i] = y
			}
		}
	}
	return out
}

// Columns returns the named columns of t, which must have them all.
func Columns(t engine.Table, names []string) engine.Table {
	at, out := screen.Positions(t.Names()), make(engine.Table, len(names))
	for j, name := range names {
		out[j] = t[at[name]]
	}
	return out
}
