//go:build js && wasm

// Command wasm is the WebAssembly module. It gives JavaScript one function,
// gemsCall, and leaves the meaning of a call to package bridge.
package main

import (
	"context"
	"syscall/js"
	"unsafe"

	"gems/engine"
	"gems/wasm/internal/bridge"
)

// version is set by the build to that of package.json, and compared with the script's.
var version string

func main() {
	tuneCollector()
	js.Global().Set("gemsVersion", version)
	js.Global().Set("gemsCall", js.FuncOf(call))
	select {}
}

// call takes a request's JSON, the bytes of its numbers and an optional progress callback,
// which returns false to cancel. It returns the reply's JSON, its bytes, and whether Go panicked.
func call(_ js.Value, args []js.Value) any {
	values := make([]float64, args[1].Length()/8)
	js.CopyBytesToGo(bytesOf(values), args[1])

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var onProgress func(engine.Progress)
	if report := args[2]; report.Truthy() {
		onProgress = func(p engine.Progress) {
			if !report.Invoke(p.Phase, p.Iteration, p.Criterion).Bool() {
				cancel()
			}
		}
	}
	reply := bridge.Handle(&yieldingContext{Context: ctx}, []byte(args[0].String()), values, onProgress)

	bytes := js.Global().Get("Uint8Array").New(8 * len(reply.Values))
	js.CopyBytesToJS(bytes, bytesOf(reply.Values))
	return []any{reply.JSON, bytes, reply.Panicked}
}

// bytesOf views the memory of values, so that a table crosses in one copy.
func bytesOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}
