package moments

import (
	"math"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Summary describes some columns. A factor has one for each level but the first.
type Summary struct {
	// Values are taken to be no lower than Low and no higher than High.
	Low  []float64 `json:"low"`
	High []float64 `json:"high"`
	Mean []float64 `json:"mean"`
	SD   []float64 `json:"sd"`
	// Correlation holds the entries below the diagonal, row after row.
	Correlation []float64 `json:"correlation"`
}

// Estimate pools some tables of n rows, each given column after column. Columns of one variable share an owner.
// Correlations between variables shrink toward zero, by the ratio of their sampling variance to their size
// (Schäfer and Strimmer 2005).
func Estimate(n, tables int, table func(m int) []float64, low, high []float64, owner []int) Summary {
	size, rows := len(low), float64(n*tables)
	s := Summary{Low: low, High: high, Mean: make([]float64, size), SD: make([]float64, size), Correlation: []float64{}}
	products := make([]float64, size*size)
	var fenced []float64
	for m := range tables {
		x := table(m)
		scratch.Resize(&fenced, len(x))
		for j := range size {
			sum, least, most, out := 0.0, low[j], high[j], fenced[j*n:][:n]
			for i, value := range x[j*n:][:n] {
				if value < least {
					value = least
				} else if value > most {
					value = most
				}
				out[i], sum = value, sum+value
			}
			s.Mean[j] += sum / rows
		}
		linalg.AddGram(products, fenced, size, n)
	}
	var noise, signal float64
	for j := range size {
		s.SD[j] = math.Sqrt(max(products[j*size+j]/rows-s.Mean[j]*s.Mean[j], 1e-12))
		for k := range j {
			r := (products[j*size+k]/rows - s.Mean[j]*s.Mean[k]) / (s.SD[j] * s.SD[k])
			if s.Correlation = append(s.Correlation, r); owner[j] != owner[k] {
				noise, signal = noise+(1-r*r)*(1-r*r)/float64(n), signal+r*r
			}
		}
	}
	// The lower bound keeps the matrix invertible.
	kept, at := 1-min(max(noise/(signal+1e-300), 1e-6), 1), 0
	for j := range size {
		for k := range j {
			if owner[j] != owner[k] {
				s.Correlation[at] *= kept
			}
			at++
		}
	}
	return s
}

// Rescale makes column j describe origin + unit times what it did. The unit must be positive.
func (s Summary) Rescale(j int, origin, unit float64) {
	s.Low[j], s.High[j], s.Mean[j], s.SD[j] = origin+unit*s.Low[j], origin+unit*s.High[j], origin+unit*s.Mean[j], unit*s.SD[j]
}
