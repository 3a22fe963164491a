package hub

import (
	"slices"

	"hubd/internal/output/lp"
	"hubd/solver"
)

func leaves(i, l int) string { return lp.Var("g", i, l) }
func late(i, j int) string   { return lp.Var("l", i, j) }

// trips yields the ordered pairs of nodes that have a flow.
func (p *program) trips(yield func(i, j int) bool) {
	for i, j := range lp.Pairs(p.n, p.n) {
		if p.Flow[i*p.n+j] > 0 && !yield(i, j) {
			return
		}
	}
}

func (p *program) times() lp.Part {
	if !p.Service.Any() {
		return lp.Part{}
	}
	// No trip takes longer than this, so it switches a row off.
	longest := slices.Max(p.Distance)
	ever := 2*solver.Time(longest, p.AccessSpeed) + 2*solver.Time(longest, p.BackboneSpeed) + 3*slices.Max(append([]float64{0}, p.Dwell...))
	part := lp.Part{Comment: "g_i_l: when a trip from i leaves l as its last hub. l_i_j: the trip from i to j is late."}
	part.Rows = func() {
		for i, k := range lp.Pairs(p.n, p.n) {
			p.departureRows(i, k, ever)
		}
		for i, j := range p.trips {
			p.arrivalRows(i, j, ever)
		}
		if p.Service.MaxTime > 0 && p.total > 0 {
			p.Row("share", func() { p.lateTraffic(1) }, "<=", p.Service.LateShare*p.total)
		}
	}
	if p.Service.MaxTime > 0 {
		part.Costs = func() { p.lateTraffic(p.Service.LateCost) }
		part.Binaries = func() {
			for i, j := range p.trips {
				p.Word(late(i, j))
			}
		}
	}
	return part
}

func (p *program) lateTraffic(factor float64) {
	for i, j := range p.trips {
		p.Term(factor*p.Flow[i*p.n+j], late(i, j))
	}
}

// departureRows hold where k is the first hub of the trips from i.
func (p *program) departureRows(i, k int, ever float64) {
	for l := range p.n {
		first, last := int32(k), int32(l)
		straight := p.HubTime(first, -1, last)
		p.Row("depart", func() {
			p.Term(1, leaves(i, l))
			p.Term(-ever, assigned(i, k))
			for _, via := range p.thirds(k, l) {
				p.Term(straight-p.HubTime(first, int32(via), last), routed(k, l, via))
			}
		}, ">=", p.AccessTime(int32(i), first)+straight-ever)
	}
}

// arrivalRows hold the trip from i to j to the deadline unless it is late, and to the longest trip.
func (p *program) arrivalRows(i, j int, ever float64) {
	for l := range p.n {
		arrives := func() { p.Term(1, leaves(i, l)); p.Term(ever, p.deliveredBy(i, j, l)) }
		slack := ever - p.AccessTime(int32(l), int32(j))
		if p.Service.MaxTime > 0 {
			p.Row("in_time", func() { arrives(); p.Term(-ever, late(i, j)) }, "<=", slack+p.Service.MaxTime)
		}
		if p.Service.Longest {
			p.Row("trip", func() { arrives(); p.Term(-1, lp.Longest) }, "<=", slack)
		}
	}
	if !p.mayLink(i, j) {
		return
	}
	time := p.DirectTime(int32(i), int32(j))
	if p.Service.Late(time) {
		p.AtMost("in_time", direct(i, j), 1, late(i, j))
	}
	if p.Service.Longest {
		p.Row("trip", func() { p.Term(time, direct(i, j)); p.Term(-1, lp.Longest) }, "<=", 0)
	}
}
