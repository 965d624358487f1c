package community

import (
	"math"
	"slices"
)

// Edge joins two different nodes. The sign of its weight is ignored, as reversing an item changes nothing else.
type Edge struct {
	I, J   int
	Weight float64
}

// leastGain keeps rounding from moving nodes back and forth. It is relative to the degree that moves.
const leastGain = 1e-10

// Find gives each node's community, numbered from 1 by falling size and then by first node.
// A node with no edges is a community of its own.
func Find(nodes int, edges []Edge) []int {
	p := partition{edges: make([][]Edge, nodes), degree: make([]float64, nodes), label: make([]int, nodes)}
	for _, e := range edges {
		weight := math.Abs(e.Weight)
		for _, end := range [2]Edge{{e.I, e.J, weight}, {e.J, e.I, weight}} {
			p.edges[end.I] = append(p.edges[end.I], end)
			p.degree[end.I] += weight
			p.total += weight
		}
	}
	for i := range p.label {
		p.label[i] = i
	}
	alone := slices.Clone(p.label)
	// Single nodes move again after whole groups have merged, which the plain method omits.
	for p.total > 0 && p.move(alone) {
		for merged := true; merged; {
			merged = p.move(slices.Clone(p.label))
		}
	}
	return p.numbered()
}

// partition is a graph with a label on each node. Labels are below the number of nodes.
type partition struct {
	edges  [][]Edge
	degree []float64
	// total is the sum of the degrees, 2m.
	total float64
	label []int
}

// members lists the nodes that have each label.
func members(labels []int) [][]int {
	lists := make([][]int, len(labels))
	for node, label := range labels {
		lists[label] = append(lists[label], node)
	}
	return lists
}

// move takes each unit, a set of nodes within one community, to the neighbouring community that gains most,
// until none gains. It reports whether any moved.
func (p *partition) move(unitOf []int) (moved bool) {
	volume, link := make([]float64, len(p.label)), make([]float64, len(p.label))
	for node, label := range p.label {
		volume[label] += p.degree[node]
	}
	units := members(unitOf)
	var near []int
	for again := true; again; {
		again = false
		for u, unit := range units {
			if len(unit) == 0 {
				continue
			}
			own, degree := p.label[unit[0]], 0.0
			near = near[:0]
			for _, node := range unit {
				degree += p.degree[node]
				for _, e := range p.edges[node] {
					if unitOf[e.J] != u {
						near = append(near, p.label[e.J])
						link[p.label[e.J]] += e.Weight
					}
				}
			}
			volume[own] -= degree
			best, gain := own, link[own]-degree*volume[own]/p.total
			for _, label := range near {
				if g := link[label] - degree*volume[label]/p.total; g > gain+leastGain*degree {
					best, gain = label, g
				}
			}
			for _, label := range near {
				link[label] = 0
			}
			volume[best] += degree
			for _, node := range unit {
				p.label[node] = best
			}
			if best != own {
				moved, again = true, true
			}
		}
	}
	return moved
}

func (p *partition) numbered() []int {
	nodes, groups := len(p.label), members(p.label)
	var ranks []int
	for _, group := range groups {
		if len(group) > 0 {
			ranks = append(ranks, (nodes-len(group))*nodes+group[0])
		}
	}
	slices.Sort(ranks)
	numbers := make([]int, nodes)
	for k, rank := range ranks {
		for _, node := range groups[p.label[rank%nodes]] {
			numbers[node] = k + 1
		}
	}
	return numbers
}
