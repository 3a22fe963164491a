package modular

import (
	"math"
	"slices"

	"hubd/solver"
)

// parcel is what one site ships to one customer.
type parcel struct {
	customer int32
	amount   int64
}

// transport solves the transportation problem of a set of sites exactly, by successive shortest paths between the
// sites. Each site has a price, and each customer is always served where the unit cost plus the price is least; prices
// rise at overloaded sites until all fit. Starting from the prices of a similar set leaves little to do.
//
// Customer n is the unused capacity, which costs nothing anywhere. Sites are known by their position in sites.
type transport struct {
	*model
	sites   []int32
	price   []float64
	parcels [][]parcel
	surplus []int64 // load above the capacity
	cost    float64 // with the sites' own

	rates []float64 // unit costs, a row for each customer
	arc   []float64 // arc[a*p+b] is the least cost of moving a unit from a to b
	via   []int32   // and whose unit that is; stale or nobody where not known

	reach   []float64
	from    []int32
	settled []bool
}

const (
	nobody = -1
	stale  = -2
)

func sized[T any](list []T, size int) []T { return slices.Grow(list[:0], size)[:size] }

// solve starts from a price for each of the problem's sites. It gives up, and returns false, once the cost is known to
// reach bar. What the sites cannot hold overloads the first. If the effort is stopped, it ends greedily.
func (t *transport) solve(sites []int32, prices []float64, bar float64, e *solver.Effort) bool {
	t.start(sites, prices, e)
	for source := 0; source < len(sites); {
		if t.surplus[source] <= 0 {
			source++
			continue
		}
		if t.bound() >= bar {
			return false
		}
		if e.Stopped() {
			t.spill()
			break
		}
		t.augment(int32(source), t.findPath(int32(source), e))
	}
	least := slices.Min(t.price)
	for a := range t.price {
		t.price[a] -= least
	}
	return t.cost < bar
}

// bound is the Lagrangian lower bound at the present prices.
func (t *transport) bound() float64 {
	bound := t.cost
	for a, price := range t.price {
		bound += price * float64(t.surplus[a])
	}
	return bound
}

func (t *transport) start(sites []int32, prices []float64, e *solver.Effort) {
	p := len(sites)
	t.sites, t.cost = append(t.sites[:0], sites...), 0
	t.price, t.parcels, t.surplus = sized(t.price, p), sized(t.parcels, p), sized(t.surplus, p)
	t.rates, t.arc, t.via = sized(t.rates, (t.n+1)*p), sized(t.arc, p*p), sized(t.via, p*p)
	t.reach, t.from, t.settled = sized(t.reach, p), sized(t.from, p), sized(t.settled, p)
	for a, i := range sites {
		t.price[a], t.parcels[a], t.surplus[a] = prices[i], t.parcels[a][:0], -t.capacity[i]
		t.cost += t.model.sites.Cost[i]
		for j, unit := range t.unit[int(i)*t.n : int(i+1)*t.n] {
			t.rates[j*p+a] = unit
		}
	}
	clear(t.rates[t.n*p:])
	for at := range t.via {
		t.via[at] = stale
	}
	for j, demand := range t.Demand {
		best, least := 0, math.Inf(1)
		for a, unit := range t.rates[j*p : (j+1)*p] {
			if unit+t.price[a] < least {
				best, least = a, unit+t.price[a]
			}
		}
		t.put(best, int32(j), int64(demand))
	}
	unused, lowest := t.room(sites)-t.total, slices.Min(t.price)
	t.surplus[0] += min(unused, 0)
	first := slices.Index(t.price, lowest)
	for a := first + 1; a < p && unused > 0; a++ {
		if t.price[a] == lowest && t.surplus[a] < 0 {
			amount := min(unused, -t.surplus[a])
			t.put(a, int32(t.n), amount)
			unused -= amount
		}
	}
	t.put(first, int32(t.n), unused)
	e.Spent += int64(t.n*(6+2*p) + p*p)
}

