package forest

import (
	"gems/glm/internal/fast"
	"gems/glm/internal/scratch"
)

// dependence returns the deviance of independence for a pair, which is twice its count times
// its mutual information, and the count. Since ln x ≤ x - 1, most pairs are seen to fall short
// of the price without a logarithm. Those get 0.
func dependence(b block, rows, cols int, price float64, buffer *[]float64) (deviance, count float64) {
	if rows == 0 && cols > 0 {
		b, rows, cols = block{b.values, b.colStep, b.rowStep}, cols, rows
	}
	if cols > 0 {
		return tableDependence(b, scratch.Zeroed(buffer, rows+cols), rows, price)
	}
	var total, residual float64
	if rows > 0 {
		count, total, residual = spreadByLevel(b.values, b.rowStep, b.colStep, rows)
	} else {
		count = b.at(0, 0)
		x, z := b.at(1, 0), b.at(0, 1)
		spread, cross := b.at(2, 0)-x*x/count, b.at(1, 1)-x*z/count
		if !(spread > MinVariance*count) {
			return 0, count
		}
		total = b.at(0, 2) - z*z/count
		residual = total - cross*cross/spread
	}
	// A handful of rows can fit perfectly by chance.
	const spareRows = 4
	if count < float64(max(rows, 2)+spareRows) || !(total > MinVariance*count) {
		return 0, count
	}
	if residual < MinVariance*count {
		residual = MinVariance * count
	}
	if count*(total-residual) <= price*residual {
		return 0, count
	}
	return count * fast.Log(total/residual), count
}

// tableDependence is that of two factors. Margins is zeroed space for the sums of the rows, then of the columns.
func tableDependence(b block, margins []float64, rows int, price float64) (deviance, count float64) {
	byRow, byColumn := margins[:rows], margins[rows:]
	for r := range byRow {
		for c := range byColumn {
			byRow[r], byColumn[c] = byRow[r]+b.at(r, c), byColumn[c]+b.at(r, c)
		}
		count += byRow[r]
	}
	bound := -1.0 // becomes Pearson's statistic over the count
	for r, rowSum := range byRow {
		for c, columnSum := range byColumn {
			if value := b.at(r, c); value > 0 {
				bound += value / rowSum * value / columnSum
			}
		}
	}
	if 2*count*bound <= price {
		return 0, count
	}
	for r := range byRow {
		for c := range byColumn {
			deviance += xLogX(b.at(r, c))
		}
	}
	for _, sum := range margins {
		deviance -= xLogX(sum)
	}
	return 2 * (deviance + xLogX(count)), count
}

func xLogX(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return x * fast.Log(x)
}
