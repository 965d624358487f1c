package glm

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
)

// role is a column that describes the rows, and is no predictor.
type role struct{ option, column, warning string }

func (o Options) roles() (roles []role) {
	for _, r := range []role{{"exposure", o.Exposure, "missing_exposure"}, {"cluster", o.Cluster, "missing_cluster"}} {
		if r.column != "" {
			roles = append(roles, r)
		}
	}
	return roles
}

func checkRoles(t engine.Table, o Options) error {
	taken := append([]string{o.Response}, o.Keep...)
	for _, r := range o.roles() {
		if _, err := screen.Find(t, r.option, r.column); err != nil {
			return err
		}
		if slices.Contains(taken, r.column) {
			return engine.Errorf(engine.CodeBadOption, "Option %s names %q, which another option makes the response, a predictor or the exposure. Give each its own column.", r.option, r.column)
		}
		taken = append(taken, r.column)
	}
	return nil
}

// takeRoles reads the exposure and the clusters. It returns the table without them, and without the rows that lack them.
func (s *study) takeRoles(t engine.Table) (_ engine.Table, err error) {
	for _, r := range s.options.roles() {
		values := t[slices.Index(t.Names(), r.column)].Values
		kept := slices.DeleteFunc(graph.UpTo(len(values)), func(i int) bool { return math.IsNaN(values[i]) })
		if lacking := len(values) - len(kept); lacking > 0 {
			s.warn(r.warning, []string{r.column}, "Left out %s where the %s %q is missing.", counted(lacking, "row"), r.option, r.column)
			t = screen.Rows(t, kept)
		}
	}
	var rest engine.Table
	for _, c := range t {
		switch {
		case c.Name == s.options.Exposure && c.Name != "":
			if s.offset, err = offsets(c); err != nil {
				return nil, err
			}
		case c.Name == s.options.Cluster && c.Name != "":
			codes := distinct(c.Values)
			s.cluster, s.clusters = make([]int, len(c.Values)), len(codes)
			for i, value := range c.Values {
				s.cluster[i], _ = slices.BinarySearch(codes, value)
			}
		default:
			rest = append(rest, c)
		}
	}
	return rest, nil
}

// offsets returns the logarithms of an exposure. Holes stay.
func offsets(c engine.Column) ([]float64, error) {
	if c.Categorical() && c.Missing() < len(c.Values) {
		return nil, engine.Errorf(engine.CodeBadData, "The exposure %q is categorical. Name a column of positive numbers, such as the time at risk.", c.Name)
	}
	out := make([]float64, len(c.Values))
	for i, value := range c.Values {
		if value <= 0 {
			return nil, engine.Errorf(engine.CodeBadData, "The exposure %q holds %v, and must be positive: give the time at risk itself, not its logarithm. "+
				"Leave out rows that were never at risk.", c.Name, value)
		}
		out[i] = math.Log(value)
	}
	return out, nil
}
