package network

import (
	"fmt"

	"hubd/solver"
)

// Audit prices a plan. Every node must be assigned to one of the plan's sites, and each of those to itself.
func (p *Network) Audit(plan solver.Plan) (solver.Audit, error) {
	if err := p.CheckAssignment(plan); err != nil {
		return solver.Audit{}, err
	}
	n, hubs := p.Nodes(), plan.Sites
	audit := solver.NewAudit("hubs", "access", "backbone")
	audit.HubOf = plan.Genes
	p.Hubs.AuditChoice(&audit, hubs, "hub")

	sent, received := p.Totals()
	for i, k := range plan.Genes {
		if int32(i) == k {
			continue
		}
		l, err := p.Link(solver.Access, int32(i), k, sent[i], received[i])
		if err != nil {
			return solver.Audit{}, err
		}
		audit.AddLink(l)
	}

	cluster := make([]int, n)
	between := make([][]float64, len(hubs))
	for c, k := range hubs {
		cluster[k], between[c] = c, make([]float64, len(hubs))
	}
	for i, k := range plan.Genes {
		for j, amount := range p.Flow[i*n : (i+1)*n] {
			between[cluster[k]][cluster[plan.Genes[j]]] += amount
		}
	}
	for a, k := range hubs {
		load := 0.0
		for b, l := range hubs {
			load += between[a][b]
			if a != b && !p.Collected {
				load += between[b][a]
			}
			if a < b && between[a][b]+between[b][a] > 0 {
				trunk, err := p.Link(solver.Backbone, k, l, between[a][b], between[b][a])
				if err != nil {
					return solver.Audit{}, err
				}
				audit.AddLink(trunk)
			}
		}
		p.Hubs.AuditLoad(&audit, k, load, "hub", "carries")
	}
	return audit, nil
}

// Link prices an access link (from a node to a hub) or a backbone link with the given flows.
func (p *Network) Link(kind solver.LinkKind, from, to int32, flow, back float64) (solver.Link, error) {
	fleet, rate, backRate := &p.Access, p.CollectRate, p.DistributeRate
	if kind == solver.Backbone {
		fleet, rate, backRate = &p.Backbone, p.BackboneRate, p.BackboneRate
	}
	n := p.Nodes()
	there, home := p.Distance[int(from)*n+int(to)], p.Distance[int(to)*n+int(from)]
	length := (there + home) / 2
	mix, err := fleet.Cheapest(max(flow, back), length)
	return solver.Link{
		Kind: kind, From: from, To: to, Flow: flow, Return: back, Distance: length,
		Modules: mix.Counts, Capacity: mix.Capacity, Cost: rate*flow*there + backRate*back*home + mix.Cost,
	}, err
}

// CheckAssignment reports whether a plan from outside is well formed.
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
