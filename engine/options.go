package engine

import "math"

// Options are the settings that every model takes. A zero field asks for the model's default.
type Options struct {
	// Criterion is "ebic", "bic" or "aic".
	Criterion string `json:"criterion"`
	// Gamma weighs the extended BIC's charge for the size of the search.
	Gamma *float64 `json:"gamma"`
	// MaxIterations bounds the outer loop.
	MaxIterations int `json:"maxIterations"`
	// Tolerance is the fall of the criterion, in its own units, that counts as none.
	Tolerance float64 `json:"tolerance"`
	// OnProgress, if set, is called as the fit advances.
	OnProgress func(Progress) `json:"-"`
}

// Progress is a report from a running fit.
type Progress struct {
	// Phase is a short lower-case word, such as "search".
	Phase     string `json:"phase"`
	Iteration int    `json:"iteration"`
	// Criterion is the latest observed criterion.
	Criterion float64 `json:"criterion"`
}

// Resolve checks the options and fills zero fields from the given defaults.
// The criterion defaults to "ebic". The others have no gamma, which resolves to 0.
func (o Options) Resolve(gamma float64, maxIterations int, tolerance float64) (Options, []Warning, error) {
	var warnings []Warning
	if o.Gamma != nil {
		gamma = *o.Gamma
	}
	if !(gamma >= 0 && gamma <= 100) {
		return o, nil, Errorf(CodeBadOption, "Option gamma is %v. Use a number from 0 to 100; 0 to 1 is usual.", gamma)
	}
	switch o.Criterion {
	case "", "ebic":
		o.Criterion = "ebic"
	case "bic", "aic":
		if o.Gamma != nil && gamma != 0 {
			warnings = append(warnings, Warningf("unused_option", nil,
				`Option gamma (%v) has no effect with criterion %q. Use criterion "ebic" to apply it.`, gamma, o.Criterion))
		}
		gamma = 0
	default:
		return o, nil, Errorf(CodeBadOption, `Option criterion is %q. Use "ebic", "bic" or "aic".`, o.Criterion)
	}
	o.Gamma = &gamma
	if o.MaxIterations < 0 {
		return o, nil, Errorf(CodeBadOption, "Option maxIterations is %d. Use a whole number of 1 or more.", o.MaxIterations)
	}
	if !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 0) {
		return o, nil, Errorf(CodeBadOption, "Option tolerance is %v. Use a small positive number.", o.Tolerance)
	}
	if o.MaxIterations == 0 {
		o.MaxIterations = maxIterations
	}
	if o.Tolerance == 0 {
		o.Tolerance = tolerance
	}
	return o, warnings, nil
}

// Price is what the criterion adds to -2 log-likelihood for each parameter, with n rows
// and that many candidate terms: 2 for AIC, else ln n + 2 gamma ln candidates.
func (o Options) Price(n int, candidates float64) float64 {
	if o.Criterion == "aic" {
		return 2
	}
	price := math.Log(float64(n))
	if o.Criterion != "bic" && o.Gamma != nil && candidates > 1 {
		price += 2 * *o.Gamma * math.Log(candidates)
	}
	return price
}

// Report passes progress to OnProgress, if there is one.
func (o Options) Report(phase string, iteration int, criterion float64) {
	if o.OnProgress != nil {
		o.OnProgress(Progress{Phase: phase, Iteration: iteration, Criterion: criterion})
	}
}
