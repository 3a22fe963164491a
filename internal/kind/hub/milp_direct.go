package hub

import (
	"hubd/internal/output/lp"
	"hubd/solver"
)

func direct(i, j int) string    { return lp.Var("d", min(i, j), max(i, j)) }
func collected(i, k int) string { return lp.Var("s", i, k) }
func delivered(i, k int) string { return lp.Var("t", i, k) }

// mayLink reports whether two nodes have traffic, and may have a direct link for it.
func (p *program) mayLink(i, j int) bool {
	return p.Direct != nil && i != j && p.Flow[i*p.n+j]+p.Flow[j*p.n+i] > 0 && p.Lanes.Linkable(int32(i), int32(j))
}

// deliveredBy is the variable that is 1 where hub k delivers the flow from i to j.
func (p *program) deliveredBy(i, j, k int) string {
	if p.mayLink(i, j) {
		return lp.Var("u", i, j, k)
	}
	return assigned(j, k)
}

func (p *program) directLinks() lp.Part {
	if p.Direct == nil {
		return lp.Part{}
	}
	fleet := p.modules("a", &p.Access, func(i, k int) bool { return i != k })
	return lp.Part{
		Comment: "d_i_j: i and j have a direct link. u_i_j_k: hub k delivers the flow from i to j. " +
			"s_i_k, t_i_k: what node i sends and receives through hub k. a_i_k_t: modules of type t on that link.",
		Costs: func() {
			for i, j := range lp.Pairs(p.n, p.n) {
				a, b := int32(i), int32(j)
				if i < j && p.mayLink(i, j) {
					p.Term(p.Price(solver.Direct, a, b, p.Flow[i*p.n+j], p.Flow[j*p.n+i]).Cost, direct(i, j))
				}
				if i != j {
					p.Term(p.CollectRate*p.Leg(a, b), collected(i, j))
					p.Term(p.DistributeRate*p.Leg(b, a), delivered(i, j))
				}
			}
			fleet.costs()
		},
		Rows: func() {
			for i, j := range lp.Pairs(p.n, p.n) {
				if p.mayLink(i, j) {
					p.deliveryRows(i, j)
				}
				if i != j {
					p.accessRows(i, j, fleet)
				}
			}
		},
		Integers: fleet.counts,
		Binaries: func() {
			for i, j := range lp.Pairs(p.n, p.n) {
				if i < j && p.mayLink(i, j) {
					p.Word(direct(i, j))
				}
			}
		},
	}
}

func (p *program) deliveryRows(i, j int) {
	p.Row("way", func() {
		p.Term(1, direct(i, j))
		p.sum(1, func(k int) string { return p.deliveredBy(i, j, k) })
	}, "=", 1)
	for k := range p.n {
		p.AtMost("own_hub", p.deliveredBy(i, j, k), 1, assigned(j, k))
	}
}

func (p *program) accessRows(i, k int, fleet moduleVariables) {
	p.Row("send", func() {
		p.Term(-1, collected(i, k))
		p.sum(1, func(l int) string { return between(i, k, l) })
	}, "=", 0)
	p.Row("receive", func() {
		p.Term(-1, delivered(i, k))
		always := 0.0 // from the origins that have no direct link to i
		for origin := range p.n {
			if amount := p.Flow[origin*p.n+i]; p.mayLink(origin, i) {
				p.Term(amount, p.deliveredBy(origin, i, k))
			} else {
				always += amount
			}
		}
		p.Term(always, assigned(i, k))
	}, "=", 0)
	fleet.carry(collected(i, k), i, k)
	fleet.carry(delivered(i, k), i, k)
}
