package supply

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"hubd/solver"
	"hubd/solver/figure"
)

// Shipment is one triple of a plan's genes.
type Shipment struct{ Customer, Site, Amount int32 }

// Shipments checks a plan's genes, and returns them in order and with one for each link in use.
func (p *Network) Shipments(plan solver.Plan) ([]Shipment, error) {
	if !plan.Exists() || slices.Min(plan.Sites) < 0 || int(slices.Max(plan.Sites)) >= len(p.Sites.Names) || len(plan.Genes)%3 != 0 {
		return nil, errors.New("the plan is not one of this problem's")
	}
	open := p.Sites.Flags(plan.Sites)
	var list []Shipment
	for g := range slices.Chunk(plan.Genes, 3) {
		s := Shipment{g[0], g[1], g[2]}
		if s.Customer < 0 || int(s.Customer) >= len(p.Demand) || s.Site < 0 || int(s.Site) >= len(open) || !open[s.Site] || s.Amount < 0 {
			return nil, errors.New("a shipment is negative, or does not run from an open site to a customer")
		}
		if s.Amount > 0 {
			list = append(list, s)
		}
	}
	slices.SortFunc(list, func(a, b Shipment) int {
		return cmp.Or(cmp.Compare(a.Customer, b.Customer), cmp.Compare(a.Site, b.Site))
	})
	merged := list[:min(1, len(list))]
	for _, s := range list[len(merged):] {
		if last := &merged[len(merged)-1]; last.Customer != s.Customer || last.Site != s.Site {
			merged = append(merged, s)
		} else if last.Amount += s.Amount; last.Amount < 0 {
			return nil, fmt.Errorf("the shipments to %s are beyond any demand", p.Customers[s.Customer])
		}
	}
	return merged, nil
}

// Audit prices a plan.
func (p *Network) Audit(plan solver.Plan) (solver.Audit, error) {
	list, err := p.Shipments(plan)
	if err != nil {
		return solver.Audit{}, err
	}
	audit := solver.NewAudit("sites", "links")
	p.Sites.AuditChoice(&audit, plan.Sites, "site")
	shipped, delivered := make([]float64, len(p.Sites.Names)), make([]float64, len(p.Customers))
	for _, s := range list {
		amount, distance := float64(s.Amount), p.Distance[int(s.Site)*len(p.Customers)+int(s.Customer)]
		mix, err := p.Fleet.Cheapest(amount, distance)
		if err != nil {
			return solver.Audit{}, err
		}
		shipped[s.Site] += amount
		delivered[s.Customer] += amount
		audit.AddLink(solver.Link{
			Kind: solver.Supply, From: s.Site, To: s.Customer, Flow: amount, Distance: distance,
			Modules: mix.Counts, Capacity: mix.Capacity, Cost: p.Rate*distance*amount + mix.Cost,
		})
	}
	for _, i := range plan.Sites {
		p.Sites.AuditLoad(&audit, i, shipped[i], "site", "ships")
	}
	for j, demand := range p.Demand {
		if delivered[j] != float64(demand) {
			audit.Breakf(solver.DemandRule, "customer %s gets %s, and its demand is %s",
				p.Customers[j], figure.Text(delivered[j]), figure.Text(float64(demand)))
		}
	}
	return audit, nil
}
