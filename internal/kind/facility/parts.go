package facility

import (
	"math"
	"slices"

	"hubd/internal/input"
	"hubd/solver/facility/supply"
)

const (
	mostParts     = 1e9   // in a unit
	wholeRounding = 1e-14 // how far, relatively, the rounding of a decimal may take a count from a whole number
)

func isWhole(x float64) bool { return math.IsInf(x, 1) || math.Abs(x-math.Round(x)) <= wholeRounding*x }

// countDemands sets the demands. Where all are whole, only whole units are shipped. Otherwise a unit is split into
// tenths, hundredths and so on, until every demand and capacity is whole or the largest demand would not fit.
func countDemands(r *input.Reader, p *supply.Network) {
	parts := 1.0
	fractional := func(amount float64) bool { return !isWhole(amount * parts) }
	if slices.ContainsFunc(r.Traffic, fractional) {
		amounts := slices.Concat(r.Traffic, p.Sites.Capacity, p.Sites.MinLoad)
		for _, size := range p.Sites.Sizes {
			amounts = append(amounts, size.Capacity...)
		}
		for _, module := range p.Fleet.Modules {
			amounts = append(amounts, module.Capacity)
		}
		for largest := slices.Max(r.Traffic); slices.ContainsFunc(amounts, fractional) && parts < mostParts && 10*parts*largest <= math.MaxInt32; {
			parts *= 10
		}
		p.Parts = parts
		if slices.ContainsFunc(r.Traffic, fractional) {
			r.Warnf("the demands are rounded down to %v of a unit", 1/parts)
		}
	}
	for _, demand := range r.Traffic {
		count := math.Round(demand * parts)
		if fractional(demand) {
			count = math.Floor(demand * parts) // so that demands which just fit a capacity still do
		}
		p.Demand = append(p.Demand, int32(count))
	}
}
