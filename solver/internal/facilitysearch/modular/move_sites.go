package modular

import (
	"cmp"
	"math"
	"slices"

	"hubd/solver"
)

// siteMove closes a site, opens one, or both; the other is then nobody.
type siteMove struct {
	closes, opens int32
	price         float64 // a guess at the new site's
	bound         float64 // the change in transportation cost is at least this
}

// offer is what a customer pays now, prices included, and what it would pay without its best site.
type offer struct {
	best, second float64
	site         int32 // the best, by its position
}

// bid is a customer that a new site could win, with the site's unit cost.
type bid struct {
	offer
	unit, demand float64
}

// locator searches over sets of sites by their transportation cost.
type locator struct {
	*model
	e          *solver.Effort
	now, trial *transport
	prices     []float64 // by site

	offers    []offer
	bids      []bid
	loss      []float64
	siteMoves []siteMove
}

func (m *model) newLocator() locator {
	return locator{model: m, now: &transport{model: m}, trial: &transport{model: m}, prices: make([]float64, m.m), offers: make([]offer, m.n)}
}

// stand solves a set from zero prices, so that the outcome does not depend on earlier calls.
func (l *locator) stand(sites []int32) {
	clear(l.prices)
	l.trial.solve(sites, l.prices, math.Inf(1), l.e)
	l.accept()
}

// accept makes the trial the working solution.
func (l *locator) accept() {
	l.now, l.trial = l.trial, l.now
	clear(l.prices)
	for a, i := range l.now.sites {
		l.prices[i] = l.now.price[a]
	}
}

// try solves the set that a move leads to, from the present prices, and reports whether it costs less than bar.
func (l *locator) try(m siteMove, bar float64) bool {
	sites := slices.DeleteFunc(append(l.trial.sites[:0], l.now.sites...), func(i int32) bool { return i == m.closes })
	if m.opens == nobody {
		return l.trial.solve(sites, l.prices, bar, l.e)
	}
	at, _ := slices.BinarySearch(sites, m.opens)
	l.prices[m.opens] = m.price
	cheaper := l.trial.solve(slices.Insert(sites, at, m.opens), l.prices, bar, l.e)
	l.prices[m.opens] = 0
	return cheaper
}

// rank lists the moves that leave room for the demand and whose Lagrangian bound is below slack, the lowest first.
func (l *locator) rank(slack float64) []siteMove {
	sites, rules := l.now.sites, &l.model.sites
	spare := l.room(sites) - l.total
	l.surveyOffers()
	l.siteMoves = l.siteMoves[:0]
	for a, i := range sites {
		if !rules.Forced[i] && len(sites) > rules.Min && l.capacity[i] <= spare && l.loss[a] < slack {
			l.siteMoves = append(l.siteMoves, siteMove{i, nobody, 0, l.loss[a]})
		}
	}
	for _, k := range l.candidates {
		if _, open := slices.BinarySearch(sites, k); open || l.e.Stopped() {
			continue
		}
		l.collectBids(k)
		if bound := l.boundOpening(k, nobody, 0); len(sites) < rules.Max && bound < slack {
			l.siteMoves = append(l.siteMoves, siteMove{nobody, k, 0, bound})
		}
		for a, i := range sites {
			if rules.Forced[i] || l.capacity[i]-l.capacity[k] > spare {
				continue
			}
			m := siteMove{i, k, 0, l.loss[a] + l.boundOpening(k, int32(a), 0)}
			if price := l.now.price[a]; m.bound < slack && price > 0 {
				if bound := l.loss[a] + l.boundOpening(k, int32(a), price); bound > m.bound {
					m.price, m.bound = price, bound
				}
			}
			if m.bound < slack {
				l.siteMoves = append(l.siteMoves, m)
			}
		}
	}
	slices.SortStableFunc(l.siteMoves, func(x, y siteMove) int { return cmp.Compare(x.bound, y.bound) })
	l.e.Spent += int64(100 * len(l.siteMoves))
	return l.siteMoves
}

