//go:build js && wasm

package main

import (
	"context"
	"runtime"
	"runtime/debug"
)

const (
	// slackBytes is the least that is allocated between collections. The collector shares
	// the fit's thread, and by default would interrupt a small fit every 4 MB.
	slackBytes = 16 << 20
	// memoryLimit makes collections more frequent as the heap nears what a tab can be given.
	memoryLimit = 1536 << 20
)

// ballast counts as live heap, which spaces collections out. It is never read or written.
var ballast []byte //nolint:unused // The collector is its one reader.

// tuneCollector makes the ballast only after the first collection, as making it starts one,
// and a small fit should need none. Until then, a higher percentage raises Go's 4 MB minimum.
func tuneCollector() {
	debug.SetMemoryLimit(memoryLimit)
	debug.SetGCPercent(100 * slackBytes / (4 << 20))
	runtime.SetFinalizer(new(*int), func(**int) {
		ballast = make([]byte, slackBytes)
		debug.SetGCPercent(100)
	})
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
