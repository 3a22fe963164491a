package facilitybound

import (
	"math"

	"hubd/solver"
	"hubd/solver/internal/knapsack"
	"hubd/solver/internal/near"
	"hubd/solver/internal/proof"
	"hubd/solver/internal/transport"
)

// relaxation is the working memory of one strand. Its multipliers are the price of a unit for each customer, the shift of
// them all, and the price of a late unit where a share of those is allowed.
type relaxation struct {
	*model
	scope     *proof.Scope
	alive     []int32 // the sites that are not closed
	customers []customer
	packings  []packing // by site
	values    []float64 // by site
	chooser   proof.Chooser
	certifier certifier
	decided   decisions
	packer    knapsack.Packer
	flow      *transport.Flow
	isExact   bool // the flow holds the best shipments of the scope's only set of sites
}

// customer is a customer within the scope.
type customer struct {
	links  []near.Link // the lanes that the scope allows, as far as a price has reached
	unseen float64     // the unit cost of the first lane that has not been looked at
	seen   int
	// A price below the floor is never better, and one above the ceiling is not valid.
	floor, ceiling float64
}

// packing is a site's knapsack.
type packing struct {
	items   []knapsack.Item // the customers that offer more than their unit cost
	whole   int             // the first so many are packed
	part    float64         // and this weight of the next
	settled bool            // nothing more is to be had by packing whole demands only
}

// NewRelaxation implements proof.Model.
func (m *model) NewRelaxation() proof.Relaxation {
	sites := len(m.sizes)
	return &relaxation{
		model: m, certifier: certifier{model: m, items: make([][]knapsack.Item, sites)},
		customers: make([]customer, len(m.demand)), packings: make([]packing, sites), values: make([]float64, sites),
		decided: decisions{booked: make([]float64, sites)},
	}
}

// Enter implements proof.Relaxation.
func (r *relaxation) Enter(s *proof.Scope, e *solver.Effort) proof.Shape {
	r.scope, r.alive = s, r.alive[:0]
	for i, state := range s.Sites {
		if state != proof.Closed {
			r.alive = append(r.alive, int32(i))
		}
	}
	r.enterDecisions()
	shape := proof.Shape{Scale: r.scale, Unsigned: len(r.lateScale()), Usage: len(s.Sites) + r.decided.lanes}
	for j := range int32(len(r.customers)) {
		c := &r.customers[j]
		*c = customer{links: c.links[:0], ceiling: min(r.unserved[j], r.lists.Beyond[j])}
		if r.decided.isTaken(j) {
			c.ceiling = 0
			continue
		}
		r.lookFarther(j, 0)
		c.floor = c.ceiling
		if len(c.links) > 0 {
			c.floor = min(c.floor, c.links[0].Unit)
		}
		shape.Empty = shape.Empty || math.IsInf(c.floor, 1)
		if r.network.Sites.MinLoad != nil {
			c.floor = math.Inf(-1) // sites may want a customer so much that it can ask for payment
		}
		e.Spent += 60 + 4*int64(c.seen)
	}
	r.enterLeaf(e)
	return shape
}

// lookFarther lists a customer's allowed lanes up to a unit cost, and one more.
func (r *relaxation) lookFarther(j int32, price float64) {
	c, links := &r.customers[j], r.lists.Links[j]
	for c.unseen = math.Inf(1); c.seen < len(links) && math.IsInf(c.unseen, 1); c.seen++ {
		if link := links[c.seen]; r.scope.Sites[link.Site] != proof.Closed && r.decided.leaves(j, link.Site) {
			c.links = append(c.links, link)
			if link.Unit >= price {
				c.unseen = link.Unit
			}
		}
	}
}