// surveyOffers fills offers, and loss: the bound on closing each site.
func (l *locator) surveyOffers() {
	t, p := l.now, len(l.now.sites)
	l.loss = sized(l.loss, p)
	for a, i := range t.sites {
		l.loss[a] = t.price[a]*float64(l.capacity[i]) - l.model.sites.Cost[i]
	}
	beyond := 2*l.dearest + 2*slices.Max(t.price)
	for j := range l.offers {
		o := offer{beyond, beyond, 0}
		for a, unit := range t.rates[j*p : (j+1)*p] {
			if cost := unit + t.price[a]; cost < o.best {
				o = offer{cost, o.best, int32(a)}
			} else if cost < o.second {
				o.second = cost
			}
		}
		l.offers[j] = o
		l.loss[o.site] += float64(l.Demand[j]) * (o.second - o.best)
	}
	l.e.Spent += int64(2 * l.n * p)
}

func (l *locator) collectBids(k int32) {
	l.bids = l.bids[:0]
	for j, unit := range l.unit[int(k)*l.n : int(k+1)*l.n] {
		if unit < l.offers[j].second {
			l.bids = append(l.bids, bid{l.offers[j], unit, float64(l.Demand[j])})
		}
	}
	l.e.Spent += int64(2 * l.n)
}

// boundOpening bounds the change when site k opens at a price, once the site at position closed is gone.
func (l *locator) boundOpening(k, closed int32, price float64) float64 {
	bound := l.model.sites.Cost[k] - price*float64(l.capacity[k])
	for i := range l.bids {
		b := &l.bids[i]
		pays := b.best
		if b.site == closed {
			pays = b.second
		}
		bound -= b.demand * max(0, pays-b.unit-price)
	}
	l.e.Spent += int64(5 + len(l.bids))
	return bound
}

// descend makes moves while one of the most promising pays. It never undoes the flip of a kept site.
// Closings, openings and swaps each get their tries, since the bounds of one kind may all be too hopeful.
func (l *locator) descend(kept []int32) {
	for improved := true; improved; {
		improved = false
		touched, tries := slices.Clone(kept), map[[2]bool]int{{true, false}: 4, {false, true}: 4, {true, true}: 10}
		for _, m := range l.rank(0) {
			kind := [2]bool{m.closes != nobody, m.opens != nobody}
			if tries[kind] == 0 || kind[0] && slices.Contains(touched, m.closes) || kind[1] && slices.Contains(touched, m.opens) || !l.allows(m) {
				continue
			}
			if l.e.Stopped() {
				return
			}
			if tries[kind]--; l.try(m, l.now.cost*(1-1e-11)) {
				l.accept()
				improved, touched = true, append(touched, m.closes, m.opens)
				tries[kind]++
			}
		}
	}
}

// allows reports whether a move keeps the count within its bounds, and leaves room for the demand.
func (l *locator) allows(m siteMove) bool {
	count, room := len(l.now.sites), l.room(l.now.sites)
	if m.closes != nobody {
		count, room = count-1, room-l.capacity[m.closes]
	}
	if m.opens != nobody {
		count, room = count+1, room+l.capacity[m.opens]
	}
	return count >= l.model.sites.Min && count <= l.model.sites.Max && room >= l.total
}

// makeRoom opens sites, and where the count is at its limit trades small ones for larger, until they hold that much.
func (l *locator) makeRoom(open []bool, wanted int64) {
	rules, sites := &l.model.sites, solver.Listed(open)
	short := wanted - l.room(sites)
	if short <= 0 {
		return
	}
	shut := slices.DeleteFunc(slices.Clone(l.candidates), func(i int32) bool { return open[i] })
	l.e.Shuffle(shut)
	for _, k := range shut {
		if short <= 0 {
			break
		}
		if len(sites) == rules.Max {
			smallest := -1
			for a, i := range sites {
				if !rules.Forced[i] && l.capacity[i] < l.capacity[k] && (smallest < 0 || l.capacity[i] < l.capacity[sites[smallest]]) {
					smallest = a
				}
			}
			if smallest < 0 {
				continue
			}
			open[sites[smallest]], short = false, short+l.capacity[sites[smallest]]
			sites = slices.Delete(sites, smallest, smallest+1)
		}
		open[k], short, sites = true, short-l.capacity[k], append(sites, k)
	}
}
