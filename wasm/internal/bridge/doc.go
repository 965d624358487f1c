// Package bridge turns a request from JavaScript into a call of the engine, and its
// outcome into a reply. It is plain Go, so that it is tested and fuzzed natively.
package bridge
