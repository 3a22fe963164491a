package input

import (
	"fmt"
	"math"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

// ReadSupply reads sites, customers with their demands, and the distances between the two.
func (l *Reader) ReadSupply(network Network) error {
	l.network = network
	read := l.readSupplyTables
	if network.file.File != "" {
		read = l.readCapFile
	}
	if err := read(); err != nil {
		return err
	}
	scale(l.Distance, network.distanceScale)
	for _, demand := range l.Clients.Figures[table.Demand.Key] {
		demand = math.Round(demand * network.flowScale)
		l.Traffic = append(l.Traffic, demand)
		l.TotalFlow += demand
	}
	return nil
}

func (l *Reader) readSupplyTables() (err error) {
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
