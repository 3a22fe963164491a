package hub

import (
	"hubd/internal/kind"
	"hubd/internal/output/lp"
	"hubd/solver"
	"hubd/solver/hub/network"
	"hubd/solver/link"
)

// program is a three-index flow model. An origin's flow leaves only its own hub, so none is passed on through a third
// hub unless a route says so, even where the distances break the triangle inequality.
type program struct {
	*lp.Writer
	*network.Network
	n              int
	sent, received []float64
	total          float64
}

func assigned(i, k int) string   { return lp.Var("z", i, k) }
func between(i, k, l int) string { return lp.Var("y", i, k, l) }
func carried(k, l int) string    { return lp.Var("c", k, l) }

// WriteMILP writes a network with single allocation.
func WriteMILP(w *lp.Writer, net *network.Network) error {
	p := &program{Writer: w, Network: net.Implied(), n: net.Nodes()}
	p.sent, p.received = p.Totals()
	for _, amount := range p.sent {
		p.total += amount
	}
	w.Legend("node", p.Hubs.Names)
	hubs := kind.SiteMILP{Writer: w, Sites: &p.Hubs, Open: func(k int) string { return assigned(k, k) }, MostLoad: p.total}
	w.Program(p.Service.Longest, append(hubs.Parts(), p.allocation(), p.backbone(), p.routes(), p.directLinks(), p.times())...)
	return nil
}

func (p *program) allocation() lp.Part {
	return lp.Part{
		Comment: "z_i_k: node i uses hub k. y_i_k_l: flow that starts at i, with k as its first hub and l as its last.",
		Costs: func() {
			for i, k := range lp.Pairs(p.n, p.n) {
				if i != k && p.Direct == nil { // direct links change what an access link carries
					p.Term(p.Price(solver.Access, int32(i), int32(k), p.sent[i], p.received[i]).Cost, assigned(i, k))
				}
			}
		},
		Rows: func() {
			for i := range p.n {
				p.Row("assign", func() { p.sum(1, func(k int) string { return assigned(i, k) }) }, "=", 1)
				p.loadRow(i)
			}
			for i, k := range lp.Pairs(p.n, p.n) {
				p.laneRows(i, k)
			}
		},
		Binaries: func() {
			for i, k := range lp.Pairs(p.n, p.n) {
				p.Word(assigned(i, k))
			}
		},
	}
}

// sum adds a term for each node.
func (p *program) sum(factor float64, variable func(int) string) {
	for at := range p.n {
		p.Term(factor, variable(at))
	}
}

func (p *program) laneRows(i, k int) {
	if !p.Allows(int32(i), int32(k)) {
		p.Fix("lane", assigned(i, k), 0)
	} else if i != k {
		p.AtMost("hub", assigned(i, k), 1, assigned(k, k))
	}
	sense := "="
	if p.Direct != nil {
		sense = "<="
	}
	p.Row("leave", func() {
		p.sum(1, func(l int) string { return between(i, k, l) })
		p.Term(-p.sent[i], assigned(i, k))
	}, sense, 0)
	p.Row("arrive", func() {
		p.sum(1, func(first int) string { return between(i, first, k) })
		for j := range p.n {
			p.Term(-p.Flow[i*p.n+j], p.deliveredBy(i, j, k))
		}
	}, "=", 0)
}

func (p *program) loadRow(k int) {
	p.Row("load", func() {
		p.Term(-1, kind.Load(k))
		for i, l := range lp.Pairs(p.n, p.n) {
			if l == k || !p.Delivered {
				p.Term(1, between(i, k, l))
			}
			if l != k && !p.Collected {
				p.Term(1, between(i, l, k))
			}
			if p.mayPass(i, l, k) {
				p.Term(1, passing(i, l, k))
			}
		}
	}, "=", 0)
}

func (p *program) backbone() lp.Part {
	fleet := p.modules("m", &p.Backbone, func(k, l int) bool { return k < l })
	return lp.Part{
		Comment: "c_k_l: what the backbone carries from k to l. m_k_l_t: its modules of type t.",
		Costs: func() {
			for k, l := range lp.Pairs(p.n, p.n) {
				if k != l {
					p.Term(p.BackboneRate*p.Leg(int32(k), int32(l)), carried(k, l))
				}
			}
			fleet.costs()
		},
		Rows: func() {
			for k, l := range lp.Pairs(p.n, p.n) {
				if k == l {
					continue
				}
				p.Row("backbone", func() {
					p.Term(-1, carried(k, l))
					p.sum(1, func(i int) string { return between(i, k, l) })
					p.detours(k, l)
				}, "=", 0)
				fleet.carry(carried(k, l), min(k, l), max(k, l))
				if !p.Lanes.Linkable(int32(k), int32(l)) {
					p.Fix("missing", carried(k, l), 0)
				}
			}
		},
		Integers: fleet.counts,
	}
}

// moduleVariables counts the modules of one fleet on some links.
type moduleVariables struct {
	*program
	letter string
	types  []link.Module
	has    func(a, b int) bool
}

func (p *program) modules(letter string, fleet *link.Fleet, has func(a, b int) bool) moduleVariables {
	return moduleVariables{p, letter, fleet.Modules, has}
}

func (m moduleVariables) each(visit func(variable string, price float64)) {
	for a, b := range lp.Pairs(m.n, m.n) {
		for t := 0; t < len(m.types) && m.has(a, b); t++ {
			visit(lp.Var(m.letter, a, b, t), m.types[t].Price(m.Length(int32(a), int32(b))))
		}
	}
}

func (m moduleVariables) costs() {
	m.each(func(variable string, price float64) { m.Term(price, variable) })
}

func (m moduleVariables) counts() { m.each(func(variable string, _ float64) { m.Word(variable) }) }

// carry makes the modules between a and b hold a load.
func (m moduleVariables) carry(load string, a, b int) {
	if len(m.types) == 0 {
		return
	}
	m.Row("carry", func() {
		m.Term(1, load)
		for t, module := range m.types {
			m.Term(-min(module.Capacity, m.total), lp.Var(m.letter, a, b, t))
		}
	}, "<=", 0)
}
