package wire

import (
	"math"
	"reflect"
	"strconv"
	"unicode/utf8"
)

// Encode returns the JSON of a value. A number that is not finite is an error.
func Encode(value any) ([]byte, error) {
	e := encoder{layouts: layouts{}}
	if err := e.value(reflect.ValueOf(value)); err != nil {
		return nil, err
	}
	return e.text, nil
}

type encoder struct {
	text    []byte
	layouts layouts
}

func (e *encoder) value(v reflect.Value) *Error {
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Slice) && v.IsNil():
		e.text = append(e.text, "null"...)
	case kind == reflect.Pointer:
		return e.value(v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		return e.list(v)
	case kind == reflect.Struct:
		return e.object(v)
	case kind == reflect.String:
		e.string(v.String())
	case kind == reflect.Bool:
		e.text = strconv.AppendBool(e.text, v.Bool())
	case kind == reflect.Int:
		e.text = strconv.AppendInt(e.text, v.Int(), 10)
	case kind == reflect.Uint64:
		e.text = strconv.AppendUint(e.text, v.Uint(), 10)
	case kind == reflect.Float64:
		x := v.Float()
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return &Error{Problem: "is not finite"}
		}
		if x == 0 {
			x = 0 // JSON.stringify drops the sign of -0, and a result must equal its copy.
		}
		e.text = strconv.AppendFloat(e.text, x, 'g', -1, 64)
	default:
		return &Error{Problem: "has the unsupported kind " + kind.String()}
	}
	return nil
}

func (e *encoder) list(v reflect.Value) *Error {
	e.text = append(e.text, '[')
	for i := range v.Len() {
		if i > 0 {
			e.text = append(e.text, ',')
		}
		if err := e.value(v.Index(i)); err != nil {
			return err.within("[" + strconv.Itoa(i) + "]")
		}
	}
	e.text = append(e.text, ']')
	return nil
}

func (e *encoder) object(v reflect.Value) *Error {
	e.text = append(e.text, '{')
	start := len(e.text)
	for _, f := range e.layouts.of(v.Type()) {
		member := v.FieldByIndex(f.index)
		if (f.omitEmpty || f.omitZero) && member.IsZero() || f.omitEmpty && member.Kind() == reflect.Slice && member.Len() == 0 {
			continue
		}
		if len(e.text) > start {
			e.text = append(e.text, ',')
		}
		e.text = append(e.text, f.key...)
		if err := e.value(member); err != nil {
			return err.within("." + f.name)
		}
	}
	e.text = append(e.text, '}')
	return nil
}

func (e *encoder) string(s string) {
	const hex = "0123456789abcdef"
	e.text = append(e.text, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			e.text = append(e.text, '\\', byte(r))
		case r < ' ':
			e.text = append(e.text, '\\', 'u', '0', '0', hex[r>>4], hex[r&15])
		default:
			e.text = utf8.AppendRune(e.text, r)
		}
	}
	e.text = append(e.text, '"')
}
