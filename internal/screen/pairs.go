package screen

import (
	"fmt"
	"iter"
	"strings"

	"gems/engine"
)

// RarelyTogether yields the pairs i < j of columns that are both observed in fewer than least of the rows.
func RarelyTogether(observed []Mask, rows, least int) iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		counts := make([]int, len(observed))
		for j, mask := range observed {
			counts[j] = mask.Count()
			for i := range j {
				// The counts alone clear most pairs.
				if counts[i]+counts[j] < rows+least && mask.Shared(observed[i]) < least && !yield(i, j) {
					return
				}
			}
		}
	}
}

// Pairs gathers pairs of columns for one warning, however many there are.
type Pairs struct {
	count    int
	examples []string
	involved []bool
}

// Add records columns i and j of t.
func (p *Pairs) Add(t engine.Table, i, j int) {
	const mostExamples = 5
	if p.count++; p.count == 1 {
		p.involved = make([]bool, len(t))
	}
	if p.count <= mostExamples {
		p.examples = append(p.examples, fmt.Sprintf("%q and %q", t[i].Name, t[j].Name))
	}
	p.involved[i], p.involved[j] = true, true
}

// Unjudged returns the warning about the pairs, if there are any, which share fewer than least rows.
// The verdict completes "Such a pair".
func (p *Pairs) Unjudged(t engine.Table, least int, verdict string) []engine.Warning {
	if p.count == 0 {
		return nil
	}
	var columns []string
	for j, involved := range p.involved {
		if involved {
			columns = append(columns, t[j].Name)
		}
	}
	list, rarely := strings.Join(p.examples, "; "), ""
	if more := p.count - len(p.examples); more > 0 {
		list += fmt.Sprintf("; and %d more", more)
	}
	if least > 1 {
		rarely = fmt.Sprintf(", or in fewer than %d", least)
	}
	return []engine.Warning{engine.Warningf("unjudged_pair", columns,
		"Some columns are never observed in the same row%s: %s. Such a pair %s.", rarely, list, verdict)}
}
