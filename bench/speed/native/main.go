//go:build !js

// Command native times a fit in the native Go build. It reads a task, its options and an
// object of columns as JSON from standard input, repeats the fit for the
// seconds given, and prints the seconds of each run.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"time"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
)

type request struct {
	Task    string
	Seconds float64
	Options json.RawMessage
	Names   []string
	Columns [][]any
}

func column(name string, cells []any) engine.Column {
	c := engine.Column{Name: name, Values: make([]float64, len(cells))}
	for _, cell := range cells {
		if label, ok := cell.(string); ok {
			c.Levels = append(c.Levels, label)
		}
	}
	slices.Sort(c.Levels)
	c.Levels = slices.Compact(c.Levels)
	for i, cell := range cells {
		switch v := cell.(type) {
		case float64:
			c.Values[i] = v
		case string:
			c.Values[i] = float64(slices.Index(c.Levels, v))
		default:
			c.Values[i] = math.NaN()
		}
	}
	return c
}

func timeFit[O, R any](r request, fit func(context.Context, engine.Table, O) (R, error)) error {
	var options O
	if err := json.Unmarshal(r.Options, &options); err != nil {
		return err
	}
	var table engine.Table
	for j, name := range r.Names {
		table = append(table, column(name, r.Columns[j]))
	}
	for begun := time.Now(); time.Since(begun).Seconds() < r.Seconds; {
		start := time.Now()
		if _, err := fit(context.Background(), table, options); err != nil {
			return err
		}
		fmt.Println(time.Since(start).Seconds())
	}
	return nil
}

func main() {
	var r request
	err := json.NewDecoder(os.Stdin).Decode(&r)
	if err == nil && r.Task == "glm" {
		err = timeFit(r, glm.Fit)
	} else if err == nil {
		err = timeFit(r, ggm.Fit)
	}
	if err != nil {
		log.Fatal(err)
	}
}
