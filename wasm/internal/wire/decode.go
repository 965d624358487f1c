package wire

import (
	"reflect"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Mode says how the members of an object must match the fields of a struct.
type Mode int

const (
	// Known lets any field be absent, and refuses a member that is no field. It suits options.
	Known Mode = iota
	// Complete passes over a member that is no field, and refuses an absent field unless
	// it is a pointer or a slice, or is tagged omitempty or omitzero. It suits saved results.
	Complete
)

// maxDepth bounds the nesting of values that are passed over.
const maxDepth = 500

// Decode fills what into points at. Only a pointer or a slice may be null.
func Decode(text []byte, into any, mode Mode) error {
	d := decoder{text: string(text), mode: mode, layouts: layouts{}}
	err := d.value(reflect.ValueOf(into).Elem())
	if d.skipSpace(); err == nil && d.text != "" {
		err = syntax()
	}
	if err != nil {
		return err
	}
	return nil
}

type decoder struct {
	// text is what remains to be read.
	text    string
	mode    Mode
	layouts layouts
}

func syntax() *Error { return &Error{Problem: "is not valid JSON"} }

func (d *decoder) value(v reflect.Value) *Error {
	d.skipSpace()
	switch kind := v.Kind(); {
	case v.Type() == reflect.TypeFor[Raw]():
		before := d.text
		err := d.skip(0)
		v.SetBytes([]byte(before[:len(before)-len(d.text)]))
		return err
	case (kind == reflect.Pointer || kind == reflect.Slice) && d.take("null"):
		v.SetZero()
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		return d.list(v)
	case kind == reflect.Struct:
		return d.object(v)
	case kind == reflect.String:
		if !strings.HasPrefix(d.text, `"`) {
			return d.mismatch("text")
		}
		s, err := d.string()
		v.SetString(s)
		return err
	case kind == reflect.Bool:
		if v.SetBool(d.take("true")); !v.Bool() && !d.take("false") {
			return d.mismatch("true or false")
		}
	default:
		return d.number(v)
	}
	return nil
}

func (d *decoder) number(v reflect.Value) *Error {
	word := d.word()
	var err error
	wanted := "a whole number"
	switch v.Kind() {
	case reflect.Int:
		var x int64
		x, err = strconv.ParseInt(word, 10, strconv.IntSize)
		v.SetInt(x)
	case reflect.Uint64:
		var x uint64
		x, err = strconv.ParseUint(word, 10, 64)
		v.SetUint(x)
	default:
		var x float64
		x, err = strconv.ParseFloat(word, 64)
		v.SetFloat(x)
		wanted = "a number"
	}
	if err != nil {
		return d.mismatch(wanted)
	}
	d.text = d.text[len(word):]
	return nil
}

func (d *decoder) list(v reflect.Value) *Error {
	if !d.take("[") {
		return d.mismatch("a list")
	}
	grows := v.Kind() == reflect.Slice
	if grows {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	count := 0
	err := d.items("]", func() *Error {
		if count++; grows {
			v.Grow(1)
			v.SetLen(count)
		} else if count > v.Len() {
			return d.skip(0)
		}
		if err := d.value(v.Index(count - 1)); err != nil {
			return err.within("[" + strconv.Itoa(count-1) + "]")
		}
		return nil
	})
	if err == nil && count != v.Len() {
		return &Error{Problem: "has " + strconv.Itoa(count) + " items, not " + strconv.Itoa(v.Len())}
	}
	return err
}

func (d *decoder) object(v reflect.Value) *Error {
	if !d.take("{") {
		return d.mismatch("an object")
	}
	fields := d.layouts.of(v.Type())
	seen := make([]bool, len(fields))
	err := d.members(func(name string) *Error {
		for k, f := range fields {
			if f.name != name {
				continue
			}
			if seen[k] {
				return &Error{Problem: "stands twice"}
			}
			seen[k] = true
			return d.value(v.FieldByIndex(f.index))
		}
		if d.mode == Known {
			return &Error{Problem: "is unknown"}
		}
		return d.skip(0)
	})
	if err != nil || d.mode == Known {
		return err
	}
	for k, f := range fields {
		if seen[k] || f.omitEmpty || f.omitZero {
			continue
		}
		if kind := v.FieldByIndex(f.index).Kind(); kind != reflect.Pointer && kind != reflect.Slice {
			return &Error{Path: "." + f.name, Problem: "is absent"}
		}
	}
	return nil
}

// skip passes over any value.
func (d *decoder) skip(depth int) *Error {
	switch {
	case depth > maxDepth:
		return &Error{Problem: "is nested too deeply"}
	case d.take("["):
		return d.items("]", func() *Error { return d.skip(depth + 1) })
	case d.take("{"):
		return d.members(func(string) *Error { return d.skip(depth + 1) })
	case d.take("null") || d.take("true") || d.take("false"):
		return nil
	case d.word() != "":
		d.text = d.text[len(d.word()):]
		return nil
	}
	_, err := d.string()
	return err
}

// items calls read for each item, up to the closing bracket.
func (d *decoder) items(closing string, read func() *Error) *Error {
	for first := true; !d.take(closing); first = false {
		if !first && !d.take(",") {
			return syntax()
		}
		if err := read(); err != nil {
			return err
		}
	}
	return nil
}

// members calls read after each name, up to the closing brace.
func (d *decoder) members(read func(name string) *Error) *Error {
	return d.items("}", func() *Error {
		name, err := d.string()
		if err != nil || !d.take(":") {
			return syntax()
		}
		if err := read(name); err != nil {
			return err.within("." + name)
		}
		return nil
	})
}

func (d *decoder) string() (string, *Error) {
	if !d.take(`"`) {
		return "", syntax()
	}
	var unescaped []byte
	for i := 0; i < len(d.text); i++ {
		switch d.text[i] {
		case '"':
			s := d.text[:i]
			if d.text = d.text[i+1:]; unescaped != nil {
				s = string(unescaped) + s
			}
			return s, nil
		case '\\':
			r, size := escape(d.text[i:])
			if size == 0 {
				return "", syntax()
			}
			unescaped = utf8.AppendRune(append(unescaped, d.text[:i]...), r)
			d.text, i = d.text[i+size:], -1
		}
	}
	return "", syntax()
}

// escape reads the escape that s starts with. Its size is 0 if there is none.
func escape(s string) (r rune, size int) {
	if len(s) >= 2 {
		if k := strings.IndexByte(`"\/bfnrt`, s[1]); k >= 0 {
			return rune("\"\\/\b\f\n\r\t"[k]), 2
		}
	}
	if r = codeUnit(s); r < 0 {
		return 0, 0
	}
	if pair := utf16.DecodeRune(r, codeUnit(s[6:])); pair != utf8.RuneError {
		return pair, 12
	}
	return r, 6
}

// codeUnit reads the \uXXXX that s starts with, or gives -1.
func codeUnit(s string) rune {
	if len(s) >= 6 && s[:2] == `\u` {
		if unit, err := strconv.ParseUint(s[2:6], 16, 16); err == nil {
			return rune(unit)
		}
	}
	return -1
}

// word is the run of a number's characters that the text starts with.
func (d *decoder) word() string {
	n := 0
	for ; n < len(d.text); n++ {
		if c := d.text[n]; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			break
		}
	}
	return d.text[:n]
}

// take reads a token if it comes next.
func (d *decoder) take(token string) (found bool) {
	d.skipSpace()
	d.text, found = strings.CutPrefix(d.text, token)
	return found
}

func (d *decoder) skipSpace() {
	for d.text != "" && d.text[0] <= ' ' {
		d.text = d.text[1:]
	}
}

// mismatch reports that the next value is not of the wanted kind.
func (d *decoder) mismatch(wanted string) *Error {
	const quoted = 40
	before := d.text
	if err := d.skip(0); err != nil {
		return err
	}
	found := before[:len(before)-len(d.text)]
	if len(found) > quoted {
		found = found[:quoted] + "..."
	}
	return &Error{Problem: "is " + found + ", not " + wanted}
}
