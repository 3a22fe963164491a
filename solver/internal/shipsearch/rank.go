package shipsearch

import (
	"cmp"
	"math"
	"slices"

	"hubd/solver/internal/shipsearch/flow"
)

const (
	rivalsOfSite = 3  // open sites whose place a shut one may take
	pairedOfKind = 16 // of the closings, and of the openings: those that are tried in pairs
	pairedSwaps  = 64
	rankedMoves  = 96
)

// siteMove is one change of sites or levels, or two that need each other to keep the count or the total capacity.
type siteMove struct {
	changes [4]change
	count   int
	opened  int     // more sites than before
	room    int64   // more capacity than before
	bound   float64 // the change in the flow's cost, at the present prices
	guess   float64 // the bound, and an allowance for the prices' change
}

func (m *siteMove) list() []change { return m.changes[:m.count] }

func (m *siteMove) touches(changes []change) bool {
	for _, c := range m.list() {
		if slices.ContainsFunc(changes, func(other change) bool { return other.row == c.row }) {
			return true
		}
	}
	return false
}

func (m siteMove) and(other *siteMove) siteMove {
	m.count += copy(m.changes[m.count:], other.list())
	m.opened, m.room, m.bound, m.guess = m.opened+other.opened, m.room+other.room, m.bound+other.bound, m.guess+other.guess
	return m
}

// offer is what a unit of a customer's demand costs, prices included, and what it would cost without its best depot.
type offer struct {
	best, second float64
	depot        int32
}

// ranking is the memory in which moves are judged.
type ranking struct {
	caution float64 // from 0 to 1: how much of a usual detour a unit is thought to cost when capacity comes or goes

	offers                    []offer
	detour                    float64    // a usual difference between the second and the best offer
	leaving                   []siteMove // the closing of each depot, allowed or not
	overlap                   []float64  // what a site would save each depot's customers, were the depot to close
	bidders                   []int32
	bids                      []bid
	closings, openings, swaps []siteMove
	paired, moves             []siteMove
}

// spare is the capacity that the region's demand leaves free; below 0 where it is short.
func (l *locator) spare() (spare int64) {
	for a := range l.now.Depots {
		spare += l.now.Depots[a].Most - l.now.Depots[a].Load
	}
	return spare
}

// fits reports whether a move keeps the count, and either leaves room for the demand or lessens the lack of it.
func (l *locator) fits(m *siteMove) bool {
	return l.countAllows(m.opened) && (m.room >= 0 || l.spare()+m.room >= 0)
}

// rank lists moves whose bound is below slack, the most promising first. The list is valid until the next call.
func (l *locator) rank(slack float64) []siteMove {
	l.surveyOffers()
	l.closings, l.openings, l.swaps, l.moves = l.closings[:0], l.openings[:0], l.swaps[:0], l.moves[:0]
	for a := range l.now.Depots {
		if l.mayClose(l.now.Depots[a].Row) {
			l.closings = append(l.closings, l.leaving[a])
		}
	}
	for row, i := range l.region.siteOf {
		if i != nobody && (l.level[row] == shut || l.topLevel(i) > 0) && !l.e.Stopped() {
			l.weighSite(int32(row))
		}
	}
	l.allowForPrices()
	for _, kind := range [][]siteMove{l.closings, l.openings, l.swaps} {
		for at := range kind {
			if kind[at].bound < slack && l.fits(&kind[at]) {
				l.moves = append(l.moves, kind[at])
			}
		}
	}
	l.pairUp(slack)
	l.moves = l.bestOf(l.moves, rankedMoves, 0)
	return l.moves
}

// surveyOffers fills offers, detour and leaving.
func (l *locator) surveyOffers() {
	f, r := l.now, l.region
	l.offers, l.leaving = sized(l.offers, len(r.Demand)), sized(l.leaving, len(f.Depots))
	for j := range l.offers {
		l.offers[j] = offer{math.Inf(1), math.Inf(1), 0}
	}
	for a := range f.Depots {
		d, price := &f.Depots[a], f.Prices[a]
		for j := range l.offers {
			if o, cost := &l.offers[j], f.Rate(d.Row, int32(j))+price; cost < o.best {
				*o = offer{cost, o.best, int32(a)}
			} else if cost < o.second {
				o.second = cost
			}
		}
		breach := max(0, d.Load-d.Most, d.Least-d.Load)
		l.leaving[a] = siteMove{changes: [4]change{{row: d.Row, level: shut}}, count: 1, opened: -1, room: -d.Most,
			bound: price*float64(d.Load) - d.Fixed - r.Fine*float64(breach)}
	}
	var detours, amount float64
	for j, demand := range r.Demand {
		o := &l.offers[j]
		o.second = min(o.second, o.best+4*strayFines*r.Fine)
		l.leaving[o.depot].bound += (o.second - o.best) * float64(demand)
		if o.second-o.best < r.Fine/2 {
			detours, amount = detours+(o.second-o.best)*float64(demand), amount+float64(demand)
		}
	}
	l.detour = detours / max(amount, 1)
	l.e.Spent += int64(len(l.offers) * (8 + 2*len(f.Depots)))
}

