package modular

import (
	"cmp"
	"slices"

	"hubd/solver"
)

// lot is what a customer gets from one site.
type lot struct {
	site, amount int32
	cost         float64
}

// shipping is a working solution at its true cost, modules included.
type shipping struct {
	*model
	open    []int32
	lots    [][]lot   // of each customer
	served  [][]int32 // the customers of each site
	load    []int64
	penalty []float64 // the price of a unit of excess at each site
	cost    float64
	excess  int64
}

func (m *model) newShipping() shipping {
	return shipping{model: m, lots: make([][]lot, m.n), served: make([][]int32, m.m), load: make([]int64, m.m), penalty: make([]float64, m.m)}
}

// reset opens these sites, with nothing shipped.
func (s *shipping) reset(sites []int32) {
	s.open, s.cost, s.excess = append(s.open[:0], sites...), 0, 0
	for _, i := range sites {
		s.cost += s.sites.Cost[i]
	}
	for j := range s.lots {
		s.lots[j] = s.lots[j][:0]
	}
	for i := range s.served {
		s.served[i], s.load[i] = s.served[i][:0], 0
	}
}

func (s *shipping) adopt(plan solver.Plan) {
	s.reset(plan.Sites)
	for g := range slices.Chunk(plan.Genes, 3) {
		s.add(g[0], g[1], g[2])
	}
}

func (s *shipping) adoptTransport(t *transport) {
	s.reset(t.sites)
	for a, i := range t.sites {
		for _, x := range t.parcels[a] {
			if int(x.customer) < s.n {
				s.add(x.customer, i, int32(x.amount))
			}
		}
	}
}

// lotOf returns an empty lot where the site does not serve the customer.
func (s *shipping) lotOf(customer, site int32) lot {
	for _, l := range s.lots[customer] {
		if l.site == site {
			return l
		}
	}
	return lot{site: site}
}

func (s *shipping) over(site int32, load int64) int64 { return max(0, load-s.capacity[site]) }

// add changes a shipment by an amount, which may be negative.
func (s *shipping) add(customer, site, amount int32) {
	lots := s.lots[customer]
	at := slices.IndexFunc(lots, func(l lot) bool { return l.site == site })
	if at < 0 {
		at, lots = len(lots), append(lots, lot{site: site})
		s.served[site] = append(s.served[site], customer)
	}
	l := &lots[at]
	l.amount += amount
	cost := s.linkCost(customer, site, l.amount)
	s.cost, l.cost = s.cost+cost-l.cost, cost
	s.excess += s.over(site, s.load[site]+int64(amount)) - s.over(site, s.load[site])
	s.load[site] += int64(amount)
	if l.amount == 0 {
		served := s.served[site]
		lots[at], served[slices.Index(served, customer)] = lots[len(lots)-1], served[len(served)-1]
		lots, s.served[site] = lots[:len(lots)-1], served[:len(served)-1]
	}
	s.lots[customer] = lots
}

// withdraw takes back all that a customer gets.
func (s *shipping) withdraw(customer int32) {
	for len(s.lots[customer]) > 0 {
		l := s.lots[customer][0]
		s.add(customer, l.site, -l.amount)
	}
}

// priceShift is the change in cost when part of a customer's lot comes from another site instead.
func (s *shipping) priceShift(customer int32, from, to lot, amount int32) float64 {
	return s.linkCost(customer, from.site, from.amount-amount) - from.cost + s.linkCost(customer, to.site, to.amount+amount) - to.cost
}

// fine is the change in penalty when a load goes from site a to site b.
func (s *shipping) fine(a, b int32, load int64) float64 {
	return s.penalty[a]*float64(s.over(a, s.load[a]-load)-s.over(a, s.load[a])) +
		s.penalty[b]*float64(s.over(b, s.load[b]+load)-s.over(b, s.load[b]))
}

func (s *shipping) shift(customer, a, b, amount int32) {
	s.add(customer, a, -amount)
	s.add(customer, b, amount)
}

// plan copies the working solution out, and sums its cost in a fixed order.
func (s *shipping) plan() solver.Plan {
	plan := solver.Plan{Sites: slices.Clone(s.open), Genes: make([]int32, 0, 3*(s.n+2*len(s.open))), Excess: float64(s.excess)}
	for _, i := range s.open {
		plan.Cost += s.sites.Cost[i]
	}
	for j, lots := range s.lots {
		if len(lots) > 1 {
			slices.SortFunc(lots, func(a, b lot) int { return cmp.Compare(a.site, b.site) })
		}
		for _, l := range lots {
			plan.Genes, plan.Cost = append(plan.Genes, int32(j), l.site, l.amount), plan.Cost+l.cost
		}
	}
	return plan
}

// The ways to choose how much of a lot to shift.
const (
	wholeLot   = iota
	toStep     // what lies above the next lower step of its modules' cost
	fillUp     // what the modules on the other link have room for
	toCapacity // what relieves the one site, or fills the other
	oneModule
	keepModule // all but one module's load
	cuts
)

// cut returns how much of a lot to shift, which may be 0.
func (s *shipping) cut(way int, from, to lot, module int) int32 {
	size := int32(min(s.Fleet.Modules[module].Capacity, float64(from.amount)))
	switch way {
	case toStep:
		if int(from.amount) < len(s.below) {
			return from.amount - s.below[from.amount]
		}
		return from.amount % max(size, 1)
	case fillUp:
		if int(to.amount) < len(s.above) {
			return min(from.amount, s.above[to.amount]-to.amount)
		}
		return min(from.amount, size-to.amount%max(size, 1))
	case toCapacity:
		if over := s.over(from.site, s.load[from.site]); over > 0 {
			return int32(min(over, int64(from.amount)))
		}
		return int32(min(max(0, s.capacity[to.site]-s.load[to.site]), int64(from.amount)))
	case oneModule:
		return size
	case keepModule:
		return from.amount - size
	}
	return from.amount
}
