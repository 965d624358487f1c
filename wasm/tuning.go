//go:build js && wasm

package main

import (
	"context"
	"runtime"
	"runtime/debug"
)

const (
	// ballastBytes counts as live heap, so that a small fit is not interrupted by a
	// collection every 4 MB. The collector shares the fit's thread.
	ballastBytes = 16 << 20
	// memoryLimit makes collections more frequent as the heap nears what a tab can be given.
	memoryLimit = 1536 << 20
)

// ballast is never read or written, so the host need not back it with memory.
var ballast []byte

func tuneCollector() {
	ballast = make([]byte, ballastBytes)
	debug.SetMemoryLimit(memoryLimit)
}

// yieldingContext yields whenever a fit polls it.
//
// A host starts each function in its baseline compiler, and uses the optimised code only from
// the function's next call, so a long loop would never gain. Go yields by unwinding the host's
// stack and calling each function anew where it left off, which moves it to the optimised code.
type yieldingContext struct{ context.Context }

func (c *yieldingContext) Err() error {
	runtime.Gosched()
	return c.Context.Err()
}
