package resample

import (
	"cmp"
	"context"
	"math"

	"gems/engine"
	"gems/glm"
)

// mostPredictions bounds the numbers that all the folds return together.
const mostPredictions = 10_000_000

// Validation tells how well a regression's whole selection predicts rows that it has not seen.
// Its figures pool the held-out rows of all repeats. Those that the family lacks are nil.
type Validation struct {
	Family   string  `json:"family"`
	Response string  `json:"response"`
	Event    *string `json:"event"`
	// N counts the rows that were predicted.
	N       int `json:"n"`
	Folds   int `json:"folds"`
	Repeats int `json:"repeats"`
	// LogLoss is the mean of -ln of a response's probability or density, and NullLogLoss that with no predictors.
	LogLoss     float64 `json:"logLoss"`
	NullLogLoss float64 `json:"nullLogLoss"`
	// AUC is the chance that two rows of different levels are ranked rightly.
	AUC *float64 `json:"auc,omitzero"`
	// Brier is the mean squared error of the event's probability, or its sum over more than two levels.
	Brier       *float64     `json:"brier,omitzero"`
	ROC         []ROCPoint   `json:"roc,omitzero"`
	Calibration *Calibration `json:"calibration,omitzero"`
	RMSE        *float64     `json:"rmse,omitzero"`
	R2          *float64     `json:"r2,omitzero"`
	// Predictions has for each row of the data what [glm.Predict] gives, averaged over the repeats, or nil.
	Predictions [][]float64 `json:"predictions"`
	Outcome
}

// Validate sets up the cross-validation of a regression, on the data that it was fitted to. Each fold is
// predicted by a regression selected on the other rows alone. The rows of a cluster stay in one fold.
func Validate(ctx context.Context, result *glm.Regression, data engine.Table, folds, repeats int, seed uint64) (*Study[Validation], error) {
	if err := cmp.Or(checkCount("folds", folds, 2), checkCount("repeats", repeats, 1)); err != nil {
		return nil, err
	}
	m, err := newRegression(ctx, result, data)
	if err != nil {
		return nil, err
	}
	if folds > len(m.units) {
		return nil, engine.Errorf(engine.CodeBadOption, "Option folds is %d, but there are only %d rows or clusters to split. Use fewer folds.", folds, len(m.units))
	}
	s, err := newSplits(m, folds, seed)
	if err != nil {
		return nil, err
	}
	if most := max(mostPredictions/(len(m.usable)*s.width()), 1); repeats > most {
		return nil, engine.Errorf(engine.CodeTooLarge, "Option repeats is %d, and the limit for %d rows is %d. Use fewer repeats.", repeats, len(m.usable), most)
	}
	return &Study[Validation]{
		series{
			size: folds * repeats, noun: "fold", warnings: m.warnings, fit: s.predictFold,
			figures: func(number int) int {
				_, held := s.rows(number)
				return 1 + len(held)*s.width()
			},
		},
		func(_ context.Context, replicates []Replicate, outcome Outcome) (*Validation, error) {
			v := &Validation{Family: result.Family, Response: result.Options.Response, Event: result.Event, Folds: folds, Repeats: repeats, Outcome: outcome}
			s.score(v, replicates)
			return v, nil
		},
	}, nil
}

// forecast is the prediction of one held-out row.
type forecast struct {
	row int
	y   float64
	// predicted is a mean or the levels' probabilities, and null is the same from no predictors.
	predicted, null []float64
}

func (s *splits) score(v *Validation, replicates []Replicate) {
	var all []forecast
	for number, r := range replicates {
		if r.Failure != nil {
			continue
		}
		training, held := s.rows(number)
		null := s.nullModel(training)
		for k, row := range held {
			f := forecast{row, s.y[row], r.Figures[1+k*s.width():][:s.width()], null.predict(row)}
			v.LogLoss += loss(v.Family, f.y, f.predicted, r.Figures[0])
			v.NullLogLoss += loss(v.Family, f.y, f.null, null.dispersion)
			all = append(all, f)
		}
	}
	v.LogLoss /= float64(len(all))
	v.NullLogLoss /= float64(len(all))
	v.average(all, s.table.Rows())
	if s.outcomes == nil {
		v.scoreMeans(all)
	} else {
		v.scoreLevels(all)
	}
}

// average sets the predictions, and counts the rows that have one.
func (v *Validation) average(all []forecast, rows int) {
	v.Predictions = make([][]float64, rows)
	counts := make([]float64, rows)
	for _, f := range all {
		predicted := f.predicted
		if v.Event != nil {
			predicted = predicted[1:]
		}
		if counts[f.row]++; counts[f.row] == 1 {
			v.N++
			v.Predictions[f.row] = make([]float64, len(predicted))
		}
		for k, mean := range v.Predictions[f.row] {
			v.Predictions[f.row][k] += (predicted[k] - mean) / counts[f.row]
		}
	}
}

func (v *Validation) scoreMeans(all []forecast) {
	var mean, errors, spread float64
	for _, f := range all {
		mean += f.y / float64(len(all))
	}
	for _, f := range all {
		errors += square(f.y - f.predicted[0])
		spread += square(f.y - mean)
	}
	v.RMSE = new(math.Sqrt(errors / float64(len(all))))
	if r2 := 1 - errors/spread; r2 > -math.MaxFloat64 {
		v.R2 = &r2
	}
}

func square(x float64) float64 { return x * x }
