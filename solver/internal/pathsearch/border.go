package pathsearch

import (
	"math"

	"hubd/solver/internal/draw"
	"hubd/solver/internal/hubsearch"
)

const (
	shortlist   = 6 // the clusters that are weighed for a node
	wildOptions = 8 // nodes in a survey that get an option whatever it costs

	// What an option may lose: in temperatures, in modules that the node could save, and in penalties on its weight.
	heatMargin, stepMargin     = 2.0, 0.5
	roomMargin, overloadMargin = 0.15, 2.0

	leastTemper = 0.25 // under a deadline, where a light node can be as much in the way as a heavy one
	mostProbes  = 12   // for a partner in a swap
)

// option is a cluster that a node may join, and a linear estimate of what that loses.
type option struct {
	node, cluster int32
	loss, late    float64 // in cost; and the late traffic that it adds, as it was at the survey
}

// border lists the trades that have a chance. Most nodes lie deep inside their cluster and have none.
type border struct {
	options []option
	suitors [][]option // the options of each cluster
	taken   []option   // by each node; the zero value for where it stood at the survey
	hope    []float64  // the most that a node's move is likely to save beyond the estimate

	unitOut, unitIn []float64 // by layout.pair: the estimated price of a unit of flow to the other cluster, and from it
}

func (w *worker) temper(i int32) float64 {
	switch {
	case w.ignoresCost():
		return 1
	case !math.IsInf(w.deadline, 1):
		return larger(w.tables.Temper[i], leastTemper)
	}
	return w.tables.Temper[i]
}

func (w *worker) estimateRoutes() {
	w.unitOut, w.unitIn = resized(w.unitOut, w.p*w.p), resized(w.unitIn, w.p*w.p)
	for a := range int32(w.p) {
		for b := range int32(w.p) {
			if a != b {
				price := w.unitPrice(&w.routes[w.pair(a, b)])
				w.unitOut[w.pair(a, b)], w.unitIn[w.pair(b, a)] = price, price
			}
		}
	}
	w.spend(6 * w.p * w.p)
}

// survey lists the options of the active nodes: the clusters in focus where the loss is within what heat, a saved
// module, a relieved hub or a faster trip could pay for. It draws no random numbers.
func (w *worker) survey(heat, lightest float64) {
	w.options, w.taken, w.hope = w.options[:0], resized(w.taken, w.n), resized(w.hope, w.n)
	for len(w.suitors) < w.p {
		w.suitors = append(w.suitors, nil)
	}
	for a := range w.p {
		w.suitors[a] = w.suitors[a][:0]
	}
	w.estimateRoutes()
	v := &w.violations
	onlyCulprits := w.ignoresCost() && w.delay.overrun > 0 && v[overload]+v[shortfall]+v[missingLinks] == 0 && (v[tooLate] == 0 || w.Service.Strict())
	step := w.meanModulePrice() * (1 - 1/math.Sqrt(w.shape.backbone.steepness))
	for _, i := range w.nodes {
		if w.isHub(i) || (onlyCulprits || w.weight(i) < lightest*w.meanWeight) && !w.isCulprit(i) {
			continue
		}
		w.hope[i] = w.hopeOf(i, step)
		margin := heatMargin*heat*w.temper(i) + w.hope[i] + w.roomWorth(w.of[i])*w.weight(i)
		w.listOptions(i, margin)
	}
}

func (w *worker) hopeOf(i int32, step float64) float64 {
	modules := w.weight(i) * w.backboneFleet.perModule
	hope := stepMargin * step * math.Sqrt(smaller(modules, float64(w.p)))
	if w.timed {
		// The options tell how the late traffic changes, but go out of date.
		now := w.delayNow(i)
		hope += w.worth(delay{lateDrift * now.traffic, now.overrun})
	}
	if w.Direct != nil {
		// The node's direct links suit the hub that it has.
		hope += directMargin * w.access(i, w.hubOf(i))
	}
	hope += w.violations[missingLinks] * w.penalties[missingLinks].Price
	return hope
}

// roomWorth is what a unit less load on a cluster, or more on another, may be worth.
func (w *worker) roomWorth(a int32) float64 {
	switch {
	case !w.loadsMatter:
		return 0
	case w.stands[a].over > 0 || w.violations[shortfall] > 0:
		return overloadMargin * w.usual[overload]
	case w.loadsPriced:
		return 2 * roomMargin * w.usual[overload]
	}
	return roomMargin * w.usual[overload]
}

// nearestClusters lists the others in focus that a node may join, by the cost of its access link.
func (w *worker) nearestClusters(i int32, near []hubsearch.Choice) []hubsearch.Choice {
	for _, c := range w.focus {
		if hub := w.hub[c]; c != w.of[i] && !w.breaks(i, hub) {
			cost := w.tables.Access[int(hub)*w.n+int(i)]
			if cost == 0 {
				cost = -1 / (1 + w.Leg(i, hub)) // where access is free, the nearest first
			}
			near = hubsearch.KeepCheapest(near, hubsearch.Choice{At: c, Cost: cost})
		}
	}
	w.spend(30 + 5*len(w.focus))
	return near
}

