package ggm

import (
	"fmt"
	"math"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
)

func damaged(format string, args ...any) error {
	return engine.Errorf(engine.CodeBadResult, "The network is damaged: %s. Fit it again, or pass it as it was saved.", fmt.Sprintf(format, args...))
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// standardPrecision checks a network, which may have come back from JSON, and
// returns the precision matrix of its standardised variables.
func (net *Network) standardPrecision() (graph.Sparse, error) {
	if err := screen.Saved(net.Summary, "ggm"); err != nil {
		return graph.Sparse{}, err
	}
	p := len(net.Nodes)
	if p < 2 || p > maxVariables || net.Edges == nil {
		return graph.Sparse{}, damaged("it has %d nodes and needs 2 to %d, with a list of edges", p, maxVariables)
	}
	at := make(map[string]int, p)
	for i, node := range net.Nodes {
		if _, repeated := at[node.Name]; repeated {
			return graph.Sparse{}, damaged("two nodes are named %q", node.Name)
		}
		at[node.Name] = i
		if !finite(node.Mean) || !(node.SD > 0 && node.Precision > 0) || !finite(node.Precision*node.SD*node.SD) {
			return graph.Sparse{}, damaged("node %q lacks a finite mean, or a positive sd or precision", node.Name)
		}
		if ranked := net.Options.Transform == "rank"; ranked != (node.NormalScores != nil) || ranked && !node.NormalScores.valid() {
			return graph.Sparse{}, damaged("the normalScores of node %q do not fit the transform", node.Name)
		}
		if hidden := net.Options.Transform == "latent"; hidden != (node.Thresholds != nil) || hidden && !node.margin().Valid() {
			return graph.Sparse{}, damaged("the values and thresholds of node %q do not fit the transform", node.Name)
		}
		if node.Levels != nil && len(screen.Positions(node.Levels)) < max(len(node.Levels), 2) {
			return graph.Sparse{}, damaged("node %q lacks two or more distinct levels", node.Name)
		}
	}
	pairs := make([]graph.Pair, len(net.Edges))
	for u, edge := range net.Edges {
		i, hasI := at[edge.Source]
		j, hasJ := at[edge.Target]
		if !hasI || !hasJ || i == j {
			return graph.Sparse{}, damaged("the edge from %q to %q does not join two of its nodes", edge.Source, edge.Target)
		}
		pairs[u] = graph.PairOf(i, j)
	}
	k := graph.NewSparse(graph.New(p, pairs))
	if k.Size() < len(pairs) {
		return graph.Sparse{}, damaged("an edge is listed twice")
	}
	for i, node := range net.Nodes {
		if k.Diag[i] = node.Precision * node.SD * node.SD; k.Degree(i) != node.Degree {
			return graph.Sparse{}, damaged("node %q has degree %d but %d edges", node.Name, node.Degree, k.Degree(i))
		}
	}
	for u, e := range pairs {
		a, edge := k.Arc(e.I, e.J), net.Edges[u]
		k.Off[a] = edge.Precision * net.Nodes[e.I].SD * net.Nodes[e.J].SD
		if k.Off[k.Reverse[a]] = k.Off[a]; !(math.Abs(k.PartialCorrelation(e.I, a)-edge.PartialCorrelation) < 1e-3) {
			return graph.Sparse{}, damaged("the precision and partialCorrelation of the edge from %q to %q disagree", edge.Source, edge.Target)
		}
	}
	if _, ok := new(graph.Factoriser).LogDet(k); !ok {
		return graph.Sparse{}, damaged("its precision matrix is not positive definite")
	}
	return k, nil
}

func (m Scores) valid() bool {
	if len(m.Values) < 2 || len(m.Values) != len(m.Scores) {
		return false
	}
	for k := 1; k < len(m.Values); k++ {
		if rise, climb := m.Values[k]-m.Values[k-1], m.Scores[k]-m.Scores[k-1]; !(rise > 0 && climb > 0) || !finite(rise+climb) {
			return false
		}
	}
	return true
}
