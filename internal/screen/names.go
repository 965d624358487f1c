package screen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gems/engine"
)

// Find returns the position of the column that an option names.
func Find(t engine.Table, option, name string) (int, error) {
	for j, c := range t {
		if c.Name == name {
			return j, nil
		}
	}
	return 0, engine.Errorf(engine.CodeUnknownColumn, "Option %s names %q, which is not among the columns.%s", option, name, suggest(name, t.Names()))
}

// Known refuses an option that names a column that the table lacks.
func Known(t engine.Table, option string, names []string) error {
	if len(names) == 0 {
		return nil
	}
	at := Positions(t.Names())
	for _, name := range names {
		if _, ok := at[name]; !ok {
			_, err := Find(t, option, name)
			return err
		}
	}
	return nil
}

// Positions maps each name to its place.
func Positions(names []string) map[string]int {
	at := make(map[string]int, len(names))
	for j, name := range names {
		at[name] = j
	}
	return at
}

// Choice refuses a value that is not among those allowed.
func Choice(option, value string, allowed ...string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return engine.Errorf(engine.CodeBadOption, "Option %s is %q. Use one of %s.%s", option, value, List(allowed), suggest(value, allowed))
}

// List quotes names for a message, and shortens a long list.
func List(names []string) string {
	const most = 8
	quoted := make([]string, 0, most)
	for _, name := range names[:min(most, len(names))] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

func suggest(name string, candidates []string) string {
	fold := func(s string) []rune {
		runes := []rune(strings.ToLower(s))
		return runes[:min(len(runes), 100)]
	}
	wanted := fold(name)
	best, limit := "", max(3, len(wanted)/2+1)
	for _, candidate := range candidates {
		if d := editDistance(wanted, fold(candidate)); d < limit {
			best, limit = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" Did you mean %q?", best)
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
