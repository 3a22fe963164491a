package pathsearch

import (
	"math"

	"hubd/solver/internal/draw"
	"hubd/solver/internal/hubsearch"
)

const (
	mostDetours = 10  // the third hubs that are weighed for a route
	idleLeg     = 0.5 // a leg that carries nothing yet counts as longer by this share
	noTrunk     = -1
	everyDetour = math.MaxUint64
)

// detours is the best third hubs of one route, found when first asked for.
type detours struct {
	known  bool
	count  uint8
	thirds [mostDetours]int16
}

func (w *worker) forgetDetours() {
	if w.Transfers {
		w.detours = resized(w.detours, w.p*w.p)
	}
}

func (w *worker) detoursOf(a, b int32) []int16 {
	d := &w.detours[w.pair(min(a, b), max(a, b))]
	if !d.known {
		length := func(l leg) float64 {
			t := &w.trunks[l>>1]
			return t.length * (1 + idleLeg*(1-inUse(t.flow[0], t.flow[1])))
		}
		var buffer [mostDetours]hubsearch.Choice
		best := buffer[:0]
		for c := range int32(w.p) {
			if r := routeOver(a, b, c); c != a && c != b && !w.crossesGap(&r) {
				best = hubsearch.KeepCheapest(best, hubsearch.Choice{At: c, Cost: length(r.first) + length(r.second)})
			}
		}
		for at, c := range best {
			d.thirds[at] = int16(c.At)
		}
		d.known, d.count = true, uint8(len(best))
		w.spend(12 * w.p)
	}
	return d.thirds[:d.count]
}

// costOfMore is what a leg costs more with an amount in its direction and another against it.
func (s *state) costOfMore(l leg, along, against float64) float64 {
	t := &s.trunks[l>>1]
	along, against = along+t.flow[l&1], against+t.flow[l&1^1]
	cost := t.rate[l&1]*along + t.rate[l&1^1]*against - t.cost
	if load := max(along, against); s.backboneFleet.mixes != nil {
		cost += s.backboneFleet.cost(load, t.length, t.band, &s.shape.backbone)
	} else if load > 0 {
		cost += t.price * s.shape.backbone.count(load*s.backboneFleet.perModule)
	}
	return cost
}

// saving is what a route's present way would cost less without these amounts.
func (s *state) saving(r *route, along, against float64) float64 {
	delta := s.costOfMore(r.first, -along, -against)
	if r.third != straight {
		delta += s.costOfMore(r.second, -along, -against) + s.loadDelta(r.third, -along-against)
	}
	return -delta
}

// mostSaving estimates what a reroute saves by leaving its present ways. It is +Inf where a rule may pay for more.
func (s *state) mostSaving(m reroute) float64 {
	there, back := &s.routes[s.pair(m.a, m.b)], &s.routes[s.pair(m.b, m.a)]
	saving := 0.0
	switch {
	case s.delay.overrun > 0 || s.violations[missingLinks] > 0:
		return math.Inf(1)
	case !m.bothWays:
		saving = s.saving(there, there.amount, 0)
	case there.third == back.third:
		saving = s.saving(there, there.amount, back.amount)
	default:
		saving = s.saving(there, there.amount, 0) + s.saving(back, back.amount, 0)
	}
	if s.timed && there.third != straight {
		saving += s.relief(delay{traffic: min(s.delay.traffic, there.amount+back.amount)})
	}
	s.spend(25)
	return saving
}

// chooseWay gives a reroute the cheapest way that it does not have now, and reports whether one costs below least. It passes
// over a trunk, and over the detours whose bit in the mask is 0. It does not look at times.
func (w *worker) chooseWay(m *reroute, avoid leg, mask uint64, least float64) bool {
	now := &w.routes[w.pair(m.a, m.b)]
	along, against := now.amount, 0.0
	if m.bothWays {
		against = w.routes[w.pair(m.b, m.a)].amount
	}
	found, work := false, 20
	if l := legOf(m.a, m.b); now.third != straight && l>>1 != avoid && !w.isGap(l) && mask&1 != 0 {
		if cost := w.costOfMore(l, along, against); cost < least {
			m.third, least, found = straight, cost, true
		}
	}
	for _, third := range w.detoursOf(m.a, m.b) {
		c := int32(third)
		first, second := legOf(m.a, c), legOf(c, m.b)
		if mask >>= 1; mask&1 == 0 || c == now.third || first>>1 == avoid || second>>1 == avoid {
			continue
		}
		work += 12
		cost := w.costOfMore(first, along, against)
		if cost >= least {
			continue
		}
		cost += w.costOfMore(second, along, against)
		if cost >= least {
			continue
		}
		cost += w.loadDelta(c, along+against)
		if cost < least {
			m.third, least, found = c, cost, true
		}
	}
	w.spend(work)
	return found
}

