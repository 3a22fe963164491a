package milp

import (
	"math"

	"hubd/solver"
	"hubd/solver/hub"
)

// singleAllocation is a three-index flow model. An origin's flow leaves only its own hub, so none is passed on through
// a third hub, even where the distances break the triangle inequality.
func (w *writer) singleAllocation(p *hub.Problem) error {
	n, modules := p.Nodes(), p.Backbone.Modules
	sent, received := p.Totals()
	w.comment("z_i_k: node i uses hub k. y_i_k_l: flow that starts at i and goes from hub k to hub l.")
	w.comment("m_k_l_t: modules of type t between hubs k and l. Access links are priced in the cost of z.")
	w.legend("node", p.Hubs.Names)
	eachModule := func(visit func(k, l, t int)) {
		for k, l := range pairs(n, n) {
			for t := 0; t < len(modules) && k < l; t++ {
				visit(k, l, t)
			}
		}
	}
	w.section("Minimize\n cost:")
	for i, k := range pairs(n, n) {
		access, err := p.Link(solver.Access, int32(i), int32(k), sent[i], received[i])
		if err != nil {
			return err
		}
		if i == k {
			access.Cost = p.Hubs.Cost[k]
		}
		w.term(access.Cost, variable("z", i, k))
		for l := 0; l < n && p.BackboneRate > 0; l++ {
			w.term(p.BackboneRate*p.Distance[k*n+l], variable("y", i, k, l))
		}
	}
	eachModule(func(k, l, t int) {
		w.term(modules[t].Price((p.Distance[k*n+l]+p.Distance[l*n+k])/2), variable("m", k, l, t))
	})
	w.section("Subject To")
	w.siteRules(&p.Hubs, func(k int) string { return variable("z", k, k) })
	w.allocations(p, sent)
	w.capacities(p, sent)
	w.section("General")
	eachModule(func(k, l, t int) { w.word(variable("m", k, l, t)) })
	w.section("Binary")
	for i, k := range pairs(n, n) {
		w.word(variable("z", i, k))
	}
	return nil
}

func (w *writer) allocations(p *hub.Problem, sent []float64) {
	n := p.Nodes()
	for i := range n {
		w.row("assign", func() {
			for k := range n {
				w.term(1, variable("z", i, k))
			}
		}, "=", 1)
	}
	for i, k := range pairs(n, n) {
		if i != k {
			w.row("hub", func() { w.term(1, variable("z", i, k)); w.term(-1, variable("z", k, k)) }, "<=", 0)
		}
		w.row("leave", func() {
			for l := range n {
				w.term(1, variable("y", i, k, l))
			}
			w.term(-sent[i], variable("z", i, k))
		}, "=", 0)
		w.row("arrive", func() {
			for j := range n {
				w.term(1, variable("y", i, j, k))
				w.term(-p.Flow[i*n+j], variable("z", j, k))
			}
		}, "=", 0)
	}
}

func (w *writer) capacities(p *hub.Problem, sent []float64) {
	n := p.Nodes()
	for k, capacity := range p.Hubs.Capacity {
		if math.IsInf(capacity, 1) {
			continue
		}
		w.row("capacity", func() {
			w.term(sent[k]-capacity, variable("z", k, k))
			for i, l := range pairs(n, n) {
				if l != k && !p.Collected {
					w.term(1, variable("y", i, l, k))
				} else if l == k && i != k {
					w.term(sent[i], variable("z", i, k))
				}
			}
		}, "<=", 0)
	}
	for k, l := range pairs(n, n) {
		if k == l || len(p.Backbone.Modules) == 0 {
			continue
		}
		w.row("carry", func() {
			for i := range n {
				w.term(1, variable("y", i, k, l))
			}
			for t, module := range p.Backbone.Modules {
				w.term(-module.Capacity, variable("m", min(k, l), max(k, l), t))
			}
		}, "<=", 0)
	}
}

func (w *writer) multipleAllocation(p *hub.Problem) {
	n := p.Nodes()
	sent, _ := p.Totals()
	w.comment("h_k: k is a hub. y_i_k_l: flow from i through hub k to hub l. x_i_l_j: flow from i that hub l delivers to j.")
	w.legend("node", p.Hubs.Names)
	w.section("Minimize\n cost:")
	for k, cost := range p.Hubs.Cost {
		w.term(cost, variable("h", k))
	}
	for i, k := range pairs(n, n) {
		for l := range n {
			w.term(p.CollectRate*p.Distance[i*n+k]+p.BackboneRate*p.Distance[k*n+l], variable("y", i, k, l))
			w.term(p.DistributeRate*p.Distance[k*n+l], variable("x", i, k, l))
		}
	}
	w.section("Subject To")
	w.siteRules(&p.Hubs, func(k int) string { return variable("h", k) })
	for i, k := range pairs(n, n) {
		w.row("deliver", func() {
			for l := range n {
				w.term(1, variable("x", i, l, k))
			}
		}, "=", p.Flow[i*n+k])
		w.row("balance", func() {
			for l := range n {
				w.term(1, variable("y", i, l, k))
				w.term(-1, variable("x", i, k, l))
			}
		}, "=", 0)
		w.row("first", func() {
			for l := range n {
				w.term(1, variable("y", i, k, l))
			}
			w.term(-sent[i], variable("h", k))
		}, "<=", 0)
		for j := range n {
			w.row("last", func() { w.term(1, variable("x", i, k, j)); w.term(-p.Flow[i*n+j], variable("h", k)) }, "<=", 0)
		}
	}
	w.section("Binary")
	for k := range n {
		w.word(variable("h", k))
	}
}
