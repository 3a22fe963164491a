package supply

import (
	"slices"

	"hubd/solver/link"
)

// countInParts restates every amount, and every price of an amount, in parts. It changes no list that it shares.
func (p *Network) countInParts() {
	parts := p.Parts
	times := func(values []float64, factor float64) []float64 {
		values = slices.Clone(values)
		for at := range values {
			values[at] *= factor
		}
		return values
	}
	s := &p.Sites
	s.Capacity, s.MinLoad, s.Handling, s.Sizes = times(s.Capacity, parts), times(s.MinLoad, parts), times(s.Handling, 1/parts), slices.Clone(s.Sizes)
	for at := range s.Sizes {
		s.Sizes[at].Capacity = times(s.Sizes[at].Capacity, parts)
	}
	modules := slices.Clone(p.Fleet.Modules)
	for at := range modules {
		modules[at].Capacity *= parts
	}
	p.Fleet, p.Rate, p.Service.LateCost, p.Parts = link.NewFleet(modules), p.Rate/parts, p.Service.LateCost/parts, 0
	if p.UnservedCost != nil {
		p.UnservedCost = new(*p.UnservedCost / parts)
	}
}
