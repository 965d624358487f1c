package wire

import (
	"reflect"
	"strings"
)

// Raw is JSON text that [Decode] passes over, to be decoded later.
type Raw []byte

// field is a tagged field of a struct, or of a struct that it embeds.
type field struct {
	// key is the name as it is written before a value.
	name, key string
	index     []int
	// omitEmpty leaves out a zero value or an empty slice, and omitZero only a zero value.
	omitEmpty, omitZero bool
}

// layouts holds the fields of each struct type that one conversion has met.
type layouts map[reflect.Type][]field

func (l layouts) of(t reflect.Type) []field {
	fields, known := l[t]
	if known {
		return fields
	}
	for i := range t.NumField() {
		f := t.Field(i)
		name, option, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch {
		case f.Anonymous && name == "":
			for _, inner := range l.of(f.Type) {
				inner.index = append([]int{i}, inner.index...)
				fields = append(fields, inner)
			}
		case name != "" && name != "-":
			fields = append(fields, field{name, `"` + name + `":`, []int{i}, option == "omitempty", option == "omitzero"})
		}
	}
	l[t] = fields
	return fields
}

// Error is a fault at some place in a value.
type Error struct {
	// Path leads to the place, as in ".nodes[2].mean".
	Path    string
	Problem string
}

func (e *Error) Error() string {
	if e.Path == "" {
		return "the whole " + e.Problem
	}
	return strings.TrimPrefix(e.Path, ".") + " " + e.Problem
}

// within adds an outer step to the path.
func (e *Error) within(step string) *Error {
	e.Path = step + e.Path
	return e
}