// weighSite lists the moves that open a shut row, alone or in place of a rival, or that change an open row's level.
func (l *locator) weighSite(row int32) {
	f := l.now
	l.bidders, l.overlap = l.bidders[:0], sized(l.overlap, len(f.Depots))
	clear(l.overlap)
	for j := range l.offers {
		if o, unit := &l.offers[j], f.Rate(row, int32(j)); unit < o.second {
			l.bidders = append(l.bidders, int32(j))
			l.overlap[o.depot] += (o.second - max(unit, o.best)) * float64(l.region.Demand[j])
		}
	}
	l.e.Spent += int64(3*len(l.offers)/2 + 6*len(l.bidders) + 4*len(f.Depots))
	if l.level[row] != shut {
		l.swaps = l.weighLevels(l.swaps, row, f.Find(row))
		return
	}
	l.openings = l.weighLevels(l.openings, row, nobody)
	for range rivalsOfSite {
		rival, most := nobody, 0.0
		for a, overlap := range l.overlap {
			if overlap > most && l.mayClose(f.Depots[a].Row) {
				rival, most = a, overlap
			}
		}
		if rival == nobody {
			return
		}
		l.swaps, l.overlap[rival] = l.weighLevels(l.swaps, row, rival), 0
	}
}

// weighLevels appends the moves that build a row at each of its other levels, once a depot or nobody has gone.
func (l *locator) weighLevels(moves []siteMove, row int32, gone int) []siteMove {
	l.bids = l.bids[:0]
	for _, j := range l.bidders {
		o := &l.offers[j]
		pays := o.best
		if int(o.depot) == gone {
			pays = o.second
		}
		if gain := pays - l.now.Rate(row, j); gain > 0 {
			l.bids = append(l.bids, bid{gain, int64(l.region.Demand[j])})
		}
	}
	for level := range l.levels[l.region.siteOf[row]] {
		site := l.siteAt(row, level)
		if level == l.level[row] || site.Least > site.Most {
			continue
		}
		m := l.building(site, level)
		if gone != nobody {
			m = m.and(&l.leaving[gone])
		}
		if l.level[row] != shut {
			m.count = 1 // the change of level closes the old depot by itself
		}
		moves = append(moves, m)
		l.e.Spent += int64(60 + 12*len(l.bids))
	}
	l.e.Spent += int64(4 * len(l.bidders))
	return moves
}

// building returns the move that opens a site for the best of the bids. What they lack of its least load costs a detour.
func (l *locator) building(site flow.Site, level int) siteMove {
	gain, load, price := fill(l.bids, site.Most)
	return siteMove{changes: [4]change{{site.Row, level, price}}, count: 1, opened: 1, room: site.Most,
		bound: site.Fixed - gain + l.detour*float64(max(0, site.Least-load))/2}
}

// allowForPrices sets each move's guess. Where depots are full, a change of capacity shifts loads through their
// neighbours, at a cost that grows with its square.
func (l *locator) allowForPrices() {
	var full, load float64
	for a, price := range l.now.Prices {
		load += float64(l.now.Depots[a].Load)
		if price > 0 {
			full++
		}
	}
	stiffness := l.caution * l.detour * full / max(load, 1)
	for _, kind := range [][]siteMove{l.closings, l.openings, l.swaps} {
		for at := range kind {
			m := &kind[at]
			m.guess = m.bound + stiffness*float64(m.room)*float64(m.room)
		}
	}
}

// pairUp adds the pairs of moves of which at least one does not fit alone.
func (l *locator) pairUp(slack float64) {
	var worth, room float64 // of the open sites' capacity, beyond their prices
	for a, price := range l.now.Prices {
		if d := &l.now.Depots[a]; d.Row != l.region.nowhere {
			worth, room = worth+d.Fixed-price*float64(d.Most), room+float64(d.Most)
		}
	}
	spare, roomPrice := l.spare(), 0.0
	if float64(spare) < room/float64(l.openCount()) {
		roomPrice = max(0, worth/max(room, 1))
	}
	l.paired = append(l.paired[:0], l.bestOf(l.closings, pairedOfKind, roomPrice)...)
	l.paired = append(l.paired, l.bestOf(l.openings, pairedOfKind, roomPrice)...)
	l.paired = append(l.paired, l.bestOf(l.swaps, pairedSwaps, roomPrice)...)
	for at := range l.paired {
		first := &l.paired[at]
		if l.fits(first) {
			continue
		}
		for other := range l.paired {
			second := &l.paired[other]
			if first.bound+second.bound >= slack || spare+first.room+second.room < min(spare, 0) || !l.countAllows(first.opened+second.opened) {
				continue
			}
			if (other > at || spare+second.room >= min(spare, 0) && l.countAllows(second.opened)) && !first.touches(second.list()) {
				l.moves = append(l.moves, first.and(second))
			}
		}
		l.e.Spent += int64(3 * len(l.paired))
	}
}

// bestOf returns a new list of the moves with the lowest guesses, less a price for the capacity that they add.
func (l *locator) bestOf(moves []siteMove, count int, roomPrice float64) []siteMove {
	type ranked struct {
		key float64
		at  int
	}
	best := make([]ranked, 0, count+1)
	for at := range moves {
		if key := moves[at].guess - roomPrice*float64(moves[at].room); len(best) < count || key < best[count-1].key {
			place, _ := slices.BinarySearchFunc(best, key, func(r ranked, key float64) int { return cmp.Compare(r.key, key) })
			best = slices.Insert(best, place, ranked{key, at})
			best = best[:min(len(best), count)]
			l.e.Spent += 70
		}
	}
	list := make([]siteMove, len(best))
	for place, r := range best {
		list[place] = moves[r.at]
	}
	l.e.Spent += int64(20 * len(moves))
	return list
}
