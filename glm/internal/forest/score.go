package forest

// The parameters of a node, for standard errors. A factor has, for each row of its table, the
// log odds of each later level against the first. A number has its intercepts, then its slope if
// its parent is a number, then its log variance.

// Parameters counts the free parameters of node v.
func (f *Forest) Parameters(v int) int {
	node := &f.Nodes[v]
	switch {
	case node.Levels > 0:
		return len(node.Table) / node.Levels * (node.Levels - 1)
	case f.underNumber(v):
		return 3
	}
	return len(node.Table) + 1
}

// Score writes the derivatives of the log density of v in a complete row to out[0], out[step], ...
// It skips those that are zero.
func (f *Forest) Score(v int, values, out []float64, step int) {
	node, row := &f.Nodes[v], f.tableRow(v, values)
	if node.Levels > 0 {
		out = out[row*(node.Levels-1)*step:]
		for l, probability := range node.Table[row*node.Levels+1 : (row+1)*node.Levels] {
			out[l*step] = -probability
		}
		if level := int(values[v]); level > 0 {
			out[(level-1)*step]++
		}
		return
	}
	residual, next := values[v]-f.expected(v, values), len(node.Table)
	out[row*step] = residual / node.Variance
	if f.underNumber(v) {
		out[step] = values[node.Parent] * residual / node.Variance
		next++
	}
	out[next*step] = 0.5 * (residual*residual/node.Variance - 1)
}

// Information writes the complete-data information of node v at its estimate, with that of the
// smoothing prior, into the top left corner of a matrix whose rows are stride apart.
func (t *Tally) Information(v int, out []float64, stride int) {
	node, block := &t.f.Nodes[v], t.blocks[v]
	if node.Levels > 0 {
		free := node.Levels - 1
		for row := range len(block) / node.Levels {
			count := levelPrior
			for _, value := range block[row*node.Levels:][:node.Levels] {
				count += value
			}
			probabilities, corner := node.Table[row*node.Levels+1:][:free], out[row*free*(stride+1):]
			for a, first := range probabilities {
				for b, second := range probabilities {
					corner[a*stride+b] = -count * first * second
				}
				corner[a*stride+a] += count * first
			}
		}
		return
	}
	if t.f.underNumber(v) {
		out[0], out[stride+1] = block[0]/node.Variance, block[6]/node.Variance
		out[1], out[stride] = block[3]/node.Variance, block[3]/node.Variance
	} else {
		for l := range node.Table {
			if out[l*(stride+1)] = block[l*numberFeatures] / node.Variance; node.Parent != None {
				out[l*(stride+1)] += meanPrior
			}
		}
	}
	out[(t.f.Parameters(v)-1)*(stride+1)] = float64(t.d.Rows) / 2
}
