package glm

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gems/engine"
	"gems/glm/internal/design"
	"gems/glm/internal/forest"
	"gems/internal/graph"
	"gems/internal/pulse"
	"gems/internal/screen"
)

// study is a table made ready for a fit.
type study struct {
	options  Options
	warnings []engine.Warning
	pulse    *pulse.Pulse
	response response
	// predictors are sorted by name, so that the order of the columns cannot change a fit.
	predictors []predictor
	keep       []int
	// offset is nil without an exposure. cluster is nil, or numbers each row's from 0 to clusters-1.
	offset   []float64
	cluster  []int
	clusters int
}

// predictor is a column, standardised if it is a number.
type predictor struct {
	engine.Column
	position int // among the columns
	// center is the mean or, for a wild number, the median: its ordinary values then keep their digits.
	mean, center, scale float64
	raw                 []float64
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
	if t, err = s.takeRoles(s.dropRows(t, at)); err != nil {
		return nil, err
	}
	at = slices.Index(t.Names(), options.Response)
	for j, c := range t {
		if c.Categorical() || slices.Contains(options.Categorical, c.Name) {
			t[j] = factor(c)
		}
	}
	if err = s.codeResponse(t[at]); err != nil {
		return nil, err
	}
	if err = s.checkMethod(); err != nil {
		return nil, err
	}
	if err = s.screenPredictors(slices.Delete(t, at, at+1)); err != nil {
		return nil, err
	}
	n := len(s.response.y)
	if s.options.Draws, err = resolveDraws(options.Draws, n); err != nil {
		return nil, err
	}
	resolved, warnings, err := options.Resolve(defaultGamma(s.units(), len(s.predictors)), defaultIterations, defaultTolerance)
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
	err = cmp.Or(err, screen.Known(t, "categorical", o.Categorical), screen.Known(t, "keep", o.Keep), screen.Known(t, "required", o.Required))
	if err == nil && slices.Contains(o.Keep, o.Response) {
		err = engine.Errorf(engine.CodeBadOption, "Option keep names %q, which is the response. Name only predictors.", o.Response)
	}
	return at, cmp.Or(err, checkRoles(t, o))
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
	s.warnOfUnjudged(t)
	positions := graph.UpTo(len(t))
	slices.SortFunc(positions, func(a, b int) int { return cmp.Compare(t[a].Name, t[b].Name) })
	for v, position := range positions {
		c := t[position]
		p := predictor{Column: c, position: position, scale: 1, raw: c.Values}
		if !c.Categorical() {
			p.mean, p.scale, _ = screen.Moments(c.Values)
			p.center = p.mean
			if bulk := design.BulkOf(c.Values); design.Wild(c.Values, bulk) {
				p.center = bulk.Median
			}
			p.Values = standardised(c.Values, p.center, p.scale)
		}
		s.predictors = append(s.predictors, p)
		if !*s.options.Select || slices.Contains(s.options.Keep, p.Name) {
			s.keep = append(s.keep, v)
		}
	}
	return nil
}

// warnOfUnjudged names the predictors that share no row with some other.
func (s *study) warnOfUnjudged(t engine.Table) {
	var pairs screen.Pairs
	for i, j := range screen.RarelyTogether(screen.Observed(t), t.Rows(), 1) {
		pairs.Add(t, i, j)
	}
	s.warnings = append(s.warnings, pairs.Unjudged(t, 1,
		"cannot be judged, and is taken to be related only through other columns. If both are in the model, their coefficients rest on that assumption")...)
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
