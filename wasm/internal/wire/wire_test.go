package wire

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

type Inner struct {
	Seed uint64 `json:"seed"`
	Flag bool   `json:"flag"`
}

type record struct {
	Inner
	Name    string      `json:"name"`
	Count   int         `json:"count"`
	Weight  *float64    `json:"weight"`
	Table   [][]float64 `json:"table"`
	Pairs   [][2]string `json:"pairs,omitempty"`
	Parts   []Inner     `json:"parts,omitzero"`
	Private func()      `json:"-"`
}

const least = `"seed":1,"flag":true,"name":"","count":0`

func TestFaultsAreNamedByPlace(t *testing.T) {
	for _, c := range []struct {
		mode       Mode
		text, want string
	}{
		{Known, `{"nome":1}`, "nome is unknown"},
		{Known, `{"count":1.5}`, "count is 1.5, not a whole number"},
		{Known, `{"seed":-1}`, "seed is -1, not a whole number"},
		{Known, `{"weight":1e999}`, "weight is 1e999, not a number"},
		{Known, `{"table":[[1],[2,null]]}`, "table[1][1] is null, not a number"},
		{Known, `{"pairs":[["a"]]}`, "pairs[0] has 1 items, not 2"},
		{Known, `{"pairs":[["a","b","c"]]}`, "pairs[0] has 3 items, not 2"},
		{Known, `{"parts":[{"flag":"yes"}]}`, `parts[0].flag is "yes", not true or false`},
		{Known, `{"name":"a","name":"b"}`, "name stands twice"},
		{Known, `{"name":"\u12"}`, "name is not valid JSON"},
		{Known, `null`, "the whole is null, not an object"},
		{Known, `{} x`, "the whole is not valid JSON"},
		{Complete, `{"seed":1,"flag":true,"name":""}`, "count is absent"},
		{Complete, `{` + least + `,"parts":[{"seed":1}]}`, "parts[0].flag is absent"},
		{Complete, `{"note":` + strings.Repeat("[", 1e6), "note is nested too deeply"},
	} {
		if err := Decode([]byte(c.text), &record{}, c.mode); err == nil || err.Error() != c.want {
			t.Errorf("%.50s: got %v, want %s", c.text, err, c.want)
		}
	}
	if err := Decode([]byte(`{"note":{"a":[1,null,"]"]},`+least+`}`), &record{}, Complete); err != nil {
		t.Errorf("a complete record with a note: %v", err)
	}
}

func TestEncodeRefusesWhatJSONCannotHold(t *testing.T) {
	if _, err := Encode(record{Table: [][]float64{{1, math.NaN()}}}); err == nil || err.Error() != "table[0][1] is not finite" {
		t.Errorf("got %v", err)
	}
	if text, _ := Encode(math.Copysign(0, -1)); string(text) != "0" {
		t.Errorf("-0 became %s", text)
	}
}

// FuzzAgainstEncodingJSON checks that whatever both packages read, they read alike, and that
// each reads back what the other writes.
func FuzzAgainstEncodingJSON(f *testing.F) {
	f.Add(`{"seed":18446744073709551615,"flag":true,"count":-3,"weight":5e-324,"table":[[],null,[1.7976931348623157e308,0.1]]}`)
	f.Add(` { "name" : "é\"\\\/\b\f\n\r\t\u0000<\ud83d\ude00\ud800x😀" , "pairs" : [ [ "a" , "" ] ] , "parts" : [ ] } `)
	f.Add(`{"weight":null,"parts":[{"seed":2},{"flag":false}],"pairs":[]}`)
	f.Fuzz(func(t *testing.T, text string) {
		_ = Decode([]byte(text), &record{}, Complete) // It must not panic.
		var ours, theirs record
		oursRead := Decode([]byte(text), &ours, Known) == nil
		if json.Unmarshal([]byte(text), &theirs) != nil || !utf8.ValidString(text) {
			return
		}
		if oursRead && !reflect.DeepEqual(ours, theirs) {
			t.Fatalf("read %+v, want %+v", ours, theirs)
		}

		ourText, ourErr := Encode(theirs)
		theirText, theirErr := json.Marshal(theirs)
		if ourErr != nil || theirErr != nil {
			t.Fatal(ourErr, theirErr)
		}
		var ourTree, theirTree any
		if json.Unmarshal(ourText, &ourTree) != nil || json.Unmarshal(theirText, &theirTree) != nil || !reflect.DeepEqual(ourTree, theirTree) {
			t.Fatalf("wrote %s, want %s", ourText, theirText)
		}
		var ourCopy, theirCopy record
		if err := Decode(theirText, &ourCopy, Complete); err != nil || json.Unmarshal(theirText, &theirCopy) != nil || !reflect.DeepEqual(ourCopy, theirCopy) {
			t.Fatalf("read %s as %+v: %v", theirText, ourCopy, err)
		}
	})
}
