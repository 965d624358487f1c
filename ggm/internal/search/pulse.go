package search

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

// pulse repeats the last report of progress during long steps, and notices cancellation.
type pulse struct {
	ctx        context.Context
	onProgress func(engine.Progress)
	last       engine.Progress
	at         time.Time
	work       int
	err        error
}

func (p *pulse) report(progress engine.Progress) {
	if p.onProgress != nil {
		p.last, p.at = progress, time.Now()
		p.onProgress(progress)
	}
}

func (p *pulse) tick(work int) error {
	if p.work += work; p.work < workPerLook {
		return p.err
	}
	if p.work = 0; p.last.Phase != "" && time.Since(p.at) > longestSilence {
		p.report(p.last)
	}
	p.err = p.ctx.Err()
	return p.err
}
