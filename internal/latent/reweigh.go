package latent

import "math"

const (
	// The holes of a column are grouped by their conditional mean, in this many steps across eight standard deviations.
	holeGroups = 48
	// At most about this many cuts are solved for, and the rest follow them in straight lines.
	solvedCuts  = 40
	reweighings = 8
)

// holeGroup is some holes of a column as one normal distribution.
type holeGroup struct{ count, mean, square float64 }

// Reweigh moves the cuts to where they would be had the holes been answered. Holes that depend on
// other columns take more from some values than from others. A cut t solves
//
//	rows Phi((t - mean) / sd) = answers below t + expected holes below t.
//
// The last sweep must have been at this mean and covariance. It reports whether any column has cuts and holes.
func (s *Sample) Reweigh(mean, covariance []float64) (moved bool) {
	for j, m := range s.Margins {
		sd := math.Sqrt(covariance[j*s.P+j])
		groups := s.groupHoles(j, mean[j], sd)
		if len(groups) == 0 {
			continue
		}
		below, from, to, solved := 0, 0.0, 0.0, -1
		for k, cut := range m.Cuts {
			below += m.counts[k]
			if len(m.Cuts) > solvedCuts && k > 0 && k < len(m.Cuts)-1 && cut-from < 6.0/solvedCuts {
				continue
			}
			next := mean[j] + sd*s.solveCut((cut-mean[j])/sd, below, groups)
			if k > 0 {
				next = max(next, to+(cut-from)/100)
			}
			for between := solved + 1; between < k; between++ {
				m.Cuts[between] = to + (next-to)*(m.Cuts[between]-from)/(cut-from)
			}
			m.Cuts[k], from, to, solved = next, cut, next, k
		}
		s.placeCells(j)
		moved = true
	}
	return moved
}

// groupHoles is in standard units.
func (s *Sample) groupHoles(j int, mean, sd float64) (groups []holeGroup) {
	var all [holeGroups]holeGroup
	for at := j; at < len(s.cells); at += s.P {
		if s.cells[at].kind == hole {
			z := (s.sites[at].shift - mean) / sd
			g := &all[int(min(max((z/8+0.5)*holeGroups, 0), holeGroups-1))]
			*g = holeGroup{g.count + 1, g.mean + z, g.square + z*z + 1/(s.sites[at].precision*sd*sd)}
		}
	}
	for _, g := range all {
		if g.count > 0 {
			groups = append(groups, holeGroup{g.count, g.mean / g.count, g.square / g.count})
		}
	}
	return groups
}

func (s *Sample) solveCut(cut float64, answersBelow int, groups []holeGroup) float64 {
	normal := standardNormal()
	for range reweighings {
		below := float64(answersBelow)
		for _, g := range groups {
			share, _ := normal.at((cut - g.mean) / math.Sqrt(max(g.square-g.mean*g.mean, 1e-12)))
			below += g.count * share
		}
		cut = quantile(below / float64(s.N))
	}
	return cut
}
