package hubsearch

import (
	"math"

	"hubd/solver"
)

// gather sorts the nodes by cluster, for members.
func (w *worker) gather() {
	w.ends = append(w.ends[:0], 0)
	for _, size := range w.size[:w.p-1] {
		w.ends = append(w.ends, w.ends[len(w.ends)-1]+size)
	}
	for i, a := range w.of {
		w.byCluster[w.ends[a]] = int32(i)
		w.ends[a]++
	}
	w.e.Spent += int64(2 * w.n)
}

func (w *worker) members(a int32) []int32 { return w.byCluster[w.ends[a]-w.size[a] : w.ends[a]] }

// centres lists the nodes most worth trying as a cluster's hub, by a linear estimate: its members and, if asked, the
// nodes of other clusters. The list is valid until the next call, and gather must be current.
func (w *worker) centres(a int32, outsiders bool) []Choice {
	old, members := w.hub[a], w.members(a)
	if w.sites.Forced[old] {
		return nil
	}
	n := w.n
	clear(w.bids)
	for _, i := range members {
		addRow(w.bids, w.offers[int(i)*n:][:n], 1)
	}
	out, in := w.row(a, flowOut), w.row(a, flowIn)
	for c, l := range w.hub {
		if int32(c) != a {
			addRow(w.bids, w.spans[int(l)*n:][:n], float32(w.haulRate*(out[c]+in[c])+w.waste*w.typical.CostPerDistance))
		}
	}
	list, bar := w.centreBuffer[:0], math.Inf(1)
	penalty, load := w.hubPenalty(a), w.load[a]
	for _, k := range w.candidates {
		cost, b := w.Hubs.Cost[k]+float64(w.bids[k]), w.of[k]
		if cost >= bar && (b == a || cost-w.accessCost(k, w.hub[b]) >= bar) || w.hub[b] == k || b != a && !outsiders {
			continue
		}
		if b != a {
			cost += penalty*w.over(load+w.weight[k], k) - w.accessCost(k, w.hub[b])
		} else {
			cost += penalty * w.over(load, k)
		}
		if list = KeepCheapest(list, Choice{k, cost}); len(list) == cap(list) {
			bar = list[len(list)-1].Cost
		}
	}
	w.e.Spent += int64(n * (16 + len(members) + w.p) / 10)
	return list
}

// recentre offers each cluster in focus a better hub.
func (w *worker) recentre(heat float64) {
	w.e.Spent += int64(2 * w.wake())
	w.gather()
	for _, a := range w.border.focus {
		if w.e.Stopped() {
			return
		}
		chosen, bar, change := int32(-1), heat*solver.Tolerance(w.e.Bits()), math.NaN()
		list := w.centres(a, true)
		for _, c := range list {
			if w.of[c.At] != a {
				continue
			}
			if delta, fine := w.priceRecentre(c.At, w.members(a)); delta+fine < bar {
				chosen, bar, change = c.At, delta+fine, delta
			}
			w.e.Spent += int64(int(w.size[a]) + 8*w.p)
		}
		if len(list) > 0 && w.of[list[0].At] != a && w.poach(list[0].At, a, bar) {
			w.note()
		} else if chosen >= 0 {
			w.applyRecentre(chosen, change)
			w.note()
		}
	}
}

// poach shifts node k to cluster a and makes it the hub there, if the two moves together cost less than bar.
func (w *worker) poach(k, a int32, bar float64) bool {
	var t trade
	old := w.hub[a]
	w.propose(&t, k, w.nobody(), a)
	shift := t.access + w.backboneDelta(&t)
	// The move of the hub is priced with the cluster's links as they will be after the shift.
	delta := shift + w.Hubs.Cost[k] - w.Hubs.Cost[old] + w.reconnect(w.members(a), old, k) - w.accessCost(k, old)
	out, in := w.flows(k)
	for c, l := range w.hub {
		if c := int32(c); c != a {
			there, back := *w.cell(a, flowOut, c)+out[c], *w.cell(a, flowIn, c)+in[c]
			if c == t.a {
				there, back = there-in[a], back-out[a]
			}
			delta += w.trunk(k, l, there, back) - w.trunk(old, l, there, back)
		}
	}
	w.e.Spent += int64(w.pricingWork() + int(w.size[a]) + 16*w.p)
	if delta+t.fine+w.hubPenalty(a)*(w.over(t.loadB, k)-w.over(t.loadB, old)) >= bar {
		return false
	}
	w.applyTrade(&t, shift)
	w.applyRecentre(k, delta-shift)
	w.e.Spent += int64(w.applyingWork())
	w.gather()
	return true
}
