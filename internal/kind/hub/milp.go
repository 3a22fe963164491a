package hub

import (
	"math"

	"hubd/internal/kind"
	"hubd/internal/output/lp"
	"hubd/solver"
	"hubd/solver/hub/network"
)

// WriteMILP writes a three-index flow model. An origin's flow leaves only its own hub, so none is passed on through
// a third hub, even where the distances break the triangle inequality.
func WriteMILP(w *lp.Writer, p *network.Network) error {
	n, modules := p.Nodes(), p.Backbone.Modules
	sent, received := p.Totals()
	w.Comment("z_i_k: node i uses hub k. y_i_k_l: flow that starts at i and goes from hub k to hub l.")
	w.Comment("m_k_l_t: modules of type t between hubs k and l. Access links are priced in the cost of z.")
	w.Legend("node", p.Hubs.Names)
	eachModule := func(visit func(k, l, t int)) {
		for k, l := range lp.Pairs(n, n) {
			for t := 0; t < len(modules) && k < l; t++ {
				visit(k, l, t)
			}
		}
	}
	w.Section("Minimize\n cost:")
	for i, k := range lp.Pairs(n, n) {
		access, err := p.Link(solver.Access, int32(i), int32(k), sent[i], received[i])
		if err != nil {
			return err
		}
		if i == k {
			access.Cost = p.Hubs.Cost[k]
		}
		w.Term(access.Cost, lp.Var("z", i, k))
		for l := 0; l < n && p.BackboneRate > 0; l++ {
			w.Term(p.BackboneRate*p.Distance[k*n+l], lp.Var("y", i, k, l))
		}
	}
	eachModule(func(k, l, t int) {
		w.Term(modules[t].Price((p.Distance[k*n+l]+p.Distance[l*n+k])/2), lp.Var("m", k, l, t))
	})
	w.Section("Subject To")
	kind.WriteChoice(w, &p.Hubs, func(k int) string { return lp.Var("z", k, k) })
	allocations(w, p, sent)
	capacities(w, p, sent)
	w.Section("General")
	eachModule(func(k, l, t int) { w.Word(lp.Var("m", k, l, t)) })
	w.Section("Binary")
	for i, k := range lp.Pairs(n, n) {
		w.Word(lp.Var("z", i, k))
	}
	return nil
}

func allocations(w *lp.Writer, p *network.Network, sent []float64) {
	n := p.Nodes()
	for i := range n {
		w.Row("assign", func() {
			for k := range n {
				w.Term(1, lp.Var("z", i, k))
			}
		}, "=", 1)
	}
	for i, k := range lp.Pairs(n, n) {
		if i != k {
			w.Row("hub", func() { w.Term(1, lp.Var("z", i, k)); w.Term(-1, lp.Var("z", k, k)) }, "<=", 0)
		}
		w.Row("leave", func() {
			for l := range n {
				w.Term(1, lp.Var("y", i, k, l))
			}
			w.Term(-sent[i], lp.Var("z", i, k))
		}, "=", 0)
		w.Row("arrive", func() {
			for j := range n {
				w.Term(1, lp.Var("y", i, j, k))
				w.Term(-p.Flow[i*n+j], lp.Var("z", j, k))
			}
		}, "=", 0)
	}
}

func capacities(w *lp.Writer, p *network.Network, sent []float64) {
	n := p.Nodes()
	for k, capacity := range p.Hubs.Capacity {
		if math.IsInf(capacity, 1) {
			continue
		}
		w.Row("capacity", func() {
			w.Term(sent[k]-capacity, lp.Var("z", k, k))
			for i, l := range lp.Pairs(n, n) {
				if l != k && !p.Collected {
					w.Term(1, lp.Var("y", i, l, k))
				} else if l == k && i != k {
					w.Term(sent[i], lp.Var("z", i, k))
				}
			}
		}, "<=", 0)
	}
	for k, l := range lp.Pairs(n, n) {
		if k == l || len(p.Backbone.Modules) == 0 {
			continue
		}
		w.Row("carry", func() {
			for i := range n {
				w.Term(1, lp.Var("y", i, k, l))
			}
			for t, module := range p.Backbone.Modules {
				w.Term(-module.Capacity, lp.Var("m", min(k, l), max(k, l), t))
			}
		}, "<=", 0)
	}
}
