package hubsearch

import (
	"math"
	"slices"
)

const (
	shortlist   = 8 // the clusters that are weighed for a node
	maxOptions  = 6 // and those that are kept, its own among them
	wildOptions = 8 // nodes in a survey that get an option whatever it costs

	// What an option may lose: in temperatures, in modules that the node could save, and in penalties on its weight.
	heatMargin, stepMargin     = 1.5, 0.45
	roomMargin, overloadMargin = 0.135, 2.0
)

// option is a cluster that a node may join.
type option struct{ node, cluster int32 }

// border lists the trades that have a chance. Most nodes lie deep inside their cluster and have none; they sleep.
type border struct {
	focus         []int32 // the clusters that may trade
	rank          []int32 // each cluster's position in focus, or -1
	options       []option
	draws         []option // the options, those of heavy nodes several times
	awake, asleep []int32
	hope          []float64 // the most that a node's move is likely to save on modules; 0 for nobody

	// The nodes that may join either of two clusters are partners[first[pair]:first[pair+1]].
	first, partners []int32
}

func (b *border) pair(x, y int32) int {
	x, y = b.rank[x], b.rank[y]
	return int(min(x, y))*len(b.focus) + int(max(x, y))
}

func (b *border) between(x, y int32) []int32 {
	at := b.pair(x, y)
	return b.partners[b.first[at]:b.first[at+1]]
}

// survey finds the border of the clusters in focus, and puts every other node to sleep. A node may join a cluster
// where a linear estimate of the loss is within what heat, a saved module or a relieved hub could pay for.
// A node below the share lightest of the mean weight sleeps too, if it has its cheapest access link.
func (w *worker) survey(heat, lightest float64) {
	b := &w.border
	work := w.wake()*2 + 4*w.n
	b.options, b.awake, b.asleep = b.options[:0], b.awake[:0], b.asleep[:0]
	b.draws = b.draws[:0]
	step := w.meanModulePrice()
	for i := range int32(w.n) {
		a := w.of[i]
		if b.rank[a] < 0 || len(b.focus) < 2 || w.weight[i] < lightest*w.meanWeight && w.accessCost(i, w.hub[a]) <= w.cheapestAccess(i) {
			b.asleep = append(b.asleep, i)
			continue
		}
		margin := heatMargin * heat * w.temper[i]
		if w.modular {
			saving := (1 - 1/math.Sqrt(w.stairs.steepness)) * step * math.Sqrt(min(w.weight[i]/w.typical.Capacity, float64(w.p)))
			margin += stepMargin * saving
			b.hope[i] = saving + 0.3*step*(1-1/w.stairs.steepness)
		}
		if w.limited {
			// Room in a hub is worth something, the more so in one that is overloaded.
			worth := roomMargin
			if w.load[a] > w.room[w.hub[a]] {
				worth = overloadMargin
			}
			margin += worth * min(w.penalties[a].Price, w.basePenalty) * w.weight[i]
		}
		before := len(b.options)
		w.listOptions(i, margin)
		work += 4*len(b.focus) + min(len(b.focus), shortlist)*(12+w.p/3)
		if len(b.options) > before {
			b.options = append(b.options, option{i, a})
			b.awake = append(b.awake, i)
			for range 1 + int(1.3*w.temper[i]) {
				b.draws = append(b.draws, b.options[before:]...)
			}
		} else {
			b.asleep = append(b.asleep, i)
		}
	}
	b.index()
	w.sleep(b.awake, b.asleep)
	w.e.Spent += int64(work + len(b.first) + 8*len(b.partners))
}

func (w *worker) listOptions(i int32, margin float64) {
	a := w.of[i]
	var nearBuffer [shortlist]Choice
	near := nearBuffer[:0]
	for _, c := range w.border.focus {
		if c != a {
			cost := w.accessCost(i, w.hub[c])
			if cost == 0 {
				cost = -1 / (1 + w.distance(i, w.hub[c])) // where access is free, the nearest first
			}
			near = KeepCheapest(near, Choice{c, cost})
		}
	}
	out, in := w.flows(i)
	estimate := func(c int32) float64 {
		return w.accessCost(i, w.hub[c]) + w.haulRate*w.haul(i, c) - w.handlingRate*(out[c]+in[c])
	}
	var keptBuffer [maxOptions - 1]Choice
	kept, bar := keptBuffer[:0], estimate(a)+margin
	for _, c := range near {
		if cost := estimate(c.At); cost <= bar {
			kept = KeepCheapest(kept, Choice{c.At, cost})
		}
	}
	// Now and then any move at all is let in, so that no plan is out of reach.
	if len(kept) == 0 && w.e.Intn(w.n) < wildOptions {
		kept = append(kept, near[w.e.Early(len(near))])
	}
	for _, c := range kept {
		w.border.options = append(w.border.options, option{i, c.At})
	}
}

func (w *worker) meanModulePrice() float64 {
	if !w.modular || w.p < 2 {
		return 0
	}
	length := 0.0
	for _, a := range w.border.focus {
		for _, d := range w.row(a, lengthOut) {
			length += d
		}
	}
	return w.typical.Price(length / float64(len(w.border.focus)*(w.p-1)))
}

// index sorts the awake nodes by the pairs of clusters that they may join.
func (b *border) index() {
	pairs := len(b.focus) * len(b.focus)
	b.first = slices.Grow(b.first[:0], pairs+2)[:pairs+2]
	clear(b.first)
	b.eachPair(func(_ int32, pair int) { b.first[pair+2]++ })
	for at := 2; at < len(b.first); at++ {
		b.first[at] += b.first[at-1]
	}
	b.partners = slices.Grow(b.partners[:0], int(b.first[pairs+1]))[:b.first[pairs+1]]
	b.eachPair(func(node int32, pair int) {
		b.partners[b.first[pair+1]] = node
		b.first[pair+1]++
	})
}

func (b *border) eachPair(visit func(node int32, pair int)) {
	for at, x := range b.options {
		for _, y := range b.options[at+1:] {
			if y.node != x.node {
				break
			}
			visit(x.node, b.pair(x.cluster, y.cluster))
		}
	}
}

func (w *worker) cheapestAccess(i int32) float64 {
	least := math.MaxFloat64
	for _, c := range w.border.focus {
		if cost := w.accessCost(i, w.hub[c]); cost < least {
			least = cost
		}
	}
	return least
}
