package multi

import (
	"hubd/internal/output/lp"
	"hubd/solver"
)

func (m program) direct() lp.Part {
	if m.net.Direct == nil {
		return lp.Part{}
	}
	return lp.Part{
		Comment: "d_i_j: nodes i and j have a direct link, which carries their traffic both ways.",
		Costs: func() {
			for i, j := range m.directPairs {
				link := m.net.Price(solver.Direct, int32(i), int32(j), m.flow(i, j), m.flow(j, i))
				m.directTerm(link.Cost+m.net.Service.LateCost*m.lateIfDirect(i, j), i, j)
			}
		},
		Binaries: func() {
			for i, j := range m.directPairs {
				m.Word(lp.Var("d", i, j))
			}
		},
	}
}

// mayGoDirect reports whether two nodes have traffic, and may have a link of their own.
func (m program) mayGoDirect(i, j int) bool {
	return m.net.Direct != nil && i != j && m.flow(i, j)+m.flow(j, i) > 0 && m.net.Lanes.Linkable(int32(i), int32(j))
}

// directPairs yields those pairs, the lower node first.
func (m program) directPairs(yield func(i, j int) bool) {
	for i, j := range lp.Pairs(m.n, m.n) {
		if i < j && m.mayGoDirect(i, j) && !yield(i, j) {
			return
		}
	}
}

// directTerm adds a term for the link between two nodes, if they may have one.
func (m program) directTerm(factor float64, i, j int) {
	if m.mayGoDirect(i, j) {
		m.Term(factor, lp.Var("d", min(i, j), max(i, j)))
	}
}

func (m program) lateIfDirect(i, j int) float64 {
	return m.late(m.flow(i, j), m.net.DirectTime(int32(i), int32(j))) + m.late(m.flow(j, i), m.net.DirectTime(int32(j), int32(i)))
}