// Evaluate implements proof.Relaxation.
func (r *relaxation) Evaluate(multipliers []float64, p *proof.Point, e *solver.Effort) {
	prices, open := multipliers[:len(r.demand)], p.Usage[:len(r.values)]
	r.applyShift(multipliers)
	r.takeLeafPrices(prices)
	base := r.decided.cost + r.collectOffers(prices, e) + r.chargeLate(multipliers, e)
	for _, i := range r.alive {
		r.values[i] = r.pack(i, multipliers, e)
	}
	if e.Stopped() {
		return
	}
	p.Value = base + r.chooser.Choose(&r.rules, r.scope, r.values, open, e)
	for r.packWholeDemands(open, e) {
		p.Value = base + r.chooser.Choose(&r.rules, r.scope, r.values, open, e)
	}
	copy(p.Slope, r.demand)
	for _, i := range r.alive {
		if k := &r.packings[i]; open[i] > 0 {
			k.each(func(item knapsack.Item, weight float64) { p.Slope[item.ID] -= open[i] * weight })
			e.Spent += 10 + int64(k.whole)
		}
	}
	for j, price := range prices {
		if price >= r.customers[j].ceiling {
			p.Slope[j] = min(p.Slope[j], 0)
		}
	}
	r.slopeOfShift(p.Slope)
	r.slopeOfLate(open, p.Slope, e)
	r.noteLanes(p.Usage[len(open):])
	if r.isExact {
		clear(p.Slope)
	}
}

// collectOffers moves the prices into their ranges and lists each site's items. It returns what all demand would pay.
func (r *relaxation) collectOffers(prices []float64, e *solver.Effort) (paid float64) {
	packings := r.packings
	for _, i := range r.alive {
		packings[i].items = packings[i].items[:0]
	}
	for j, price := range prices {
		c, demand := &r.customers[j], r.demand[j]
		if !(price >= c.floor) {
			price = c.floor
		}
		if price > c.ceiling {
			price = c.ceiling
		}
		if price > c.unseen {
			r.lookFarther(int32(j), price)
		}
		prices[j], paid = price, paid+demand*price
		for _, link := range c.links {
			if link.Unit >= price {
				break
			}
			k := &packings[link.Site]
			k.items = append(k.items, knapsack.Item{Gain: price - link.Unit, Weight: demand, ID: int32(j)})
		}
	}
	e.Spent += 15 * int64(len(prices))
	return paid
}

// pack returns a site's value where demands may be split: its cost less its gain, in its best size.
func (r *relaxation) pack(site int32, multipliers []float64, e *solver.Effort) float64 {
	k, weight, gain := &r.packings[site], 0.0, 0.0
	for _, item := range k.items {
		weight, gain = weight+item.Weight, gain+item.Gain*item.Weight
	}
	e.Spent += 15 + 4*int64(len(k.items))
	k.whole, k.part, k.settled = len(k.items), 0, true
	if weight+r.decided.booked[site] < r.leastLoad(site) && r.knowsAllLanes {
		return r.packLeastLoad(site, multipliers, e)
	}
	return r.bestSize(site, func(capacity float64) float64 {
		if weight <= capacity {
			k.whole, k.part = len(k.items), 0
			return gain
		}
		k.settled = false
		return k.fill(capacity, e)
	})
}

// fill packs the best items up to a capacity, and returns their gain.
func (k *packing) fill(capacity float64, e *solver.Effort) (gain float64) {
	k.whole, k.part = knapsack.Fill(k.items, capacity)
	gain = knapsack.Gain(k.items[:k.whole])
	e.Spent += 40 + 8*int64(len(k.items))
	if k.whole == len(k.items) {
		k.part = 0
		return gain
	}
	return gain + k.items[k.whole].Gain*k.part
}

// each visits what is packed.
func (k *packing) each(visit func(item knapsack.Item, weight float64)) {
	for _, item := range k.items[:k.whole] {
		visit(item, item.Weight)
	}
	if k.part > 0 {
		visit(k.items[k.whole], k.part)
	}
}

// Tighten implements proof.Relaxation. Only sites are ruled out.
func (r *relaxation) Tighten(*proof.Scope, *proof.Verdict, *solver.Effort) bool { return false }
