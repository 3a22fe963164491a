package milp

import (
	"math"

	"hubd/solver/facility"
)

func (w *writer) facility(p *facility.Problem) error {
	m, n, modules := len(p.Sites.Names), len(p.Customers), p.Fleet.Modules
	w.comment("y_i: site i is open. x_i_j: units from site i to customer j. m_i_j_t: modules of type t on that link.")
	w.legend("site", p.Sites.Names)
	w.legend("customer", p.Customers)
	w.section("Minimize\n cost:")
	for i, cost := range p.Sites.Cost {
		w.term(cost, variable("y", i))
	}
	for i, j := range pairs(m, n) {
		w.term(p.Rate*p.Distance[i*n+j], variable("x", i, j))
		for t, module := range modules {
			w.term(module.Price(p.Distance[i*n+j]), variable("m", i, j, t))
		}
	}
	w.section("Subject To")
	w.siteRules(&p.Sites, func(i int) string { return variable("y", i) })
	total := 0.0
	for j, demand := range p.Demand {
		total += float64(demand)
		w.row("demand", func() {
			for i := range m {
				w.term(1, variable("x", i, j))
			}
		}, "=", float64(demand))
		if err := w.links(p, j); err != nil {
			return err
		}
	}
	room := func(i int) float64 { return min(math.Floor(p.Sites.Capacity[i]), total) }
	for i := range m {
		w.row("capacity", func() {
			for j := range n {
				w.term(1, variable("x", i, j))
			}
			w.term(-room(i), variable("y", i))
		}, "<=", 0)
	}
	w.row("room", func() {
		for i := range m {
			w.term(room(i), variable("y", i))
		}
	}, ">=", total)
	w.section("General")
	for i, j := range pairs(m, n) {
		w.word(variable("x", i, j))
		for t := range modules {
			w.word(variable("m", i, j, t))
		}
	}
	w.section("Binary")
	for i := range m {
		w.word(variable("y", i))
	}
	return nil
}

// links writes the rows of one customer's links. The last is implied, and tightens the relaxation: all the modules that
// serve a customer cost at least the cheapest mix for its whole demand over its shortest link.
func (w *writer) links(p *facility.Problem, j int) error {
	m, n, modules := len(p.Sites.Names), len(p.Customers), p.Fleet.Modules
	demand, shortest := float64(p.Demand[j]), math.Inf(1)
	for i := range m {
		shortest = min(shortest, p.Distance[i*n+j])
		w.row("site", func() { w.term(1, variable("x", i, j)); w.term(-demand, variable("y", i)) }, "<=", 0)
		if len(modules) > 0 {
			w.row("carry", func() {
				w.term(1, variable("x", i, j))
				for t, module := range modules {
					w.term(-min(module.Capacity, demand), variable("m", i, j, t))
				}
			}, "<=", 0)
		}
	}
	mix, err := p.Fleet.Cheapest(demand, shortest)
	if err == nil && len(modules) > 0 {
		w.row("mix", func() {
			for i, t := range pairs(m, len(modules)) {
				w.term(min(modules[t].Price(shortest), mix.Cost), variable("m", i, j, t))
			}
		}, ">=", mix.Cost)
	}
	return err
}
