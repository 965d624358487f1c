package glm

import (
	"context"

	"gems/engine"
	"gems/glm/internal/family"
	"gems/glm/internal/stepwise"
	"gems/internal/pulse"
)

// Fit selects and estimates a regression of one column on the others. Rows without a response are
// left out; holes in the predictors are averaged over. Bad input gives an [engine.Error], and
// cancelling ctx gives the context's error.
func Fit(ctx context.Context, t engine.Table, options Options) (*Regression, error) {
	s, err := prepare(t, options)
	if err != nil {
		return nil, err
	}
	s.pulse = pulse.New(ctx, options.OnProgress)
	if options.OnProgress != nil {
		ctx, s.options.OnProgress = s.pulse.Context(), s.pulse.Report
	}
	route := s.fitByPooling
	if s.options.Method != methodGEMS || s.beyondForest() == "" && s.wide() {
		route = s.fitUnderForest
	}
	fit, err := route(ctx)
	if err == nil {
		fit.audit(ctx, t)
	}
	return fit, err
}

// wide reports whether the search is among many columns, with few rows for each. Such rows cannot support
// much more than a forest, whose exact likelihood then selects better than draws do, and sooner.
func (s *study) wide() bool {
	const manyColumns, rowsPerColumn = 30, 7
	return *s.options.Select && s.columns() > manyColumns && len(s.response.y) < rowsPerColumn*s.columns()
}

// beyondForest names what the options ask for that the forest's likelihood lacks, if anything.
func (s *study) beyondForest() string {
	switch o := s.options; {
	case family.Named(o.Family) == nil:
		return `family "` + o.Family + `"`
	case o.Exposure != "":
		return "option exposure"
	case o.Cluster != "":
		return "option cluster"
	case o.Shrink:
		return "option shrink"
	}
	return ""
}

func (s *study) checkMethod() error {
	if beyond := s.beyondForest(); beyond != "" && s.options.Method != methodGEMS {
		return engine.Errorf(engine.CodeBadOption, "Method %q does not take %s. Leave out option method.", s.options.Method, beyond)
	}
	return nil
}

// units counts the independent observations.
func (s *study) units() int {
	if s.cluster != nil {
		return s.clusters
	}
	return len(s.response.y)
}

// prices splits the criterion's charges. The extended BIC counts sets of predictors, so a factor pays that part once.
func (s *study) prices() stepwise.Prices {
	perParameter := s.options.Price(s.units(), 1)
	return stepwise.Prices{Parameter: perParameter, Predictor: s.options.Price(s.units(), float64(len(s.predictors))) - perParameter}
}

func (s *study) noLikelihood() error {
	return engine.Errorf(engine.CodeNoFit, "The model has no finite likelihood. Look for extreme values in the response %q.", s.options.Response)
}
