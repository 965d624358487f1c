package pulse

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"gems/engine"
)

func TestPulseBreaksASilenceAndKeepsACancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var heard []engine.Progress
	p := Pulse{ctx: ctx, onProgress: func(progress engine.Progress) { heard = append(heard, progress) }}
	p.Report(engine.Progress{Phase: "search", Iteration: 3})
	p.at = p.at.Add(-2 * longestSilence)
	if err := p.Tick(workPerLook); err != nil || len(heard) != 2 || heard[1] != heard[0] {
		t.Errorf("heard %v, with %v", heard, err)
	}
	cancel()
	for _, work := range []int{workPerLook, 1} {
		if err := p.Tick(work); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d operations: %v", work, err)
		}
	}
}

func TestAPollAfterASilenceRepeatsTheLatestReport(t *testing.T) {
	var heard []engine.Progress
	p := New(t.Context(), func(at engine.Progress) { heard = append(heard, at) })
	latest := engine.Progress{Phase: "draws", Iteration: 3}
	p.Beat()
	p.Report(latest)
	p.at = time.Now().Add(time.Hour)
	p.Beat()
	p.at = time.Now().Add(-time.Hour)
	if err := p.Context().Err(); err != nil || !slices.Equal(heard, []engine.Progress{latest, latest}) {
		t.Errorf("heard %v and %v", heard, err)
	}
}
