package shipsearch

import (
	"math"
	"slices"

	"hubd/solver/internal/draw"
)

const (
	longestChain = 5  // customers that one move shifts
	ejectable    = 12 // customers of a depot that a chain looks at
)

// hope is the share of the strain at a chain's open ends that its next steps are thought to remove.
const hope = 0.8

// wholeLots gives each customer's demand to the row that ships most of it.
func wholeLots(lots []lot, demands []int32) []lot {
	whole := make([]lot, len(demands))
	for _, x := range lots {
		if x.amount > whole[x.customer].amount {
			whole[x.customer] = x
		}
	}
	for j, demand := range demands {
		whole[j].amount = demand
	}
	return whole
}

// chain is some shifts of whole customers, each from a depot that an earlier one has touched. While it is built its loads
// stand in the depots, and nothing else has changed.
type chain struct {
	steps   [longestChain]int32 // the lanes that are to be used
	length  int
	delta   float64 // in reduced costs and strains
	traffic traffic
}

// proposeChain shifts a customer to a lane. While that is too dear it ejects a customer from the fullest depot that it has
// touched, to the depot where it came from (a swap) or to a third.
func (s *shipping) proposeChain(to int32, allowed float64, bits draw.Bits) (delta float64, made bool) {
	s.e.Spent += 20
	c := &s.customers[s.lanes[to].customer]
	if c.used == to {
		return 0, false
	}
	from := &s.lanes[c.used]
	first, last := &s.depots[from.depot], &s.depots[s.lanes[to].depot]
	// Every chain that pays can be begun at a step from which no part of it costs more than it can relieve.
	relief := s.lateRelief(c.demand)
	if s.lanes[to].reduced-from.reduced-first.strain(first.load)-last.strain(last.load)-relief >= allowed {
		return 0, false
	}
	ch := chain{traffic: s.traffic}
	for {
		left := &s.depots[s.lanes[s.customers[s.lanes[to].customer].used].depot]
		s.extend(&ch, to)
		delta = ch.delta + s.lateStrain(ch.traffic)
		if delta < allowed || ch.length == longestChain {
			break
		}
		at, other := &s.depots[s.lanes[to].depot], first
		if at == first {
			other = left
			if left.load-left.most > at.load-at.most {
				at, other = left, first
			}
		}
		to = s.bestEjection(&ch, at, other, allowed, relief, bits.Intn(max(1, len(at.used))))
		if to == nobody {
			break
		}
	}
	s.settle(&ch, delta < allowed)
	return delta, delta < allowed
}

// extend adds a step to a chain.
func (s *shipping) extend(ch *chain, step int32) {
	to := &s.lanes[step]
	c := &s.customers[to.customer]
	from, demand := &s.lanes[c.used], int64(c.demand)
	a, b := &s.depots[from.depot], &s.depots[to.depot]
	ch.delta += to.reduced - from.reduced + a.strain(a.load-demand) - a.strain(a.load) + b.strain(b.load+demand) - b.strain(b.load)
	a.load, b.load = a.load-demand, b.load+demand
	ch.steps[ch.length], ch.traffic = step, ch.traffic.shifted(from, to, c.demand)
	ch.length++
	s.e.Spent += 45
}

// settle takes a chain's loads back, and makes its shifts if it is accepted.
func (s *shipping) settle(ch *chain, accepted bool) {
	for _, step := range ch.steps[:ch.length] {
		c := &s.customers[s.lanes[step].customer]
		s.depots[s.lanes[c.used].depot].load += int64(c.demand)
		s.depots[s.lanes[step].depot].load -= int64(c.demand)
	}
	if !accepted {
		return
	}
	for _, step := range ch.steps[:ch.length] {
		c := &s.customers[s.lanes[step].customer]
		s.shift(c.used, step, c.demand)
	}
	s.e.Spent += int64(60 * ch.length)
}

// bestEjection returns the lane by which one of a depot's customers best leaves it, or nobody where none gives hope of a
// change below allowed. The other depot is the chain's other open end. It looks at the customers from start on.
func (s *shipping) bestEjection(ch *chain, at, other *depot, allowed, relief float64, start int) (best int32) {
	strain, otherStrain := at.strain(at.load), other.strain(other.load)
	budget := allowed + relief - (ch.delta - strain - otherStrain)
	best, lowest := nobody, allowed+relief
	finishes, work := false, 10
	for range min(len(at.used), ejectable) {
		used := at.used[start]
		if start++; start == len(at.used) {
			start = 0
		}
		from := &s.lanes[used]
		c := &s.customers[from.customer]
		demand, left := int64(c.demand), math.NaN()
		work += 8
		for step := c.first; step < c.end && s.lanes[step].reduced-from.reduced < budget; step++ {
			if step == used || s.lanes[step].stray {
				continue
			}
			if left != left {
				if slices.ContainsFunc(ch.steps[:ch.length], func(l int32) bool { return l >= c.first && l < c.end }) {
					break
				}
				left = at.strain(at.load - demand)
			}
			to := &s.lanes[step]
			d := &s.depots[to.depot]
			arrived := d.strain(d.load + demand)
			delta := ch.delta + to.reduced - from.reduced + left - strain + arrived - d.strain(d.load)
			if s.hasShare {
				delta += s.lateStrain(ch.traffic.shifted(from, to, c.demand))
			}
			work += 18
			if delta < allowed {
				if !finishes || delta < lowest {
					best, lowest, finishes = step, delta, true
				}
				continue
			}
			open := arrived + otherStrain
			if d == other {
				open = arrived + left
			}
			if score := delta - hope*open; !finishes && score < lowest {
				best, lowest = step, score
			}
		}
	}
	s.e.Spent += int64(work)
	return best
}

// lateStrain is priceTraffic in the terms of reduced costs, which hold the flow's price of lateness already.
func (s *shipping) lateStrain(after traffic) float64 {
	if !s.hasShare {
		return 0
	}
	return s.priceTraffic(after) - s.latePrice*(s.lateness(after)-s.lateness(s.traffic))
}

// lateRelief is the most by which the shift of a demand can lower the strain of lateness.
func (s *shipping) lateRelief(demand int32) float64 {
	if !s.hasShare {
		return 0
	}
	lateness := s.lateness(s.traffic)
	if lateness > 0 {
		return s.latePenalty.Price * min(lateness+1, float64(demand))
	}
	return s.latePrice * min(-lateness, float64(demand))
}
