package bridge

import (
	"context"
	"errors"

	"gems/engine"
	"gems/wasm/internal/wire"
)

// codeInternal marks a failure that the user cannot mend.
const codeInternal = "internal"

// Reply is the answer to a request.
type Reply struct {
	// JSON is {"result": ...} or {"error": {"code": ..., "message": ...}}.
	JSON string
	// Values holds the numbers of a prediction or of imputed tables, column after column.
	Values []float64
	// Panicked says that the engine's state is no longer to be trusted.
	Panicked bool
}

// An operation returns a result to encode, and any numbers that go beside it.
type operation func(context.Context, *request) (result any, values []float64, err error)

// Handle answers one request, given as JSON and the numbers of its table. It never panics.
// onProgress may be nil.
func Handle(ctx context.Context, text []byte, values []float64, onProgress func(engine.Progress)) (reply Reply) {
	defer func() {
		if cause := recover(); cause != nil {
			reply = failure(engine.Errorf(codeInternal, "The engine failed, which is a bug: %v.", cause))
			reply.Panicked = true
		}
	}()
	r, err := decode(text, values)
	if err != nil {
		return failure(err)
	}
	r.onProgress = onProgress
	operate, ok := operations[r.Op]
	if !ok {
		return failure(malformed("there is no operation %q", r.Op))
	}
	result, numbers, err := operate(ctx, r)
	if err != nil {
		return failure(err)
	}
	encoded, err := wire.Encode(result)
	if err != nil {
		return failure(err)
	}
	return Reply{JSON: `{"result":` + string(encoded) + "}", Values: numbers}
}

func failure(err error) Reply {
	known, ok := errors.AsType[*engine.Error](err)
	if !ok {
		known = &engine.Error{Code: codeInternal, Message: "The engine failed, which is a bug: " + err.Error() + "."}
	}
	encoded, _ := wire.Encode(known) // Two strings always encode.
	return Reply{JSON: `{"error":` + string(encoded) + "}"}
}
