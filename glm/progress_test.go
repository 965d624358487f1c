package glm

import (
	"context"
	"slices"
	"testing"
	"time"

	"gems/engine"
)

func TestAPollAfterASilenceRepeatsTheLatestReport(t *testing.T) {
	var heard []engine.Progress
	p := &pulse{Context: context.Background(), onProgress: func(at engine.Progress) { heard = append(heard, at) }}
	latest := engine.Progress{Phase: "draws", Iteration: 3}
	p.beat()
	p.report(latest)
	p.at = time.Now().Add(time.Hour)
	p.beat()
	p.at = time.Now().Add(-time.Hour)
	if err := p.Err(); err != nil || !slices.Equal(heard, []engine.Progress{latest, latest}) {
		t.Errorf("heard %v and %v", heard, err)
	}
}
