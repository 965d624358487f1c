// Package scratch reuses buffers, since under WebAssembly the collector shares the fit's one thread.
package scratch
