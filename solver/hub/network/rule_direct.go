package network

import (
	"cmp"

	"hubd/solver"
	"hubd/solver/figure"
	"hubd/solver/link"
)

// DirectRule is broken by a direct link where none is allowed.
const DirectRule solver.Rule = "direct"

// Direct is the tariff of a link between two nodes. It carries all their traffic to each other, past every hub.
type Direct struct {
	Rate  float64
	Fleet link.Fleet
	Speed float64 // 0 stands for 1
}

// directTariff is free where direct links are not allowed, so that a plan which has one can still be priced.
func (p *Network) directTariff() *Direct { return cmp.Or(p.Direct, &Direct{}) }

// DirectTime is the time of a trip over a direct link.
func (p *Network) DirectTime(from, to int32) float64 {
	return solver.Time(p.Leg(from, to), p.directTariff().Speed)
}

// partners lists the nodes to which each node has a direct link.
func (p *Network) partners(direct []Pair) [][]int32 {
	partners := make([][]int32, p.Nodes())
	for _, pair := range direct {
		partners[pair.A], partners[pair.B] = append(partners[pair.A], pair.B), append(partners[pair.B], pair.A)
	}
	return partners
}

func (p *Network) auditDirect(a *solver.Audit, direct []Pair) {
	if p.Direct != nil {
		a.Charge(solver.Direct.Term(), 0)
	} else if len(direct) > 0 {
		a.Breakf(DirectRule, "the plan has %s, and the job has no [direct]", figure.Count(len(direct), "direct link"))
	}
	n := p.Nodes()
	for _, pair := range direct {
		i, j := pair.A, pair.B
		there, back := p.Flow[int(i)*n+int(j)], p.Flow[int(j)*n+int(i)]
		p.auditLink(a, solver.Direct, i, j, there, back)
		if there > 0 {
			a.Trips.Add(i, there, p.DirectTime(i, j))
		}
		if back > 0 {
			a.Trips.Add(j, back, p.DirectTime(j, i))
		}
	}
}