// estimate is what a node would cost in a cluster, with a linear backbone.
func (w *worker) estimate(i, c int32) float64 {
	cost := w.access(i, w.hub[c])
	if w.ignoresCost() {
		return cost
	}
	out, in := w.flows(i)
	unitOut, unitIn := w.unitOut[w.pair(c, 0):][:len(out)], w.unitIn[w.pair(c, 0):][:len(out)]
	for b := range out {
		cost += float64(out[b]*unitOut[b]) + float64(in[b]*unitIn[b])
	}
	if w.Hubs.Handling != nil {
		cost += w.Hubs.Handling[w.hub[c]] * w.weight(i)
	}
	w.spend(10 + w.p)
	return cost
}

func (w *worker) listOptions(i int32, margin float64) {
	var buffer [shortlist]hubsearch.Choice
	a, listed := w.of[i], false
	own := w.estimate(i, a)
	for _, c := range w.nearestClusters(i, buffer[:0]) {
		loss := w.estimate(i, c.At) - own
		if w.breaks(i, w.hub[a]) {
			loss = smaller(loss, 0)
		}
		o := option{node: i, cluster: c.At, loss: loss}
		if w.weighsLateTraffic() {
			now := w.delayNow(i).traffic
			if loss-priceDrift*w.worth(delay{traffic: now}) > margin {
				continue
			}
			o.late = w.delayOfNode(i, c.At).traffic - now
			worth := w.worth(delay{traffic: o.late})
			loss += smaller(worth*priceDrift, worth/priceDrift)
		}
		if loss <= margin {
			w.addOption(o)
			listed = true
		}
	}
	if listed {
		w.addOption(option{node: i, cluster: a})
	}
}

func (b *border) addOption(o option) {
	b.options, b.suitors[o.cluster] = append(b.options, o), append(b.suitors[o.cluster], o)
}

// addWildOptions lets a few nodes try any cluster, so that no plan is out of reach.
func (w *worker) addWildOptions() {
	for range min(wildOptions, len(w.nodes)) {
		i, c := w.nodes[w.e.Intn(len(w.nodes))], w.focus[w.e.Intn(len(w.focus))]
		if c != w.of[i] && !w.isHub(i) && !w.breaks(i, w.hub[c]) {
			w.addOption(option{node: i, cluster: c})
			w.addOption(option{node: i, cluster: w.of[i]})
		}
	}
}

// partner looks for a node in cluster b that may join cluster a.
func (w *worker) partner(a, b int32, bits *draw.Bits) option {
	suitors := w.suitors[a]
	at := bits.Intn(len(suitors))
	for range min(len(suitors), mostProbes) {
		if o := suitors[at]; w.of[o.node] == b && w.hub[b] != o.node {
			return o
		}
		if at++; at == len(suitors) {
			at = 0
		}
	}
	return option{node: nobody}
}

// remoteness is how much longer a node's access link gets between two clusters, as a share of the time limit.
func (w *worker) remoteness(i, from, to int32) float64 {
	return (w.AccessTime(i, w.hub[to]) - w.AccessTime(i, w.hub[from])) / larger(w.inTime, tiny)
}

// trade proposes shifts and swaps along the border, and makes those that the heat allows.
func (w *worker) trade(proposals int, heat float64) {
	var t trade
	var c change
	for range proposals {
		bits := draw.From(w.e)
		o, other := w.options[bits.Intn(len(w.options))], option{node: nobody}
		i, a, b := o.node, w.of[o.node], o.cluster
		if a == b || w.hub[a] == i {
			continue
		}
		if bits.Chance(1, 2) && (w.loadsMatter || !w.ignoresCost()) {
			other = w.partner(a, b, &bits)
		}
		j, temper, loss, late := other.node, w.temper(i), o.loss-w.taken[i].loss-w.hope[i], o.late-w.taken[i].late
		if j != nobody {
			temper, loss, late = larger(temper, w.temper(j)), loss+other.loss-w.taken[j].loss-w.hope[j], late+other.late-w.taken[j].late
		}
		if late != 0 {
			loss -= w.relief(delay{traffic: -late})
		}
		bar := heat * temper * bits.Tolerance()
		if w.ignoresCost() {
			if bar -= nearness * heat * w.remoteness(i, a, b); j != nobody {
				bar -= nearness * heat * w.remoteness(j, b, a)
			}
		}
		w.propose(&t, i, j, b)
		if w.delay.overrun == 0 && loss+w.loadDelta(a, t.gainA)+w.loadDelta(b, t.gainB) > bar {
			continue
		}
		if w.priceTrade(&c, &t, bar) {
			w.applyTrade(&c, &t)
			w.taken[i] = o
			if j != nobody {
				w.taken[j] = other
			}
			w.note()
		}
	}
	w.spend(30 * proposals)
}
