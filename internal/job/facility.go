package job

import (
	"fmt"
	"math"
	"slices"

	"hubd/internal/figure"
	"hubd/internal/spell"
	"hubd/internal/table"
	"hubd/solver/facility"
)

func (l *loader) loadFacility() error {
	read := l.readFacilityTables
	if l.network.file.File != "" {
		read = l.readCapFile
	}
	err := read()
	if err != nil {
		return err
	}
	scale(l.Distance, l.network.distanceScale)
	p := &facility.Problem{Customers: l.Clients.List, Distance: l.Distance, Rate: l.links.rate}
	for _, demand := range l.Clients.demand {
		demand = math.Round(demand * l.network.flowScale)
		p.Demand, l.Traffic = append(p.Demand, int32(demand)), append(l.Traffic, demand)
		l.TotalFlow += demand
	}
	if p.Sites, err = l.siteRules(); err != nil {
		return err
	}
	if p.Fleet, err = l.links.fleet(slices.Max(l.Traffic), slices.Max(l.Distance)); err != nil {
		return err
	}
	if len(l.links.keys.Keys()) == 0 {
		l.warnf("there is no [links], so transport costs nothing")
	}
	l.Problem, l.Rules = p, &p.Sites
	return nil
}

func (l *loader) readFacilityTables() (err error) {
	roles := []table.Role{table.Cost, table.Capacity, table.Candidate}
	if l.Sites, err = l.readPlaces(l.network.sites, MaxNodes, roles, "site", "plant", "depot", "facilit", "warehouse"); err != nil {
		return err
	}
	if l.Clients, err = l.readPlaces(l.network.customers, maxCustomers, []table.Role{table.Demand}, "customer", "client", "demand", "store"); err != nil {
		return err
	}
	if err := l.limits.admitFacilities(len(l.Sites.List), len(l.Clients.List)); err != nil {
		return l.network.keys.Errorf("customers", "is too large: %w", err)
	}
	if l.network.distances.File == "" {
		return l.measure()
	}
	return l.readSiteDistances()
}

// checkDemand forgives the rounding of a scale: 0.07 x 100 is whole.
func checkDemand(customer string, demand float64) error {
	if math.Abs(demand-math.Round(demand)) > 1e-14*demand {
		return fmt.Errorf("customer %s has a demand of %v, and only whole units are shipped: round it, or use a smaller unit", spell.Quote(customer), demand)
	}
	if demand > math.MaxInt32 {
		return fmt.Errorf("customer %s has a demand of %s, and the limit is %s: use a larger unit", spell.Quote(customer), figure.Text(demand), figure.Text(math.MaxInt32))
	}
	return nil
}
