package multi

import (
	"hubd/internal/kind"
	"hubd/internal/output/lp"
	"hubd/solver/hub/network"
)

// WriteMILP writes a three-index flow model.
func WriteMILP(w *lp.Writer, p *network.Network) error {
	n := p.Nodes()
	sent, _ := p.Totals()
	w.Comment("h_k: k is a hub. y_i_k_l: flow from i through hub k to hub l. x_i_l_j: flow from i that hub l delivers to j.")
	w.Legend("node", p.Hubs.Names)
	w.Section("Minimize\n cost:")
	for k, cost := range p.Hubs.Cost {
		w.Term(cost, lp.Var("h", k))
	}
	for i, k := range lp.Pairs(n, n) {
		for l := range n {
			w.Term(p.CollectRate*p.Distance[i*n+k]+p.BackboneRate*p.Distance[k*n+l], lp.Var("y", i, k, l))
			w.Term(p.DistributeRate*p.Distance[k*n+l], lp.Var("x", i, k, l))
		}
	}
	w.Section("Subject To")
	kind.WriteChoice(w, &p.Hubs, func(k int) string { return lp.Var("h", k) })
	for i, k := range lp.Pairs(n, n) {
		w.Row("deliver", func() {
			for l := range n {
				w.Term(1, lp.Var("x", i, l, k))
			}
		}, "=", p.Flow[i*n+k])
		w.Row("balance", func() {
			for l := range n {
				w.Term(1, lp.Var("y", i, l, k))
				w.Term(-1, lp.Var("x", i, k, l))
			}
		}, "=", 0)
		w.Row("first", func() {
			for l := range n {
				w.Term(1, lp.Var("y", i, k, l))
			}
			w.Term(-sent[i], lp.Var("h", k))
		}, "<=", 0)
		for j := range n {
			w.Row("last", func() { w.Term(1, lp.Var("x", i, k, j)); w.Term(-p.Flow[i*n+j], lp.Var("h", k)) }, "<=", 0)
		}
	}
	w.Section("Binary")
	for k := range n {
		w.Word(lp.Var("h", k))
	}
	return nil
}
