package facility

import (
	"math"

	"hubd/internal/kind"
	"hubd/internal/output/lp"
	"hubd/solver/facility/supply"
)

// WriteMILP writes the problem with a variable for each link.
func WriteMILP(w *lp.Writer, p *supply.Network) error {
	m, n, modules := len(p.Sites.Names), len(p.Customers), p.Fleet.Modules
	w.Comment("y_i: site i is open. x_i_j: units from site i to customer j. m_i_j_t: modules of type t on that link.")
	w.Legend("site", p.Sites.Names)
	w.Legend("customer", p.Customers)
	w.Section("Minimize\n cost:")
	for i, cost := range p.Sites.Cost {
		w.Term(cost, lp.Var("y", i))
	}
	for i, j := range lp.Pairs(m, n) {
		w.Term(p.Rate*p.Distance[i*n+j], lp.Var("x", i, j))
		for t, module := range modules {
			w.Term(module.Price(p.Distance[i*n+j]), lp.Var("m", i, j, t))
		}
	}
	w.Section("Subject To")
	kind.WriteChoice(w, &p.Sites, func(i int) string { return lp.Var("y", i) })
	total := 0.0
	for j, demand := range p.Demand {
		total += float64(demand)
		w.Row("demand", func() {
			for i := range m {
				w.Term(1, lp.Var("x", i, j))
			}
		}, "=", float64(demand))
		if err := links(w, p, j); err != nil {
			return err
		}
	}
	room := func(i int) float64 { return min(math.Floor(p.Sites.Capacity[i]), total) }
	for i := range m {
		w.Row("capacity", func() {
			for j := range n {
				w.Term(1, lp.Var("x", i, j))
			}
			w.Term(-room(i), lp.Var("y", i))
		}, "<=", 0)
	}
	w.Row("room", func() {
		for i := range m {
			w.Term(room(i), lp.Var("y", i))
		}
	}, ">=", total)
	w.Section("General")
	for i, j := range lp.Pairs(m, n) {
		w.Word(lp.Var("x", i, j))
		for t := range modules {
			w.Word(lp.Var("m", i, j, t))
		}
	}
	w.Section("Binary")
	for i := range m {
		w.Word(lp.Var("y", i))
	}
	return nil
}

// links writes the rows of one customer's links. The last is implied, and tightens the relaxation: all the modules that
// serve a customer cost at least the cheapest mix for its whole demand over its shortest link.
func links(w *lp.Writer, p *supply.Network, j int) error {
	m, n, modules := len(p.Sites.Names), len(p.Customers), p.Fleet.Modules
	demand, shortest := float64(p.Demand[j]), math.Inf(1)
	for i := range m {
		shortest = min(shortest, p.Distance[i*n+j])
		w.Row("site", func() { w.Term(1, lp.Var("x", i, j)); w.Term(-demand, lp.Var("y", i)) }, "<=", 0)
		if len(modules) > 0 {
			w.Row("carry", func() {
				w.Term(1, lp.Var("x", i, j))
				for t, module := range modules {
					w.Term(-min(module.Capacity, demand), lp.Var("m", i, j, t))
				}
			}, "<=", 0)
		}
	}
	mix, err := p.Fleet.Cheapest(demand, shortest)
	if err == nil && len(modules) > 0 {
		w.Row("mix", func() {
			for i, t := range lp.Pairs(m, len(modules)) {
				w.Term(min(modules[t].Price(shortest), mix.Cost), lp.Var("m", i, j, t))
			}
		}, ">=", mix.Cost)
	}
	return err
}
