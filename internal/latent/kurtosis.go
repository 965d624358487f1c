package latent

// kurtosis measures how much more the pairs' scores vary than normal rows would make them, as they do when some rows
// are wild or careless. A pair's score is the product of its cells' pulls, and under the model a pull's mean square is
// the cell's information. Each sum has one entry for the squared pulls and one for the informations.
type kurtosis struct{ cells, pairs [2]float64 }

// add takes a row whose open cells have been updated.
func (k *kurtosis) add(w *sweep) {
	var pulls, pullSquares, informations, informationSquares float64
	next := 0
	for j, pull := range w.pull[:w.P] {
		information := 1.0
		if next < len(w.open) && w.open[next] == j {
			information = w.tilts[next].information / w.expected[j]
			next++
		}
		pull *= pull / w.expected[j]
		pulls, pullSquares = pulls+pull, pullSquares+pull*pull
		informations, informationSquares = informations+information, informationSquares+information*information
	}
	k.cells[0] += pulls
	k.cells[1] += informations
	k.pairs[0] += pulls*pulls - pullSquares
	k.pairs[1] += informations*informations - informationSquares
}

// ratio is at least 1. It ignores a misfit that is common to all cells.
func (k *kurtosis) ratio() float64 {
	scale := k.cells[1] / k.cells[0]
	if ratio := scale * scale * k.pairs[0] / k.pairs[1]; ratio > 1 && k.pairs[1] > 0 {
		return ratio
	}
	return 1
}
