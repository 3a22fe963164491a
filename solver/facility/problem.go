// Package facility is the capacitated facility location model: open sites ship whole units to customers, a demand may
// be split, and each link may pay for modules. A plan's genes are its shipments, as triples of customer, site and amount.
package facility

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"hubd/internal/figure"
	"hubd/solver"
	"hubd/solver/link"
)

// Problem is a supply network to design.
type Problem struct {
	Sites     solver.Sites
	Customers []string
	Demand    []int32
	Distance  []float64 // flat, a row for each site
	Rate      float64
	Fleet     link.Fleet
}

func (p *Problem) totalDemand() (total int64) {
	for _, demand := range p.Demand {
		total += int64(demand)
	}
	return total
}

// Impossible implements solver.Problem.
func (p *Problem) Impossible() string {
	if cause := p.Sites.Impossible("site"); cause != "" {
		return cause
	}
	whole := p.Sites.Capped()
	whole.Capacity = nil
	for _, capacity := range p.Sites.Capacity {
		whole.Capacity = append(whole.Capacity, math.Floor(capacity))
	}
	if room, total := whole.Room(), float64(p.totalDemand()); room < total {
		return fmt.Sprintf("the demand is %s in all, and the sites that may be open together have a capacity of only %s",
			figure.Text(total), figure.Text(room))
	}
	return ""
}

// Memory implements solver.Problem.
func (p *Problem) Memory(workers int) int64 {
	m, n := int64(len(p.Sites.Names)), int64(len(p.Customers))
	open := min(m, int64(p.Sites.Max), solver.MaxOpen)
	return 24*m*n + int64(workers)*(16*open*n+24*open*open+300*n+50*m*open)
}

// shipment is one triple of a plan's genes.
type shipment struct{ customer, site, amount int32 }

// shipments checks a plan's genes, and returns them in order and with one for each link in use.
func (p *Problem) shipments(plan solver.Plan) ([]shipment, error) {
	if !plan.Exists() || slices.Min(plan.Sites) < 0 || int(slices.Max(plan.Sites)) >= len(p.Sites.Names) || len(plan.Genes)%3 != 0 {
		return nil, errors.New("the plan is not one of this problem's")
	}
	open := p.Sites.Flags(plan.Sites)
	var list []shipment
	for g := range slices.Chunk(plan.Genes, 3) {
		s := shipment{g[0], g[1], g[2]}
		if s.customer < 0 || int(s.customer) >= len(p.Demand) || s.site < 0 || int(s.site) >= len(open) || !open[s.site] || s.amount < 0 {
			return nil, errors.New("a shipment is negative, or does not run from an open site to a customer")
		}
		if s.amount > 0 {
			list = append(list, s)
		}
	}
	slices.SortFunc(list, func(a, b shipment) int {
		return cmp.Or(cmp.Compare(a.customer, b.customer), cmp.Compare(a.site, b.site))
	})
	merged := list[:min(1, len(list))]
	for _, s := range list[len(merged):] {
		if last := &merged[len(merged)-1]; last.customer != s.customer || last.site != s.site {
			merged = append(merged, s)
		} else if last.amount += s.amount; last.amount < 0 {
			return nil, fmt.Errorf("the shipments to %s are beyond any demand", p.Customers[s.customer])
		}
	}
	return merged, nil
}

// Audit implements solver.Problem.
func (p *Problem) Audit(plan solver.Plan) (solver.Audit, error) {
	list, err := p.shipments(plan)
	if err != nil {
		return solver.Audit{}, err
	}
	audit := solver.Audit{Violations: p.Sites.Violations(plan.Sites, "site")}
	shipped, delivered := make([]float64, len(p.Sites.Names)), make([]float64, len(p.Customers))
	for _, s := range list {
		amount, distance := float64(s.amount), p.Distance[int(s.site)*len(p.Customers)+int(s.customer)]
		mix, err := p.Fleet.Cheapest(amount, distance)
		if err != nil {
			return solver.Audit{}, err
		}
		shipped[s.site] += amount
		delivered[s.customer] += amount
		audit.Links = append(audit.Links, solver.Link{
			Kind: solver.Supply, From: s.site, To: s.customer, Flow: amount, Distance: distance,
			Modules: mix.Counts, Capacity: mix.Capacity, Cost: p.Rate*distance*amount + mix.Cost,
		})
	}
	for _, i := range plan.Sites {
		audit.Sites = append(audit.Sites, solver.SiteUse{Site: i, Load: shipped[i]})
		if shipped[i] > p.Sites.Capacity[i] {
			audit.Violations = append(audit.Violations, fmt.Sprintf("site %s ships %s, above its capacity of %s",
				p.Sites.Names[i], figure.Text(shipped[i]), figure.Text(p.Sites.Capacity[i])))
		}
	}
	for j, demand := range p.Demand {
		if delivered[j] != float64(demand) {
			audit.Violations = append(audit.Violations, fmt.Sprintf("customer %s gets %s, and its demand is %s",
				p.Customers[j], figure.Text(delivered[j]), figure.Text(float64(demand))))
		}
	}
	return audit, nil
}
