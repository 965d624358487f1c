package ggm

import (
	"fmt"
	"os"
	"strconv"
)

var debug = os.Getenv("DBG") != ""

func debugf(format string, args ...any) {
	if debug {
		fmt.Fprintf(os.Stderr, format, args...)
	}
}

var knobs = map[string]float64{}

func knob(name string, fallback float64) float64 {
	if v, ok := knobs[name]; ok {
		return v
	}
	v, err := strconv.ParseFloat(os.Getenv(name), 64)
	if err != nil {
		v = fallback
	}
	knobs[name] = v
	return v
}
