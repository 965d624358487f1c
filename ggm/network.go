package ggm

import (
	"cmp"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/community"
	"gems/internal/margin"
	"gems/internal/screen"
)

// Network is a fitted Gaussian graphical model.
type Network struct {
	engine.Summary
	// Options holds every setting used, defaults included.
	Options Options `json:"options"`
	// Nodes are in column order.
	Nodes []Node `json:"nodes"`
	// Edges are in order of falling absolute partial correlation.
	Edges []Edge `json:"edges"`
}

// Node is a variable. With a transform, its figures describe the normal scores or the hidden variable.
type Node struct {
	Name string `json:"name"`
	// Mean and SD are the model's, so they allow for the missing values.
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	// Precision is the diagonal entry of the precision matrix.
	Precision float64 `json:"precision"`
	// Missing counts the holes in the rows used.
	Missing int `json:"missing"`
	Degree  int `json:"degree"`
	// Strength sums the absolute partial correlations of its edges.
	Strength float64 `json:"strength"`
	// ExpectedInfluence sums them with their signs.
	ExpectedInfluence float64 `json:"expectedInfluence"`
	// R2 is the share of its variance that its neighbours explain.
	R2 float64 `json:"r2"`
	// Community numbers, from 1, a group of nodes joined more strongly to each other than to the rest.
	Community int `json:"community,omitempty"`
	// Levels lists the labels of a text column in order. They count as the numbers 1, 2 and so on.
	Levels []string `json:"levels,omitempty"`
	// Values and Thresholds are set by the latent transform only. The column has
	// Values[k] when its hidden variable lies between Thresholds[k-1] and Thresholds[k].
	Values     []float64 `json:"values,omitempty"`
	Thresholds []float64 `json:"thresholds,omitempty"`
	// NormalScores is set by the rank transform only.
	NormalScores *Scores `json:"normalScores,omitempty"`
	// Support describes the values that the column can hold. Results of the first release lack it.
	Support *margin.Support `json:"support,omitempty"`
}

// Edge is a direct relation. Source is the earlier column.
type Edge struct {
	Source string `json:"source"`
	Target string `json:"target"`
	// PartialCorrelation is the correlation given all other variables.
	PartialCorrelation float64 `json:"partialCorrelation"`
	// Precision is the entry of the precision matrix.
	Precision float64 `json:"precision"`
}

// describe sets the nodes and edges in the data's own units. Variable i of the fit is column columnOf[i] of t.
func (net *Network) describe(t engine.Table, columnOf []int, e *solution) {
	net.Nodes, net.Edges = make([]Node, len(t)), make([]Edge, 0, e.K.Size())
	var links []community.Edge
	for i, column := range columnOf {
		scale := e.scale[i]
		node := Node{
			Name: t[column].Name, Mean: e.centre[i] + scale*e.Mean[i], SD: scale * math.Sqrt(e.Variance[i]),
			Precision: e.K.Diag[i] / (scale * scale), Missing: t[column].Missing(), Degree: e.K.Degree(i),
		}
		for a := e.K.Start[i]; a < e.K.Start[i+1]; a++ {
			j, partial := e.K.To[a], e.K.PartialCorrelation(i, a)
			node.Strength += math.Abs(partial)
			node.ExpectedInfluence += partial
			node.R2 = max(0, 1-1/(e.K.Diag[i]*e.Variance[i]))
			if i < j {
				links = append(links, community.Edge{I: i, J: j, Weight: partial})
			}
			if column < columnOf[j] {
				net.Edges = append(net.Edges, Edge{node.Name, t[columnOf[j]].Name, partial, e.K.Off[a] / (scale * e.scale[j])})
			}
		}
		if e.margins != nil {
			node.SD, node.Values, node.Thresholds = 1, e.margins[i].Values, e.margins[i].Cuts
		}
		net.Nodes[column] = node
	}
	for i, group := range community.Find(len(t), links) {
		net.Nodes[columnOf[i]].Community = group
	}
	slices.SortStableFunc(net.Edges, func(a, b Edge) int {
		return cmp.Compare(math.Abs(b.PartialCorrelation), math.Abs(a.PartialCorrelation))
	})
}

// doubts are the warnings that the fitted network itself calls for.
func (net *Network) doubts() []engine.Warning {
	var determined []string
	for _, node := range net.Nodes {
		if node.R2 > 1-1e-6 {
			determined = append(determined, node.Name)
		}
	}
	switch {
	case len(determined) > 0:
		return []engine.Warning{engine.Warningf("redundant_column", determined,
			"The neighbours of %s leave less than a millionth of the variance unexplained. "+
				"Look for a total or a copy among the columns, or for too few shared rows.", screen.List(determined))}
	case len(net.Edges) == 0 && net.Options.Graph == nil && net.Options.Shrink:
		return []engine.Warning{engine.Warningf("empty_selection", nil, "No edge was selected: these data show no direct relation that chance could not give.")}
	case len(net.Edges) == 0 && net.Options.Graph == nil:
		return []engine.Warning{engine.Warningf("empty_selection", nil,
			"No edge was selected: these data show no direct relation strong enough for the criterion %q.", net.Options.Criterion)}
	}
	return nil
}
