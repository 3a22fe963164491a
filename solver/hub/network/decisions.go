package network

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"hubd/solver"
)

// Decisions is a plan's genes, decoded. The genes are each node's hub, and then triples: from, to and via for a route,
// and for a direct link its two nodes and -1. Routes come first, and each list is in ascending order.
type Decisions struct {
	HubOf  []int32
	Routes []Route // none under a Centre, which decides them
	Direct []Pair
}

// Route sends all traffic from one hub to another through a third.
type Route struct{ From, To, Via int32 }

// Pair is two nodes, the lower number first.
type Pair struct{ A, B int32 }

const noVia = -1

// Genes encodes the decisions. It sorts the lists.
func (d Decisions) Genes() []int32 {
	slices.SortFunc(d.Routes, func(x, y Route) int { return cmp.Or(cmp.Compare(x.From, y.From), cmp.Compare(x.To, y.To)) })
	slices.SortFunc(d.Direct, func(x, y Pair) int { return cmp.Or(cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B)) })
	genes := append(make([]int32, 0, len(d.HubOf)+3*(len(d.Routes)+len(d.Direct))), d.HubOf...)
	for _, r := range d.Routes {
		genes = append(genes, r.From, r.To, r.Via)
	}
	for _, pair := range d.Direct {
		genes = append(genes, pair.A, pair.B, noVia)
	}
	return genes
}

// Decode checks that a plan from outside is well formed, whatever the rules allow. HubOf shares the plan's memory.
func (p *Network) Decode(plan solver.Plan) (Decisions, error) {
	n := p.Nodes()
	if len(plan.Genes) < n || (len(plan.Genes)-n)%3 != 0 {
		return Decisions{}, fmt.Errorf("the plan assigns %d nodes, and the network has %d", len(plan.Genes), n)
	}
	d := Decisions{HubOf: plan.Genes[:n:n]}
	if err := p.CheckAssignment(solver.Plan{Sites: plan.Sites, Genes: d.HubOf}); err != nil {
		return d, err
	}
	isNode := func(i int32) bool { return i >= 0 && int(i) < n }
	isHub := func(k int32) bool { return isNode(k) && d.HubOf[k] == k }
	routed, linked := map[Pair]bool{}, map[Pair]bool{}
	for g := range slices.Chunk(plan.Genes[n:], 3) {
		switch ends, via := (Pair{g[0], g[1]}), g[2]; {
		case via == noVia && isNode(ends.A) && isNode(ends.B) && ends.A < ends.B && !linked[ends]:
			d.Direct, linked[ends] = append(d.Direct, ends), true
		case isHub(ends.A) && isHub(ends.B) && isHub(via) && ends.A != ends.B && via != ends.A && via != ends.B && !routed[ends]:
			d.Routes, routed[ends] = append(d.Routes, Route{ends.A, ends.B, via}), true
		default:
			return d, errors.New("a route does not run over three different hubs, a direct link does not join two different nodes, or one is given twice")
		}
	}
	return d, nil
}

// CheckAssignment reports whether a plan's genes are a sound assignment to its sites, and nothing more.
func (p *Network) CheckAssignment(plan solver.Plan) error {
	if len(plan.Genes) != p.Nodes() {
		return fmt.Errorf("the plan assigns %d nodes, and the network has %d", len(plan.Genes), p.Nodes())
	}
	hubs := 0
	for i, k := range plan.Genes {
		if k < 0 || int(k) >= len(plan.Genes) || plan.Genes[k] != k {
			return fmt.Errorf("node %s is not assigned to a hub", p.Hubs.Names[i])
		}
		if int(k) == i {
			if hubs >= len(plan.Sites) || plan.Sites[hubs] != k {
				return fmt.Errorf("node %s serves itself, and is not among the hubs", p.Hubs.Names[i])
			}
			hubs++
		}
	}
	if hubs != len(plan.Sites) {
		return fmt.Errorf("the plan lists %d hubs, and its assignment has %d", len(plan.Sites), hubs)
	}
	return nil
}
