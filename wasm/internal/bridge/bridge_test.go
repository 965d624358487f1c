package bridge

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gems/engine"
)

const sampleRows = 40

// The headers of sample's table.
const (
	numeric = `"rows":40,"columns":[{"name":"a"},{"name":"b"},{"name":"c"},{"name":"y"}]`
	mixed   = `"rows":40,"columns":[{"name":"a"},{"name":"b"},{"name":"c","levels":["u","v"]},{"name":"y"}]`
)

// sample is a table of four related columns with holes. The third is 0 or 1.
func sample() []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, 4*sampleRows)
	for i := range sampleRows {
		a, c := random.NormFloat64(), float64(i%2)
		for j, v := range []float64{a, a + random.NormFloat64(), c, 2*a + 3*c + random.NormFloat64()} {
			if random.IntN(10) == 0 {
				v = math.NaN()
			}
			values[j*sampleRows+i] = v
		}
	}
	return values
}

type answer struct {
	Result json.RawMessage
	Error  *engine.Error
}

func read(t testing.TB, reply Reply) (a answer) {
	t.Helper()
	if err := json.Unmarshal([]byte(reply.JSON), &a); err != nil || (a.Result == nil) == (a.Error == nil) {
		t.Fatalf("reply %s is neither a result nor an error: %v", reply.JSON, err)
	}
	return a
}

// result answers a request about sample's table that must succeed.
func result(t testing.TB, format string, args ...any) string {
	t.Helper()
	a := read(t, Handle(t.Context(), fmt.Appendf(nil, format, args...), sample(), nil))
	if a.Error != nil {
		t.Fatal(a.Error)
	}
	return string(a.Result)
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ request, code, says string }{
		{`{`, codeInternal, "malformed"},
		{`{"op":"ggm","extra":1,` + numeric + `}`, codeInternal, "extra"},
		{`{"op":"pca",` + numeric + `}`, codeInternal, `"pca"`},
		{`{"op":"ggm","rows":39,"columns":[{},{},{},{}]}`, codeInternal, "160 values came for 39 rows"},
		{`{"op":"ggm","rows":4611686018427387944,"columns":[{},{},{},{}]}`, codeInternal, "160 values"}, // 4 × rows overflows to 160
		{`{"op":"ggm","rows":160,"columns":[{"name":"a","levels":["u"]}]}`, codeInternal, "no level"},
		{`{"op":"impute","draws":-1,` + numeric + `}`, codeInternal, "draws"},
		{`{"op":"ggm","options":{"gama":1},` + numeric + `}`, engine.CodeBadOption, "gama"},
		{`{"op":"ggm","options":{"gamma":"1"},` + numeric + `}`, engine.CodeBadOption, `gamma is "1", not a number`},
		{`{"op":"impute","network":{"edges":7},` + numeric + `}`, engine.CodeBadResult, "edges is 7, not a list"},
		{`{"op":"predict",` + numeric + `}`, engine.CodeBadResult, "damaged"},
	} {
		a := read(t, Handle(t.Context(), []byte(c.request), sample(), nil))
		if a.Error == nil || a.Error.Code != c.code || !strings.Contains(a.Error.Message, c.says) {
			t.Errorf("%s: got %+v, want %s saying %q", c.request, a.Error, c.code, c.says)
		}
	}
}

func TestPanicBecomesAnError(t *testing.T) {
	request := []byte(`{"op":"ggm",` + numeric + `}`)
	reply := Handle(t.Context(), request, sample(), func(engine.Progress) { panic("boom") })
	if a := read(t, reply); !reply.Panicked || a.Error.Code != codeInternal || !strings.Contains(a.Error.Message, "boom") {
		t.Errorf("got %s, panicked %v", reply.JSON, reply.Panicked)
	}
}

func TestCancellingEndsAFit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reply := Handle(ctx, []byte(`{"op":"ggm",`+numeric+`}`), sample(), func(engine.Progress) { cancel() })
	if a := read(t, reply); a.Error == nil || reply.Panicked {
		t.Errorf("got %s", reply.JSON)
	}
}

// FuzzHandle changes a request of each kind and the first numbers of its table. Whatever comes, the reply
// is finite, or an error that is no bug of the engine's. What it has found is in testdata/fuzz.
func FuzzHandle(f *testing.F) {
	network := result(f, `{"op":"ggm",%s}`, numeric)
	regression := result(f, `{"op":"glm","options":{"response":"y"},%s}`, mixed)
	for _, fields := range []string{
		`"op":"ggm","options":{"search":"path","keep":[["a","y"]],"transform":"rank"},"required":["a"],` + numeric,
		`"op":"glm","options":{"response":"c","keep":["a"],"draws":5},` + mixed,
		`"op":"predict","regression":` + regression + "," + mixed,
	} {
		f.Add("{"+fields+"}", []byte{})
	}
	for _, saved := range []string{`"network":` + network + "," + numeric, `"regression":` + regression + "," + mixed} {
		replicate := result(f, `{"op":"resample",%s}`, saved)
		for _, op := range []string{`"impute"`, `"impute","draws":2`, `"resample","seed":3`, `"summarise","replicates":[` + replicate + "]"} {
			f.Add(`{"op":`+op+","+saved+"}", []byte("any eight"))
		}
	}
	f.Fuzz(func(t *testing.T, request string, numbers []byte) {
		values := sample()
		for i := range min(len(values), len(numbers)/8) {
			values[i] = math.Float64frombits(binary.LittleEndian.Uint64(numbers[8*i:]))
		}
		reply := Handle(t.Context(), []byte(request), values, nil)
		if a := read(t, reply); a.Error != nil && a.Error.Code == codeInternal && !strings.HasPrefix(a.Error.Message, "The request is malformed") {
			t.Fatal(a.Error)
		}
		for i, v := range reply.Values {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				t.Fatalf("value %d is %v", i, v)
			}
		}
	})
}
