package glm

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/internal/screen"
)

// Limits that keep a fit within a browser's memory. A number takes three features, and a factor one per level.
const (
	mostLevels       = 200
	mostPredictors   = 10_000
	mostFeatureCells = 50_000_000
	mostCoefficients = 1000
)

// study is a table made ready for a fit.
type study struct {
	options  Options
	warnings []engine.Warning
	response response
	// predictors are sorted by name, so that the order of the columns cannot change a fit.
	predictors []predictor
	keep       []int
}

// predictor is a column, standardised if it is a number.
type predictor struct {
	engine.Column
	position      int // among the columns
	center, scale float64
}

func (s *study) warn(code string, columns []string, format string, args ...any) {
	s.warnings = append(s.warnings, engine.Warningf(code, columns, format, args...))
}

func prepare(t engine.Table, options Options) (*study, error) {
	options, err := options.resolveOwn()
	if err != nil {
		return nil, err
	}
	if err = screen.Check(t); err != nil {
		return nil, err
	}
	if err = screen.NotSummary(t); err != nil {
		return nil, err
	}
	at, err := findNames(t, options)
	if err != nil {
		return nil, err
	}
	s := &study{options: options, warnings: []engine.Warning{}}
	t = s.dropRows(t, at)
	for j, c := range t {
		if c.Categorical() || slices.Contains(options.Categorical, c.Name) {
			t[j] = factor(c)
		}
	}
	if s.response, err = newResponse(t[at], options.Family); err != nil {
		return nil, err
	}
	s.options.Family = s.response.family
	if err = s.screenPredictors(slices.Delete(t, at, at+1)); err != nil {
		return nil, err
	}
	n := len(s.response.y)
	if s.options.Draws, err = resolveDraws(options.Draws, n); err != nil {
		return nil, err
	}
	resolved, warnings, err := options.Resolve(defaultGamma(n, len(s.predictors)), defaultIterations, defaultTolerance)
	if err != nil {
		return nil, err
	}
	s.options.Options, s.warnings = resolved, append(s.warnings, warnings...)
	return s, s.checkForced()
}

// findNames checks the names in the options, and returns the position of the response.
func findNames(t engine.Table, o Options) (int, error) {
	at, err := screen.Find(t, "response", o.Response)
	if err != nil && o.Response == "" {
		err = engine.Errorf(engine.CodeBadOption, "Option response is missing. Name the column to explain: one of %s.", screen.List(t.Names()))
	}
	for _, name := range o.Categorical {
		if err == nil {
			_, err = screen.Find(t, "categorical", name)
		}
	}
	for _, name := range o.Keep {
		if err == nil {
			_, err = screen.Find(t, "keep", name)
		}
	}
	if err == nil && slices.Contains(o.Keep, o.Response) {
		err = engine.Errorf(engine.CodeBadOption, "Option keep names %q, which is the response. Name only predictors.", o.Response)
	}
	return at, err
}

// dropRows returns a new table without the rows that lack the response.
func (s *study) dropRows(t engine.Table, at int) engine.Table {
	var keep []int
	empty := 0
	for i, y := range t[at].Values {
		if !math.IsNaN(y) {
			keep = append(keep, i)
		} else if !slices.ContainsFunc(t, func(c engine.Column) bool { return !math.IsNaN(c.Values[i]) }) {
			empty++
		}
	}
	if empty > 0 {
		s.warn("empty_rows", nil, "Left out %s with every value missing.", counted(empty, "row"))
	}
	if lacking := t.Rows() - len(keep) - empty; lacking > 0 {
		s.warn("missing_response", []string{t[at].Name}, "Left out %s where the response %q is missing.", counted(lacking, "row"), t[at].Name)
	}
	if len(keep) == t.Rows() {
		return slices.Clone(t)
	}
	return screen.Rows(t, keep)
}

func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}

// label is the level that a numeric code stands for.
func label(code float64) string {
	if size := math.Abs(code); size >= 1e21 || size < 1e-6 && size > 0 {
		return strconv.FormatFloat(code, 'g', -1, 64)
	}
	return strconv.FormatFloat(code+0, 'f', -1, 64)
}

// distinct returns the observed values in increasing order, each once.
func distinct(values []float64) []float64 {
	out := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(out)
	return slices.Compact(out)
}