func (t *transport) put(a int, customer int32, amount int64) {
	if amount > 0 {
		t.parcels[a] = append(t.parcels[a], parcel{customer, amount})
		t.surplus[a] += amount
		t.cost += float64(amount) * t.rates[int(customer)*len(t.sites)+a]
	}
}

// findPath runs Dijkstra's algorithm from an overloaded site to the nearest with room, and raises the prices so that
// the path costs nothing.
func (t *transport) findPath(source int32, e *solver.Effort) (sink int32) {
	p := len(t.sites)
	for a := range p {
		t.reach[a], t.settled[a] = math.Inf(1), false
	}
	t.reach[source], sink = 0, source
	for t.surplus[sink] >= 0 {
		a, least := int(sink), math.Inf(1)
		t.settled[a] = true
		for b := range p {
			if t.settled[b] {
				continue
			}
			if t.via[a*p+b] == stale {
				t.findArc(a, b)
				e.Spent += int64(len(t.parcels[a]))
			}
			if reach := t.reach[a] + max(0, t.arc[a*p+b]+t.price[b]-t.price[a]); reach < t.reach[b] {
				t.reach[b], t.from[b] = reach, int32(a)
			}
			// Ties are common, since unused capacity moves for nothing; a site with room ends the search.
			if t.reach[b] < least || t.reach[b] == least && t.surplus[b] < 0 {
				sink, least = int32(b), t.reach[b]
			}
		}
		e.Spent += int64(20 + 4*p + len(t.parcels[a])/2)
	}
	for a, settled := range t.settled {
		if settled {
			t.price[a] += t.reach[sink] - t.reach[a]
		}
	}
	return sink
}

func (t *transport) findArc(a, b int) {
	p, via, least := len(t.sites), int32(nobody), math.Inf(1)
	for _, x := range t.parcels[a] {
		if rates := t.rates[int(x.customer)*p:]; rates[b]-rates[a] < least {
			via, least = x.customer, rates[b]-rates[a]
		}
	}
	t.via[a*p+b], t.arc[a*p+b] = via, least
}

func (t *transport) find(a, customer int32) int {
	return slices.IndexFunc(t.parcels[a], func(x parcel) bool { return x.customer == customer })
}

// augment sends as much along the path as it takes. It works from the sink back, so that no arc changes before its turn.
func (t *transport) augment(source, sink int32) {
	p, amount := int32(len(t.sites)), min(t.surplus[source], -t.surplus[sink])
	for b := sink; b != source; b = t.from[b] {
		a := t.from[b]
		amount = min(amount, t.parcels[a][t.find(a, t.via[a*p+b])].amount)
	}
	for b := sink; b != source; b = t.from[b] {
		t.move(t.from[b], b, t.via[t.from[b]*p+b], amount)
	}
}

func (t *transport) move(a, b, customer int32, amount int64) {
	p := int32(len(t.sites))
	rates, list, at := t.rates[int(customer)*int(p):][:p], t.parcels[a], t.find(a, customer)
	t.surplus[a] -= amount
	t.cost -= float64(amount) * rates[a]
	if list[at].amount -= amount; list[at].amount == 0 {
		list[at] = list[len(list)-1]
		t.parcels[a] = list[:len(list)-1]
		for c := range p {
			if t.via[a*p+c] == customer {
				t.via[a*p+c] = stale
			}
		}
	}
	if at := t.find(b, customer); at >= 0 {
		t.parcels[b][at].amount += amount
		t.surplus[b] += amount
		t.cost += float64(amount) * rates[b]
		return
	}
	t.put(int(b), customer, amount)
	for c, rate := range rates {
		if at := int(b*p) + c; t.via[at] != stale && rate-rates[b] < t.arc[at] {
			t.via[at], t.arc[at] = customer, rate-rates[b]
		}
	}
}

// spill makes the loads fit at any cost.
func (t *transport) spill() {
	b := int32(0)
	for a := range int32(len(t.sites)) {
		for t.surplus[a] > 0 {
			for t.surplus[b] >= 0 {
				b++
			}
			last := t.parcels[a][len(t.parcels[a])-1]
			t.move(a, b, last.customer, min(last.amount, t.surplus[a], -t.surplus[b]))
		}
	}
}