// drawRoute picks an ordered pair of different clusters, of which one is in focus.
func (w *worker) drawRoute(bits *draw.Bits) (a, b int32) {
	a, b = w.focus[bits.Intn(len(w.focus))], int32(bits.Intn(w.p-1))
	if b >= a {
		b++
	}
	if bits.Chance(1, 2) {
		return b, a
	}
	return a, b
}

// routeScale is the unit of the temperature of routes.
func (w *worker) routeScale() float64 {
	if price := w.meanModulePrice(); price > 0 && !w.hurries() {
		return routeHeat * price
	}
	return w.scale / float64(max(w.n, w.p*w.p))
}

// reroute proposes other ways for the routes in focus, and makes those that the heat allows.
func (w *worker) reroute(proposals int, heat float64) {
	var c change
	for range proposals {
		bits := draw.From(w.e)
		var m reroute
		m.a, m.b = w.drawRoute(&bits)
		m.bothWays = bits.Chance(1, 2)
		r := &w.routes[w.pair(m.a, m.b)]
		if r.amount == 0 {
			continue
		}
		bar := heat * bits.Tolerance()
		if w.backboneFleet.modular && !w.hurries() {
			bar *= math.Sqrt(smaller(r.amount*w.backboneFleet.perModule, 1))
		}
		// One proposal in some is blind, since a dearer way may be faster.
		if bits.Chance(1, 16) || w.delay.overrun > 0 && bits.Chance(1, 2) {
			m.third = int32(bits.Intn(w.p))
			if m.third == m.a || m.third == m.b {
				m.third = straight
			}
		} else if mask := w.e.Bits(); !w.chooseWay(&m, noTrunk, mask|mask>>32, bar+w.mostSaving(m)) {
			continue
		}
		if w.priceReroute(&c, m, bar) {
			w.applyReroute(&c, m)
			w.note()
		}
	}
	w.spend(20 * proposals)
}

// listRiders lists the routes that use a leg from cluster a to cluster b.
func (w *worker) listRiders(a, b int32) []reroute {
	riders := w.riders[:0]
	add := func(from, to, third int32) {
		if r := &w.routes[w.pair(from, to)]; r.third == third && r.amount > 0 {
			riders = append(riders, reroute{a: from, b: to, third: third})
		}
	}
	add(a, b, straight)
	for c := range int32(w.p) {
		if c != a && c != b {
			add(a, c, b)
			add(c, b, a)
		}
	}
	w.riders = riders
	w.spend(4 * w.p)
	return riders
}

// emptyModule reroutes traffic off the trunk between two clusters until it needs a module less, or none at all. It
// undoes that unless the delta lies below the bar.
func (w *worker) emptyModule(a, b int32, bar float64) {
	at := legOf(a, b) >> 1
	t, fleet := &w.trunks[at], &w.backboneFleet
	load := larger(t.flow[0], t.flow[1])
	target := load - fleet.lastFill(load)/fleet.perModule
	if fleet.mixes != nil {
		target = load * larger(2*w.e.Float()-1, 0)
	}
	var c change
	delta, before, saving := 0.0, t.cost, t.cost-w.trunkCost(t, smaller(t.flow[0], target), smaller(t.flow[1], target))
	w.undo = w.undo[:0]
	for _, ends := range [2][2]int32{{a, b}, {b, a}} {
		flow := &t.flow[legOf(ends[0], ends[1])&1]
		if *flow <= target {
			continue
		}
		for riders := w.listRiders(ends[0], ends[1]); *flow > target && len(riders) > 0; riders = riders[1:] {
			pick := w.e.Intn(len(riders))
			old := riders[pick]
			riders[pick] = riders[0]
			m, left := old, saving-(before-t.cost)
			if w.chooseWay(&m, at, everyDetour, math.Inf(1)) && w.priceReroute(&c, m, bar-delta+larger(left, 0)) {
				w.applyReroute(&c, m)
				delta, w.undo = delta+c.delta(), append(w.undo, old)
			}
		}
		if *flow > target {
			break
		}
	}
	if delta < bar {
		w.note()
		return
	}
	for last := len(w.undo) - 1; last >= 0; last-- {
		w.priceReroute(&c, w.undo[last], math.Inf(1))
		w.applyReroute(&c, w.undo[last])
	}
}

// emptyModules tries emptyModule on trunks in focus, most often on those whose last module carries little.
func (w *worker) emptyModules(proposals int, heat float64) {
	for range proposals {
		bits := draw.From(w.e)
		a, b := w.drawRoute(&bits)
		t := &w.trunks[legOf(a, b)>>1]
		if load := larger(t.flow[0], t.flow[1]); load > 0 && w.backboneFleet.lastFill(load) < w.e.Float() {
			w.emptyModule(a, b, heat*bits.Tolerance())
		}
	}
	w.spend(20 * proposals)
}
