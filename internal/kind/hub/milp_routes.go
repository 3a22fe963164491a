package hub

import "hubd/internal/output/lp"

func routed(k, l, via int) string  { return lp.Var("r", k, l, via) }
func passing(k, l, via int) string { return lp.Var("f", k, l, via) }

// mayPass reports whether the traffic from hub k to hub l may go through a third.
func (p *program) mayPass(k, l, via int) bool {
	return k != l && via != k && via != l && (p.Transfers || p.Centre != nil && int(*p.Centre) == via)
}

// thirds lists the hubs that it may go through.
func (p *program) thirds(k, l int) (list []int) {
	for via := range p.n {
		if p.mayPass(k, l, via) {
			list = append(list, via)
		}
	}
	return list
}

// detours adds what the routes take off the link from k to l, and what they put on it.
func (p *program) detours(k, l int) {
	for other := range p.n {
		if p.mayPass(k, l, other) {
			p.Term(-1, passing(k, l, other))
		}
		if p.mayPass(k, other, l) {
			p.Term(1, passing(k, other, l))
		}
		if p.mayPass(other, l, k) {
			p.Term(1, passing(other, l, k))
		}
	}
}

func (p *program) routes() lp.Part {
	if !p.Transfers && p.Centre == nil {
		return lp.Part{}
	}
	return lp.Part{
		Comment: "r_k_l_v: the traffic from hub k to hub l goes through hub v. f_k_l_v: its amount.",
		Rows: func() {
			for k, l := range lp.Pairs(p.n, p.n) {
				if thirds := p.thirds(k, l); thirds != nil {
					p.routeRows(k, l, thirds)
				}
			}
		},
		Binaries: func() {
			for k, l := range lp.Pairs(p.n, p.n) {
				for _, via := range p.thirds(k, l) {
					p.Word(routed(k, l, via))
				}
			}
		},
	}
}

// routeRows send all of a pair's traffic one way.
func (p *program) routeRows(k, l int, thirds []int) {
	over := func(factor float64, variable func(k, l, via int) string) {
		for _, via := range thirds {
			p.Term(factor, variable(k, l, via))
		}
	}
	straight := func() {
		p.sum(1, func(i int) string { return between(i, k, l) })
		over(-1, passing)
	}
	for _, via := range thirds {
		p.AtMost("third", routed(k, l, via), 1, assigned(via, via))
		p.AtMost("pass", passing(k, l, via), p.total, routed(k, l, via))
	}
	sense := "<="
	if p.Centre != nil {
		sense = "="
	}
	p.Row("one_route", func() { over(1, routed) }, sense, 1)
	p.Row("at_most_all", straight, ">=", 0)
	p.Row("all_or_none", func() { straight(); over(p.total, routed) }, "<=", p.total)
}
