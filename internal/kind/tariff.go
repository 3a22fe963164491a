package kind

import (
	"slices"
	"strings"

	"hubd/internal/input/strict"
	"hubd/internal/spell"
	"hubd/solver/figure"
	"hubd/solver/link"
)

// maxModules is the most on one link.
const maxModules = 1e9

// Tariff is a section that prices one kind of link.
type Tariff struct {
	Keys    *strict.Table
	Rate    float64
	Modules []link.Module
}

// ParseTariff reads a section's modules, and its rate under the given key.
func ParseTariff(t *strict.Table, rateKey string) Tariff {
	price := Tariff{Keys: t}
	t.Amount(rateKey, &price.Rate)
	for _, entry := range t.Sections("modules", link.MaxTypes) {
		var m link.Module
		entry.Text("name", &m.Name)
		entry.Positive("capacity", &m.Capacity)
		entry.Amount("cost", &m.Cost)
		entry.Amount("cost_per_distance", &m.CostPerDistance)
		entry.Require("name", "capacity")
		if strings.TrimSpace(m.Name) == "" {
			entry.Failf("name", "is blank")
		} else if slices.ContainsFunc(price.Modules, func(other link.Module) bool { return other.Name == m.Name }) {
			entry.Failf("name", "is %s, like an earlier module's", spell.Quote(m.Name))
		}
		price.Modules = append(price.Modules, m)
	}
	return price
}

// Fleet checks that the modules can be counted and mixed for loads up to most, over distances up to longest.
func (t Tariff) Fleet(most, longest float64) (link.Fleet, error) {
	fleet := link.NewFleet(t.Modules)
	for _, m := range t.Modules {
		if most/m.Capacity > maxModules {
			return fleet, t.Keys.Errorf("modules", "would put up to %s of %q on one link, and the limit is %s: are the flows and the capacities in the same unit?",
				figure.Text(most/m.Capacity), m.Name, figure.Text(maxModules))
		}
	}
	for _, distance := range []float64{0, longest / 3, longest} {
		if _, err := fleet.Cheapest(most, distance); err != nil {
			return fleet, t.Keys.Errorf("modules", "cannot be used: %w", err)
		}
	}
	return fleet, nil
}
