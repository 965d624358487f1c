package ggm

import (
	"cmp"

	"gems/engine"
	"gems/ggm/internal/search"
	"gems/internal/screen"
)

// Options are the settings of [Fit]. The zero value asks for the defaults.
type Options struct {
	engine.Options
	// Search is "refine" (the default), "path" (the paper's graphical-lasso
	// candidates) or "exhaustive" (all graphs, for at most six variables).
	Search string `json:"search"`
	// Method is "gems" (the default), or one of the rivals "missglasso" and "mglasso".
	Method string `json:"method"`
	// Graph, unless nil, lists the pairs of names to fit, with no search.
	Graph [][2]string `json:"graph"`
	// Keep lists pairs that must be edges.
	Keep [][2]string `json:"keep"`
	// Forbid lists pairs that must not be edges.
	Forbid [][2]string `json:"forbid"`
	// Transform is "none" (the default), "rank" to fit the normal scores of each column, or "latent" to take each column
	// as an increasing function of a hidden normal variable. That also admits text with an order or with two levels.
	Transform string `json:"transform"`
	// Shrink pulls the partial correlations toward zero by as much as the data warrant, in place of the criterion's choice.
	Shrink bool `json:"shrink,omitempty"`
	// Scored names text columns to take as the numbers 1, 2 and so on: by their Order, or else by their Levels.
	// A result records them as the Levels of its nodes.
	Scored []string `json:"scored,omitempty"`
	// Required names columns that must be usable: one that is categorical, constant or nearly empty is then an error,
	// where it would be set aside with a warning. A result does not record it.
	Required []string `json:"-"`
}

const (
	defaultGamma         = 0.25
	defaultMaxIterations = 500
)

// defaultTolerance grows with the variables, so that each parameter ends as near its optimum in standard errors.
// Where the likelihood or the penalties are approximate, a thirtieth of a standard error is near enough.
func (o Options) defaultTolerance(p int) float64 {
	if o.dense() {
		return float64(p*p) / 2000
	}
	return float64(p*p) / 1e9
}

// dense reports whether the fit weighs every pair at once.
func (o Options) dense() bool { return o.Shrink || o.Transform == "latent" }

// resolve checks the options and fills in the defaults, but for the tolerance.
func (o Options) resolve() (Options, []engine.Warning, error) {
	o.Search, o.Method, o.Transform = cmp.Or(o.Search, "refine"), cmp.Or(o.Method, "gems"), cmp.Or(o.Transform, "none")
	o.Keep, o.Forbid = append([][2]string{}, o.Keep...), append([][2]string{}, o.Forbid...)
	common, warnings, err := o.Resolve(defaultGamma, defaultMaxIterations, 0)
	o.Options = common
	err = cmp.Or(err,
		screen.Choice("search", o.Search, "refine", "path", "exhaustive"),
		screen.Choice("method", o.Method, "gems", "missglasso", "mglasso"),
		screen.Choice("transform", o.Transform, "none", "rank", "latent"))
	switch {
	case err != nil:
	case o.Graph != nil && len(o.Keep)+len(o.Forbid) > 0:
		err = engine.Errorf(engine.CodeBadOption, "Option graph fixes every edge, so it cannot go with keep or forbid. Use one or the other.")
	case o.Method != "gems" && (o.Graph != nil || len(o.Keep) > 0):
		err = engine.Errorf(engine.CodeBadOption, `Method %q chooses its own edges, so it cannot go with graph or keep. Use method "gems".`, o.Method)
	case o.dense() && (o.Method != "gems" || o.Search != "refine" && o.Graph == nil):
		err = engine.Errorf(engine.CodeBadOption, `Options shrink and transform "latent" have a search of their own, so they cannot go with method %q and search %q. `+
			"Leave method and search out.", o.Method, o.Search)
	case o.Shrink && (o.Criterion != "ebic" || *o.Gamma != defaultGamma):
		warnings = append(warnings, engine.Warningf("unused_option", nil,
			"With shrink, the data set the price of an edge. Options criterion and gamma change only the criterion that is reported."))
	case o.Search != "refine" && (o.Method != "gems" || o.Graph != nil):
		warnings = append(warnings, engine.Warningf("unused_option", nil,
			`Option search (%q) has no effect with a given graph or a method other than "gems".`, o.Search))
	}
	return o, warnings, err
}

// way names the search that resolved options ask for.
func (o Options) way() string {
	switch {
	case o.Graph != nil:
		return search.Given
	case o.Method != "gems":
		return o.Method
	}
	return o.Search
}
