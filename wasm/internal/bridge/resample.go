package bridge

import (
	"context"
	"time"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
	"gems/resample"
)

// design says which study of package resample a request belongs to.
type design struct {
	// ID tells the studies of one engine apart.
	ID int `json:"id"`
	// Kind is "bootstrap", "cases", "compare" or "validate". A request that names none relies on the held study.
	Kind      string `json:"kind"`
	Resamples int    `json:"resamples"`
	Folds     int    `json:"folds"`
	Repeats   int    `json:"repeats"`
}

// study is a [resample.Study] with any result.
type study struct {
	id        int
	replicate func(context.Context, int) (resample.Replicate, error)
	summarise func(context.Context, []resample.Replicate) (any, error)
}

// held is the study that was last set up, so that its result and table cross into a worker only once.
var held *study

func anyStudy[Result any](s *resample.Study[Result], err error) (*study, error) {
	if err != nil {
		return nil, err
	}
	summarise := func(ctx context.Context, all []resample.Replicate) (any, error) { return s.Summarise(ctx, all) }
	return &study{replicate: s.Replicate, summarise: summarise}, nil
}

// fitReplicate answers null if it needs the study to be sent. So does summarise.
func fitReplicate(ctx context.Context, r *request) (any, []float64, error) {
	ctx = r.heartbeat(ctx)
	if ok, err := r.hold(ctx); !ok {
		return (*resample.Replicate)(nil), nil, err
	}
	replicate, err := held.replicate(ctx, r.Resample)
	return replicate, nil, err
}

func summarise(ctx context.Context, r *request) (any, []float64, error) {
	ctx = r.heartbeat(ctx)
	if ok, err := r.hold(ctx); !ok {
		return (*resample.Replicate)(nil), nil, err
	}
	defer func() { held = nil }()
	summary, err := held.summarise(ctx, r.Replicates)
	return summary, nil, err
}

// hold makes the request's study the held one, if it can.
func (r *request) hold(ctx context.Context) (ok bool, err error) {
	if r.Study.Kind == "" {
		return held != nil && held.id == r.Study.ID, nil
	}
	held = nil
	if held, err = r.setUp(ctx); err != nil {
		return false, err
	}
	held.id = r.Study.ID
	return true, nil
}

func (r *request) setUp(ctx context.Context) (*study, error) {
	d := r.Study
	if r.Network == nil {
		fit, err := readSaved[glm.Regression](r.Regression)
		switch {
		case err != nil:
			return nil, err
		case d.Kind == "bootstrap":
			return anyStudy(resample.BootstrapRegression(ctx, fit, r.table, d.Resamples, r.Seed))
		case d.Kind == "validate":
			return anyStudy(resample.Validate(ctx, fit, r.table, d.Folds, d.Repeats, r.Seed))
		}
		return nil, malformed("a regression has no study %q", d.Kind)
	}
	network, err := readSaved[ggm.Network](r.Network)
	switch last := len(r.table) - 1; {
	case err != nil:
		return nil, err
	case d.Kind == "bootstrap":
		return anyStudy(resample.BootstrapNetwork(ctx, network, r.table, d.Resamples, r.Seed))
	case d.Kind == "cases":
		return anyStudy(resample.DropCases(ctx, network, r.table, d.Resamples, r.Seed))
	case d.Kind == "compare" && last >= 0:
		// The groups come as the last column.
		return anyStudy(resample.Compare(ctx, network, r.table[:last], r.table[last], d.Resamples, r.Seed))
	}
	return nil, malformed("a network has no study %q", d.Kind)
}

// beatInterval is how long a replicate may run in silence.
const beatInterval = 500 * time.Millisecond

// heartbeat returns a context that reports progress from time to time, as fits poll it.
func (r *request) heartbeat(ctx context.Context) context.Context {
	if r.onProgress == nil {
		return ctx
	}
	return &beatingContext{ctx, r.onProgress, time.Now()}
}

type beatingContext struct {
	context.Context
	report func(engine.Progress)
	last   time.Time
}

func (c *beatingContext) Err() error {
	if time.Since(c.last) > beatInterval {
		c.last = time.Now()
		c.report(engine.Progress{})
	}
	return c.Context.Err()
}
