package forest

// Maximise is the M-step: the best parameters for the same structure.
func (t *Tally) Maximise() *Forest {
	nodes := make([]Node, len(t.blocks))
	for v, block := range t.blocks {
		nodes[v] = t.d.estimate(v, t.f.Nodes[v].Parent, block)
	}
	return New(nodes)
}

// estimate fits v given its parent from their block of statistics.
func (d *Data) estimate(v, parent int, block []float64) Node {
	node := Node{Levels: d.Levels[v], Parent: parent}
	switch {
	case node.Levels > 0:
		node.Table = make([]float64, len(block))
		for k, count := range block {
			node.Table[k] = count + levelPrior*d.shares[v][k%node.Levels]
		}
		for k := 0; k < len(block); k += node.Levels {
			normalise(node.Table[k : k+node.Levels])
		}
		return node
	case parent == None:
		mean := block[1] / block[0]
		node.Table, node.Variance = []float64{mean}, block[2]/block[0]-mean*mean
	case d.Levels[parent] == 0:
		x, z := block[3]/block[0], block[1]/block[0]
		covariance := block[4]/block[0] - x*z
		node.Slope = covariance / max(block[6]/block[0]-x*x, MinVariance)
		node.Table, node.Variance = []float64{z - node.Slope*x}, block[2]/block[0]-z*z-node.Slope*covariance
	default:
		count, _, within := spreadByLevel(block, numberFeatures, 1, d.Levels[parent])
		node.Table = make([]float64, d.Levels[parent])
		for l := range node.Table {
			row := block[l*numberFeatures:]
			mean := row[1] / (row[0] + meanPrior*max(within/count, MinVariance))
			node.Table[l] = mean
			node.Variance += (row[2] - 2*mean*row[1] + mean*mean*row[0]) / count
		}
	}
	node.Variance = max(node.Variance, MinVariance)
	return node
}

// spreadByLevel returns the count, and the total and within-level sums of squares, of a number
// whose feature k at level l is block[l*levelStep+k*featureStep].
func spreadByLevel(block []float64, levelStep, featureStep, levels int) (count, total, within float64) {
	sum := 0.0
	for l := range levels {
		row := block[l*levelStep:]
		if n, z, zz := row[0], row[featureStep], row[2*featureStep]; n > 0 {
			count, sum, total, within = count+n, sum+z, total+zz, within+zz-z*z/n
		}
	}
	return count, total - sum*sum/count, within
}
