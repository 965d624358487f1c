// Package rewrite_test holds the shapes of control flow that the rewriting must keep.
// build.sh runs it as rewritten WebAssembly; natively, it checks the expected answers.
package rewrite_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// deepen returns 1, having grown the stack, which resumes every caller in the middle.
func deepen(levels int) int {
	var pad [64]int
	if levels == 0 {
		return 1
	}
	pad[levels%64] = deepen(levels - 1)
	return pad[levels%64]
}

func TestResumingInsideNestedLoops(t *testing.T) {
	const n = 12
	sum := 0
	for i := range n {
	rows:
		for j := range n {
			for k := range n {
				switch {
				case k > j:
					continue rows
				case j > i:
					break rows
				case k%2 == 0:
					runtime.Gosched()
					sum++
				default:
					sum += deepen(100 * i)
				}
			}
		}
	}
	if want := n * (n + 1) * (n + 2) / 6; sum != want {
		t.Errorf("counted %d triples k <= j <= i, want %d", sum, want)
	}
}

// twoEntrances is a loop that has no single top.
//
//go:noinline
func twoEntrances(n int) (code int) {
	if n%2 == 1 {
		goto odd
	}
even:
	if code, n = 10*code+2, n-1; n <= 0 {
		return code
	}
odd:
	if code, n = 10*code+1, n-1; n > 0 {
		goto even
	}
	return code
}

func TestALoopWithTwoEntrances(t *testing.T) {
	if even, odd := twoEntrances(4), twoEntrances(5); even != 2121 || odd != 12121 {
		t.Errorf("got %d and %d", even, odd)
	}
}

// The block that runs after a recovery is reached by no jump.
func at(values []int, i int) (value int) {
	defer func() {
		if recover() != nil {
			value = -1
		}
	}()
	return values[i]
}

func TestRecovering(t *testing.T) {
	var got []int
	func() {
		for i := range 3 {
			defer func() { got = append(got, at([]int{7, 8}, i)) }()
		}
	}()
	if !slices.Equal(got, []int{-1, 8, 7}) {
		t.Errorf("got %v", got)
	}
}

type stamp struct{ text string }

func (s stamp) String() string { return s.text }

// The bridge reports a panic by its value, which must not need the tables that only tracebacks read.
func TestPanicsKeepTheirMessages(t *testing.T) {
	var (
		nowhere *stamp
		number  any = 1
		zero        = len(t.Name()[:0])
	)
	for want, fail := range map[string]func(){
		"index out of range [3] with length 0": func() { _ = make([]int, zero)[zero+3] },
		"slice bounds out of range":            func() { _ = make([]int, zero)[:zero+1] },
		"nil pointer dereference":              func() { t.Log(nowhere.text) },
		"divide by zero":                       func() { t.Log(1 / zero) },
		"is int, not string":                   func() { t.Log(number.(string)) },
		"nil":                                  func() { t.Log([]fmt.Stringer{nowhere}[zero].String()) },
		"our own":                              func() { panic("our own") },
	} {
		var got string
		func() {
			defer func() { got = fmt.Sprint(recover(), deepen(500)) }()
			fail()
		}()
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

type link struct {
	next  *link
	value *int
}

// chain keeps its links on the stack, and their values on the heap, through collections that move the stack.
func chain(last *link, length int) (sum int) {
	if length == 0 {
		for ; last != nil; last = last.next {
			sum += *last.value
		}
		return sum
	}
	if length%200 == 0 {
		runtime.GC()
	}
	return chain(&link{last, box(length)}, length-1)
}

//go:noinline
func box(value int) *int { return &slices.Repeat([]int{value}, 4)[0] }

func TestTheCollectorFindsPointersOnTheStack(t *testing.T) {
	if got := chain(nil, 2000); got != 2000*2001/2 {
		t.Errorf("got %d", got)
	}
}
