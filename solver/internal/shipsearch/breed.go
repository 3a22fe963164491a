package shipsearch

import (
	"math"
	"slices"

	"hubd/solver"
)

// How a child is made: the chances of the ways, each tried where the last was not taken.
const (
	mendChance    = 0.5 // for a mother that breaks a rule
	mergeChance   = 0.1
	relaxedChance = 0.05
	graftChance   = 0.2
	reshipChance  = 0.25
	kickChance    = 0.5 // a random change and a descent, and not a near miss
	mutateAgain   = 0.3
)

const (
	mostCaution = 0.5
	// A child is shipped if its flow costs less than its mother's and a random margin. The mean margin is this share of what
	// the mother's shipments cost beyond her flow, and this share of the flow's cost.
	gapMargin, costMargin = 0.3, 0.001

	mostSites   = 64 // open ones in a region whose sites are chosen
	reshipSites = 12 // the most in one that is only shipped anew
	polishes    = 6  // regions that are shipped anew in vain before a promising child is given up
)

// widestArea is the most open sites among which the locator is to work.
func (w *worker) widestArea(plan solver.Plan) int {
	const rowsASite = 5
	customersASite := float64(w.n) / float64(len(plan.Sites))
	return min(max(int(math.Sqrt(usualLanes/rowsASite/customersASite)), fewestSites+1), mostSites)
}

func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) solver.Plan {
	w.begin(e)
	w.locator.caution = e.Float() * mostCaution
	if w.Service.Longest && mother.Feasible() {
		if mother.Longest > 0 && e.Chance(shortenChance) {
			return w.shortened(mother)
		}
		w.limit = mother.Longest
	}
	mother.Longest = 0
	return w.published(w.child(mother, father))
}

func (w *worker) child(mother, father solver.Plan) solver.Plan {
	e := w.e
	switch {
	case !mother.Feasible() && e.Chance(mendChance):
		if e.Chance(0.5) {
			return w.mend(w.covered(mother), w.reship)
		}
		return w.mend(mother, w.resite)
	case !mother.Same(father) && e.Chance(mergeChance):
		return w.merged(mother, father)
	case w.sites.Fixed() && len(w.sites.Sizes) < 2:
	case !w.Service.Longest && e.Chance(relaxedChance):
		return w.proposed(mother, father)
	case !slices.Equal(mother.Sites, father.Sites) && e.Chance(graftChance):
		return w.grafted(mother, father)
	case !e.Chance(reshipChance):
		return w.relocated(mother)
	}
	size := 2 + e.Intn(reshipSites)
	if e.Chance(0.1) {
		size = w.widestArea(mother)
	}
	return w.reship(mother, w.near(mother, w.anyFocus(mother), size))
}

// areaSize draws the size of a region whose sites are to change.
func (w *worker) areaSize(plan solver.Plan) int {
	widest := w.widestArea(plan)
	if w.e.Chance(0.5) {
		return widest
	}
	return fewestSites + w.e.Intn(min(widest, len(plan.Sites)))
}

// standOn solves the flow of an area, and returns the most that a child's flow may cost.
func (w *worker) standOn(mother solver.Plan, a area) (bar float64) {
	w.cutOut(mother, a)
	l := &w.locator
	l.stand(false, w.e)
	if !mother.Feasible() {
		return math.Inf(1)
	}
	margin := gapMargin*max(0, w.region.cost-l.value) + costMargin*l.value
	if w.exact() {
		margin *= 10
	}
	return l.value + margin*solver.Tolerance(w.e.Bits()) + w.region.Fine*1e-9
}

// relocated changes the sites of a region.
func (w *worker) relocated(mother solver.Plan) solver.Plan {
	l := &w.locator
	bar := w.standOn(mother, w.withCandidates(w.near(mother, w.anyFocus(mother), w.areaSize(mother)), nil))
	before := slices.Clone(l.level)
	if !w.e.Chance(kickChance) {
		l.nearMiss(bar, w.e)
		return w.shipped(mother, before, bar)
	}
	var kicks []change
	for again := true; again; again = w.e.Chance(mutateAgain) {
		changes := l.mutation(w.e)
		l.force(changes)
		kicks = append(kicks, changes...)
	}
	if l.value >= bar || w.e.Chance(0.5) {
		l.descend(kicks)
	}
	if l.value >= bar {
		l.descend(nil)
	}
	return w.shipped(mother, before, bar)
}

// grafted takes the father's sites in a region where the parents differ.
func (w *worker) grafted(mother, father solver.Plan) solver.Plan {
	open := w.sites.Flags(mother.Sites)
	graft := w.breeder.Graft(open, father, w.e)
	w.priced(father.Sites, father.Genes)
	loads, l := slices.Clone(w.loads), &w.locator
	bar := w.standOn(mother, w.withCandidates(w.near(mother, w.focusOn(graft[0]), w.widestArea(mother)), father.Sites))
	before := slices.Clone(l.level)
	l.force(l.towards(open, loads))
	if l.value >= bar || w.e.Chance(0.5) {
		l.descend(nil)
	}
	return w.shipped(mother, before, bar)
}

// proposed takes the sites of a child in the relaxation.
func (w *worker) proposed(mother, father solver.Plan) solver.Plan {
	relaxed, found := w.relaxedChild(mother, father, costMargin*mother.Cost*solver.Tolerance(w.e.Bits()))
	if !found {
		return mother
	}
	child := w.rounded(relaxed)
	child = w.mend(w.tour(child, w.widestArea(child), w.resize), w.reship)
	return w.polished(w.merged(child, mother), mother, nil)
}

// shipped returns the child that the locator has found, or the mother if it has the levels from before or is too dear.
func (w *worker) shipped(mother solver.Plan, before []int, bar float64) solver.Plan {
	l := &w.locator
	if l.value >= bar || slices.Equal(before, l.level) {
		return mother
	}
	gap, sites := w.region.cost-l.value, w.region.area.open
	w.ship()
	child := w.pasted(true)
	if w.exact() || child.Cost-mother.Cost > gap*polishMargin {
		return child
	}
	return w.polished(child, mother, slices.Clone(sites))
}

const polishMargin = 0.3

// polished ships small regions of a child anew, around some sites or its own, while that pays.
func (w *worker) polished(child, mother solver.Plan, sites []int32) solver.Plan {
	if sites == nil {
		sites = child.Sites
	}
	if len(sites) <= reshipSites || w.exact() {
		return child
	}
	for failures := 0; failures < polishes && !w.e.Stopped(); failures++ {
		next := w.reship(child, w.near(child, w.focusOn(sites[w.e.Intn(len(sites))]), 3+w.e.Intn(reshipSites)))
		if next.Better(child) {
			child, failures = next, -1
		}
	}
	return child
}

// resize chooses the levels of an area's sites by descent, ships from them, and returns a plan that is no worse.
func (w *worker) resize(plan solver.Plan, a area) solver.Plan {
	w.cutOut(plan, a.withoutCandidates())
	w.locator.stand(false, w.e)
	if len(w.sites.Sizes) > 1 || w.sites.MinLoad != nil {
		w.locator.descend(nil)
	}
	w.ship()
	return better(plan, w.pasted(true))
}
