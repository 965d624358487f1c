package glm

import (
	"context"
	"time"

	"gems/engine"
)

// longestSilence is how long a fit works before it repeats its latest report of progress.
const longestSilence = 300 * time.Millisecond

// pulse passes on reports of progress. As a context, it repeats the latest when it is polled after a silence.
type pulse struct {
	context.Context
	onProgress func(engine.Progress)
	latest     engine.Progress
	at         time.Time
}

func (p *pulse) report(progress engine.Progress) {
	p.onProgress(progress)
	p.latest, p.at = progress, time.Now()
}

// beat is for work that cannot be cancelled where it stands.
func (p *pulse) beat() {
	if !p.at.IsZero() && time.Since(p.at) > longestSilence {
		p.report(p.latest)
	}
}

func (p *pulse) Err() error {
	p.beat()
	return p.Context.Err()
}
