package bridge

import (
	"gems/engine"
	"gems/resample"
	"gems/wasm/internal/wire"
)

// request is the JSON part of a call. The table's numbers come beside it, column after column.
type request struct {
	Op      string   `json:"op"`
	Rows    int      `json:"rows"`
	Columns []header `json:"columns"`

	// Options and Required are for a fit.
	Options  wire.Raw `json:"options"`
	Required []string `json:"required"`

	// The others use a saved result: a Network or a Regression.
	Network    wire.Raw             `json:"network"`
	Regression wire.Raw             `json:"regression"`
	Draws      int                  `json:"draws"`
	Refit      bool                 `json:"refit"`
	Seed       uint64               `json:"seed"`
	Study      design               `json:"study"`
	Resample   int                  `json:"resample"`
	Replicates []resample.Replicate `json:"replicates"`

	table      engine.Table
	onProgress func(engine.Progress)
}

// header is a column without its values.
type header struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels"`
	Order  []string `json:"order,omitempty"`
}

// decode reads a request. Its table shares the memory of values, and is checked by the operation.
func decode(text []byte, values []float64) (*request, error) {
	var r request
	if err := wire.Decode(text, &r, wire.Known); err != nil {
		return nil, malformed("%v", err)
	}
	// Rows is bounded first, so that the product cannot overflow.
	if r.Rows < 0 || r.Rows > len(values) || r.Rows*len(r.Columns) != len(values) {
		return nil, malformed("%d values came for %d rows and %d columns", len(values), r.Rows, len(r.Columns))
	}
	r.table = make(engine.Table, len(r.Columns))
	for j, h := range r.Columns {
		r.table[j] = engine.Column{Name: h.Name, Levels: h.Levels, Order: h.Order, Values: values[j*r.Rows : (j+1)*r.Rows : (j+1)*r.Rows]}
	}
	return &r, nil
}

// malformed is the error for a request that the package's own script would never send.
func malformed(format string, args ...any) error {
	return engine.Errorf(codeInternal, "The request is malformed, which is a bug: "+format+".", args...)
}

// readOptions fills the options of a fit.
func (r *request) readOptions(into any) error {
	if len(r.Options) == 0 {
		return nil
	}
	if err := wire.Decode(r.Options, into, wire.Known); err != nil {
		return engine.Errorf(engine.CodeBadOption, "The options could not be read: %s.", err)
	}
	return nil
}

// readSaved reads a result. It lets unknown fields pass, as users annotate results and later versions add to them.
func readSaved[Result any](text wire.Raw) (*Result, error) {
	var result Result
	if err := wire.Decode(text, &result, wire.Complete); err != nil {
		return nil, engine.Errorf(engine.CodeBadResult,
			"The result is damaged: %s. Use an unchanged copy, or fit again.", err)
	}
	return &result, nil
}
