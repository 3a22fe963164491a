package shipsearch

import (
	"math"
	"slices"

	"hubd/solver"
)

// Where the longest trip comes first, the worker sets itself a limit on the time of a trip, and then minimises the cost as
// if the slower lanes were barred. A child either keeps its mother's longest trip as the limit, or tries a lower one.

const (
	shortenChance = 0.5
	halvings      = 6 // of the range in which the lowest limit for a set of sites lies, before it is lowered trip by trip
)

func (w *worker) tooSlow(length float64) bool { return w.Service.Longest && w.time(length) > w.limit }

// justBelow returns the highest limit that only a shorter trip keeps.
func justBelow(time float64) float64 { return min(time*(1-2e-12), math.Nextafter(time, -1)) }

func (w *worker) longest(plan solver.Plan) (longest float64) {
	for g := range slices.Chunk(plan.Genes, 3) {
		longest = max(longest, w.Length(g[1], g[0]))
	}
	w.e.Spent += int64(2 * len(plan.Genes))
	return w.time(longest)
}

// barSlowLanes sets a region's unit costs from a site to +Inf where the trip is too slow.
func (w *worker) barSlowLanes(row []float64, site int32) {
	if math.IsInf(w.limit, 1) {
		return
	}
	for at, j := range w.region.customers {
		if w.tooSlow(w.Length(site, j)) {
			row[at] = math.Inf(1)
		}
	}
	w.e.Spent += int64(8 * len(row))
}

// shortened looks for a plan with a shorter longest trip than a feasible one, and returns the better of the two.
func (w *worker) shortened(plan solver.Plan) solver.Plan {
	w.limit = justBelow(plan.Longest)
	child := w.priced(plan.Sites, plan.Genes)
	if w.e.Chance(coverChance) {
		sites, found := w.coveringSites(plan.Sites, true)
		if !found {
			return plan
		}
		w.limit = math.Inf(1)
		child = w.published(w.served(sites, nil))
		if child.Feasible() {
			child = w.quickest(child)
		}
		if child.Better(plan) {
			return child
		}
		w.limit = justBelow(plan.Longest)
		child = w.priced(child.Sites, child.Genes)
	}
	child = w.mend(child, w.resite)
	for kicks := 0; !child.Feasible() && kicks < shorteningKicks && !w.e.Stopped(); kicks++ {
		child = better(child, w.relocated(child))
	}
	if !child.Feasible() {
		return plan
	}
	return w.quickest(w.published(child))
}

const (
	coverChance     = 0.6
	shorteningKicks = 3
)

// quickest ships from a feasible plan's sites so that the longest trip is as short as it can find.
func (w *worker) quickest(plan solver.Plan) solver.Plan {
	floor := 0.0
	for j := range int32(w.n) {
		if w.MustServe(j) {
			site, _ := w.nearest(plan.Sites, j)
			floor = max(floor, w.Time(site, j))
		}
	}
	w.e.Spent += int64(4 * w.n * len(plan.Sites))
	for attempt := 0; solver.Below(floor, plan.Longest) && !w.e.Stopped(); attempt++ {
		switch {
		case attempt == 0:
			w.limit = floor
		case attempt <= halvings:
			w.limit = min((floor+plan.Longest)/2, justBelow(plan.Longest))
		default:
			w.limit = justBelow(plan.Longest)
		}
		if quicker := w.served(plan.Sites, nil); quicker.Feasible() {
			plan = w.published(quicker)
		} else if attempt <= halvings {
			floor = w.limit
		} else {
			break
		}
	}
	return plan
}
