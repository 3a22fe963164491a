package kind

import (
	"hubd/internal/output/lp"
	"hubd/solver"
)

// WriteChoice writes the counts, and the sites that must or must not open.
func WriteChoice(w *lp.Writer, s *solver.Sites, open func(k int) string) {
	all := func() {
		for k := range s.Names {
			w.Term(1, open(k))
		}
	}
	w.Row("least", all, ">=", float64(s.Min))
	if s.Max < len(s.Names) {
		w.Row("most", all, "<=", float64(s.Max))
	}
	for k := range s.Names {
		if s.Forced[k] {
			w.Fix("open", open(k), 1)
		}
		if s.Barred[k] {
			w.Fix("closed", open(k), 0)
		}
	}
}

// SiteMILP writes the rules of the sites. The model defines each site's variable Load.
type SiteMILP struct {
	*lp.Writer
	*solver.Sites
	Open     func(k int) string // the variable that says so
	MostLoad float64            // no load can be higher
}

// Load is the variable for a site's load.
func Load(k int) string { return lp.Var("q", k) }

// Parts are the choice of the sites, their costs and all rules on their loads.
func (m SiteMILP) Parts() []lp.Part {
	return []lp.Part{{Comment: "q_k: the load of site k.", Costs: m.costs, Rows: m.rows}, m.sizes()}
}

func (m SiteMILP) costs() {
	for k, cost := range m.Cost {
		if m.Term(cost, m.Open(k)); m.Handling != nil {
			m.Term(m.Handling[k], Load(k))
		}
	}
}

func (m SiteMILP) rows() {
	WriteChoice(m.Writer, m.Sites, m.Open)
	for k := range m.Names {
		m.AtMost("capacity", Load(k), min(m.Limit(int32(k)), m.MostLoad), m.Open(k))
		if m.MinLoad != nil {
			m.Row("min_load", func() { m.Term(1, Load(k)); m.Term(-m.MinLoad[k], m.Open(k)) }, ">=", 0)
		}
	}
}
