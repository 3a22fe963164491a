// Package supply is the data of a facility problem, its rules, and the audit of a plan. It knows no search.
// A plan's genes are its shipments, as triples of customer, site and amount.
package supply

import (
	"fmt"
	"math"

	"hubd/solver"
	"hubd/solver/figure"
	"hubd/solver/link"
)

// Network is a supply network to design.
type Network struct {
	Sites     solver.Sites
	Customers []string
	Demand    []int32
	Distance  []float64 // flat, a row for each site
	Rate      float64
	Fleet     link.Fleet
}

// TotalDemand sums the demands.
func (p *Network) TotalDemand() (total int64) {
	for _, demand := range p.Demand {
		total += int64(demand)
	}
	return total
}

// Impossible says why no plan can exist, or returns "" where that cannot be proved at a glance.
func (p *Network) Impossible() string {
	if cause := p.Sites.Impossible("site"); cause != "" {
		return cause
	}
	whole := p.Sites.Capped()
	whole.Capacity = nil
	for _, capacity := range p.Sites.Capacity {
		whole.Capacity = append(whole.Capacity, math.Floor(capacity))
	}
	if room, total := whole.Room(), float64(p.TotalDemand()); room < total {
		return fmt.Sprintf("the demand is %s in all, and the sites that may be open together have a capacity of only %s",
			figure.Text(total), figure.Text(room))
	}
	return ""
}
