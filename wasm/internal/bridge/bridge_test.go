package bridge

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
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
		{`{"op":"ggm","rows":160,"columns":[{"name":"a","levels":["u"]}]}`, engine.CodeBadData, "its 1 levels"},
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

// requests lists a sound request of each kind.
func requests(t testing.TB) []string {
	network := result(t, `{"op":"ggm",%s}`, numeric)
	ranked := result(t, `{"op":"ggm","options":{"transform":"rank"},%s}`, numeric)
	list := []string{
		`{"op":"ggm","options":{"search":"path","gamma":0.5,"tolerance":0.1,"keep":[["a","y"]]},"required":["a"],` + numeric + "}",
		`{"op":"glm","options":{"response":"c","keep":["a"],"draws":5,"seed":2},` + mixed + "}",
		`{"op":"impute","network":` + ranked + "," + numeric + "}",
	}
	saved := []string{`"network":` + network + "," + numeric}
	for _, response := range []string{"y", "c"} {
		regression := `"regression":` + result(t, `{"op":"glm","options":{"response":%q},%s}`, response, mixed) + "," + mixed
		list, saved = append(list, `{"op":"predict",`+regression+"}"), append(saved, regression)
	}
	for _, fields := range saved {
		fields = `"study":{"kind":"bootstrap","resamples":1},` + fields
		replicate := result(t, `{"op":"resample",%s}`, fields)
		for _, op := range []string{`"impute"`, `"impute","draws":2`, `"resample","seed":3`, `"summarise","replicates":[` + replicate + "]"} {
			list = append(list, `{"op":`+op+","+fields+"}")
		}
	}
	return list
}

// faultIn is empty if the reply is finite, or an error that is no bug of the engine's.
func faultIn(t *testing.T, request string, values []float64) string {
	reply := Handle(t.Context(), []byte(request), values, nil)
	if a := read(t, reply); a.Error != nil && a.Error.Code == codeInternal && !strings.HasPrefix(a.Error.Message, "The request is malformed") {
		return a.Error.Message
	}
	if slices.ContainsFunc(reply.Values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return "a value is not finite"
	}
	return ""
}

// Changed bytes seldom leave valid JSON, so this goes where the fuzzer rarely does.
func TestEachNumberOfEachRequestAtItsExtremes(t *testing.T) {
	numbers := regexp.MustCompile(`[:,\[](-?[0-9][-+.e0-9]*)`)
	for _, request := range requests(t) {
		for _, at := range numbers.FindAllStringSubmatchIndex(request, -1) {
			for _, extreme := range []string{"0", "-1", "5e-324", "1e150", "1.7e308", "-1.7e308"} {
				if fault := faultIn(t, request[:at[2]]+extreme+request[at[3]:], sample()); fault != "" {
					t.Errorf("%.30s with %s%s: %s", request, request[max(0, at[2]-20):at[2]], extreme, fault)
				}
			}
		}
	}
}

// FuzzHandle changes a request and the first numbers of its table.
func FuzzHandle(f *testing.F) {
	for _, request := range requests(f) {
		f.Add(request, []byte("any eight"))
	}
	f.Fuzz(func(t *testing.T, request string, numbers []byte) {
		values := sample()
		for i := range min(len(values), len(numbers)/8) {
			values[i] = math.Float64frombits(binary.LittleEndian.Uint64(numbers[8*i:]))
		}
		if fault := faultIn(t, request, values); fault != "" {
			t.Fatal(fault)
		}
	})
}
