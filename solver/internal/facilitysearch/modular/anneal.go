package modular

import (
	"math"
	"slices"

	"hubd/solver"
)

const (
	options     = 4   // sites that are weighed for a customer
	partners    = 4   // customers that are weighed for going the opposite way
	wholeBias   = 2   // extra draws that shift a whole lot
	firstSweeps = 160 // proposals for each customer, on a young island

	hottest, coldest = 0.04, 0.004 // in units of a customer's mean cost

	// A site's penalty, in units of the mean cost of shipping a unit, and its factors for each sweep.
	startPenalty, leastPenalty, mostPenalty = 0.4, 0.02, 8
	easing, tightening                      = 0.985, 1.2
)

// mover is a customer that may change sites, and the sites that suit it best.
type mover struct {
	customer int32
	count    int32
	sites    [options]int32
}

// focusOn takes the given sites, the overloaded ones, and their neighbours: size in all, or more if room is short.
func (w *worker) focusOn(core []int32, size int) {
	s := &w.ship
	w.focus = w.focus[:0]
	spare := int64(0)
	include := func(i int32) {
		if _, open := slices.BinarySearch(s.open, i); open && !slices.Contains(w.focus, i) {
			w.focus, spare = append(w.focus, i), spare+w.capacity[i]-s.load[i]
		}
	}
	for _, i := range s.open {
		if s.load[i] > w.capacity[i] || size >= len(s.open) {
			include(i)
		}
	}
	var rings [][]int32
	for _, centre := range core[:min(len(core), 8)] {
		rings = append(rings, slices.Clone(s.open))
		w.breeder.ByNearness(rings[len(rings)-1], centre, w.e)
	}
	for at := 0; at < len(s.open) && (at < 2 || len(w.focus) < size || spare < 0); at++ {
		for _, ring := range rings {
			include(ring[at])
		}
	}
	w.listMovers()
}

// listMovers ranks the sites in focus for each of their customers by unit cost plus the transportation price.
func (w *worker) listMovers() {
	w.movers = w.movers[:0]
	for j, lots := range w.ship.lots {
		if len(w.focus) < 2 || !slices.ContainsFunc(lots, func(l lot) bool { return slices.Contains(w.focus, l.site) }) {
			continue
		}
		m := mover{customer: int32(j)}
		var costs [options]float64
		for _, i := range w.focus {
			cost, at := w.unit[int(i)*w.n+j]+w.prices[i], m.count
			if at == options {
				if at--; cost >= costs[at] {
					continue
				}
			} else {
				m.count++
			}
			for ; at > 0 && costs[at-1] > cost; at-- {
				costs[at], m.sites[at] = costs[at-1], m.sites[at-1]
			}
			costs[at], m.sites[at] = cost, i
		}
		w.movers = append(w.movers, m)
	}
	w.e.Spent += int64(w.n * (10 + 3*len(w.focus)))
}

// transportShare is the working solution's cost without the sites' own.
func (w *worker) transportShare() float64 {
	cost := w.ship.cost
	for _, i := range w.ship.open {
		cost -= w.sites.Cost[i]
	}
	return max(cost, 1e-9)
}

// anneal improves the shipments in focus, and returns the best plan that it passes.
func (w *worker) anneal() solver.Plan {
	const stages = 64
	s, best := &w.ship, w.ship.plan()
	unit, base := w.transportShare()/float64(w.n), w.transportShare()/float64(max(w.total, 1))
	for _, i := range s.open {
		s.penalty[i] = w.prices[i] + startPenalty*base
	}
	hot := hottest * (0.4 + w.e.Float())
	heat, cooling := hot*unit, solver.Cooling(hot, coldest, stages)
	sweeps := firstSweeps * min(1+float64(w.e.Age)/50, 4)
	for stage := 0; stage < stages && len(w.movers) > 0 && !w.e.Stopped(); stage++ {
		for range int(math.Ceil(sweeps / stages)) {
			for range len(w.movers) {
				if w.propose(heat) && stage >= stages/2 && solver.Improves(s.cost, float64(s.excess), best.Cost, best.Excess) {
					best = s.plan()
					w.e.Spent += int64(8 * w.n)
				}
			}
			w.e.Spent += int64(40 * len(w.movers))
			w.adaptPenalties(base, stage >= stages*3/4 && best.Excess > 0)
		}
		heat *= cooling
	}
	return best
}

// adaptPenalties keeps each site in focus near the edge of its capacity.
func (w *worker) adaptPenalties(base float64, desperate bool) {
	for _, i := range w.focus {
		switch penalty := &w.ship.penalty[i]; {
		case w.ship.load[i] <= w.capacity[i]:
			*penalty = max(*penalty*easing, base*leastPenalty)
		case desperate:
			*penalty = min(*penalty*1.5, base*1e9)
		default:
			*penalty = min(*penalty*tightening, base*mostPenalty)
		}
	}
}

// propose draws a shift, or two opposite shifts of two customers, and makes it if the heat allows.
func (w *worker) propose(heat float64) bool {
	s, bits, more := &w.ship, w.e.Bits(), w.e.Bits()
	draw := func(count int) int { // twelve bits each
		at := int(more & 0xfff * uint64(count) >> 12)
		more >>= 12
		return at
	}
	m := &w.movers[(bits>>40)*uint64(len(w.movers))>>24]
	j, module := m.customer, int(bits>>10&0xff)*len(w.Fleet.Modules)>>8
	from := s.lots[j][draw(len(s.lots[j]))]
	b := m.sites[min(bits>>18&3, bits>>20&3|bits>>22&1)%uint64(m.count)]
	if b == from.site {
		b = m.sites[draw(int(m.count))]
	}
	if b == from.site {
		return false
	}
	to := s.lotOf(j, b)
	amount := s.cut(max(0, draw(cuts+wholeBias)-wholeBias), from, to, module)
	if amount == 0 {
		amount = from.amount
	}
	delta, allowed := s.priceShift(j, from, to, amount), heat*solver.Tolerance(bits)
	if delta+s.fine(from.site, b, int64(amount)) < allowed {
		s.shift(j, from.site, b, amount)
		w.e.Spent += 60
		return true
	}
	if s.load[b]+int64(amount) <= w.capacity[b] || len(s.served[b]) == 0 {
		return false
	}
	// Site b has no room: one of its customers that lies towards the other site goes the opposite way.
	k, detour := int32(nobody), math.Inf(1)
	for range partners {
		other := s.served[b][w.e.Intn(len(s.served[b]))]
		if d := w.unit[int(from.site)*w.n+int(other)] - w.unit[int(b)*w.n+int(other)]; other != j && d < detour {
			k, detour = other, d
		}
	}
	if k == nobody {
		return false
	}
	w.e.Spent += 40
	there, here := s.lotOf(k, b), s.lotOf(k, from.site)
	back := int32(min(s.over(b, s.load[b]+int64(amount)), int64(there.amount)))
	if way := max(0, draw(cuts+wholeBias)-wholeBias); way != toCapacity {
		back = s.cut(way, there, here, int(bits>>24&0xff)*len(w.Fleet.Modules)>>8)
	}
	if back == 0 {
		back = min(amount, there.amount)
	}
	if delta+s.priceShift(k, there, here, back)+s.fine(from.site, b, int64(amount)-int64(back)) >= allowed {
		return false
	}
	s.shift(j, from.site, b, amount)
	s.shift(k, b, from.site, back)
	w.e.Spent += 120
	return true
}
