// Command native answers fits as the module does, but in native code and through encoding/json,
// so that a test can compare the two. It reads requests from standard input and prints a result for each.
package main

import (
	"context"
	"encoding/json"
	"log"
	"math"
	"os"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
)

type request struct {
	Names []string
	// Columns has null for a missing value.
	Columns [][]*float64
	// One of these is set.
	GGM *ggm.Options
	GLM *glm.Options
}

func (r request) fit() (any, error) {
	table := make(engine.Table, len(r.Names))
	for j, cells := range r.Columns {
		table[j] = engine.Column{Name: r.Names[j], Values: make([]float64, len(cells))}
		for i, cell := range cells {
			if table[j].Values[i] = math.NaN(); cell != nil {
				table[j].Values[i] = *cell
			}
		}
	}
	if r.GGM != nil {
		return ggm.Fit(context.Background(), table, *r.GGM)
	}
	return glm.Fit(context.Background(), table, *r.GLM)
}

func main() {
	var requests []request
	if err := json.NewDecoder(os.Stdin).Decode(&requests); err != nil {
		log.Fatal(err)
	}
	for _, r := range requests {
		result, err := r.fit()
		if err == nil {
			err = json.NewEncoder(os.Stdout).Encode(result)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}