// factor returns a column of codes, or a factor, as a factor with only the levels that occur.
func factor(c engine.Column) engine.Column {
	codes := distinct(c.Values)
	out := engine.Column{Name: c.Name, Values: slices.Clone(c.Values), Levels: make([]string, len(codes))}
	for l, code := range codes {
		if out.Levels[l] = label(code); c.Categorical() {
			out.Levels[l] = c.Levels[int(code)]
		}
	}
	for i, value := range c.Values {
		if l, found := slices.BinarySearch(codes, value); found {
			out.Values[i] = float64(l)
		}
	}
	return out
}

func (s *study) screenPredictors(t engine.Table) error {
	t, unusable, err := screen.Usable(t, slices.Concat(s.options.Required, s.options.Keep))
	if err != nil {
		return err
	}
	if err := checkSize(t); err != nil {
		return err
	}
	t, redundant := screen.Redundant(t, s.options.Keep)
	s.warnings = append(append(s.warnings, unusable...), redundant...)
	positions := upTo(len(t))
	slices.SortFunc(positions, func(a, b int) int { return cmp.Compare(t[a].Name, t[b].Name) })
	for v, position := range positions {
		c := t[position]
		p := predictor{Column: c, position: position, scale: 1}
		if !c.Categorical() {
			p.center, p.scale, _ = screen.Moments(c.Values)
			p.Values = standardised(c.Values, p.center, p.scale)
		}
		s.predictors = append(s.predictors, p)
		if !*s.options.Select || slices.Contains(s.options.Keep, p.Name) {
			s.keep = append(s.keep, v)
		}
	}
	return nil
}

func standardised(values []float64, center, scale float64) []float64 {
	out := make([]float64, len(values))
	for i, value := range values {
		out[i] = (value - center) / scale
	}
	return out
}

func checkSize(t engine.Table) error {
	features := 0
	for _, c := range t {
		if len(c.Levels) > mostLevels {
			return engine.Errorf(engine.CodeTooLarge, "Column %q has %d levels, and the limit is %d. Merge levels or exclude the column.",
				c.Name, len(c.Levels), mostLevels)
		}
		features += cmp.Or(len(c.Levels), 3)
	}
	if len(t) > mostPredictors {
		return engine.Errorf(engine.CodeTooLarge, "The table has %d predictors, and the limit is %d. Choose some with option columns.", len(t), mostPredictors)
	}
	if features > 3*mostPredictors {
		return engine.Errorf(engine.CodeTooLarge, "The factors have too many levels in all: the limit is %d, counting a number as 3. Use fewer columns.",
			3*mostPredictors)
	}
	if features*t.Rows() > mostFeatureCells {
		return engine.Errorf(engine.CodeTooLarge, "The table has %d rows, and the limit for these predictors is %d. Use fewer rows or columns.",
			t.Rows(), mostFeatureCells/features)
	}
	return nil
}

// checkForced refuses a model that must hold more coefficients than can be estimated.
func (s *study) checkForced() error {
	columns, n := 1, len(s.response.y)
	for _, v := range s.keep {
		columns += likelihood.Width(len(s.predictors[v].Levels))
	}
	remedy := "Name fewer predictors in option keep."
	if !*s.options.Select {
		remedy = "Use fewer columns, or let the search choose by leaving out select: false."
	}
	switch {
	case columns >= n:
		return engine.Errorf(engine.CodeNoFit, "The model must hold %d coefficients, but only %d rows have a response. %s", columns, n, remedy)
	case columns > mostCoefficients:
		return engine.Errorf(engine.CodeTooLarge, "The model must hold %d coefficients, and the limit is %d. %s", columns, mostCoefficients, remedy)
	}
	return nil
}

func (s *study) data() *forest.Data {
	levels, columns := make([]int, len(s.predictors)), make([][]float64, len(s.predictors))
	for v, p := range s.predictors {
		levels[v], columns[v] = len(p.Levels), p.Values
	}
	return forest.NewData(levels, columns, len(s.response.y))
}

// inColumnOrder returns the given predictors in the order of the table.
func (s *study) inColumnOrder(set []int) []int {
	out := slices.Clone(set)
	slices.SortFunc(out, func(a, b int) int { return s.predictors[a].position - s.predictors[b].position })
	return out
}

// names lists the names of predictors in the order of the table.
func (s *study) names(set []int) []string {
	names := []string{}
	for _, v := range s.inColumnOrder(set) {
		names = append(names, s.predictors[v].Name)
	}
	return names
}

// upTo lists 0 to count-1.
func upTo(count int) []int {
	all := make([]int, count)
	for v := range all {
		all[v] = v
	}
	return all
}
