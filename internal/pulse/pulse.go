package pulse

import (
	"context"
	"time"

	"gems/engine"
)

const (
	// workPerLook is how many operations pass between looks at the context and the clock: about a millisecond's.
	workPerLook    = 1 << 18
	longestSilence = 250 * time.Millisecond
)

// Pulse repeats the last report of progress during long steps, and notices cancellation.
type Pulse struct {
	ctx        context.Context
	onProgress func(engine.Progress)
	// Last is the report to repeat, if it has a phase.
	Last engine.Progress
	at   time.Time
	err  error
	work int
}

// New takes a callback that may be nil.
func New(ctx context.Context, onProgress func(engine.Progress)) *Pulse {
	return &Pulse{ctx: ctx, onProgress: onProgress, at: time.Now()}
}

// Report passes progress on.
func (p *Pulse) Report(progress engine.Progress) {
	if p.onProgress != nil {
		p.Last, p.at = progress, time.Now()
		p.onProgress(progress)
	}
}

// Tick counts about that many operations, and returns the context's error.
func (p *Pulse) Tick(work int) error {
	if p.work += work; p.work < workPerLook {
		return p.err
	}
	p.Beat()
	p.work, p.err = 0, p.ctx.Err()
	return p.err
}

// Beat repeats the last report if it is old. It is for work that cannot be cancelled where it stands.
func (p *Pulse) Beat() {
	if p.Last.Phase != "" && time.Since(p.at) > longestSilence {
		p.Report(p.Last)
	}
}

// Context is the pulse's own, but beats whenever it is polled.
func (p *Pulse) Context() context.Context { return beating{p.ctx, p} }

type beating struct {
	context.Context
	pulse *Pulse
}

func (c beating) Err() error {
	c.pulse.Beat()
	return c.Context.Err()
}
