package hubsearch

import (
	"math"

	"hubd/solver"
)

// How a child is made.
const (
	crossRate  = 0.3
	reworkRate = 0.7 // of the others, the share that keeps its mother's hubs and is only annealed again
	grafts     = 2   // the most that are rated for one child

	// The search for the hubs of a new plan gets this much work for each hub, in generations, within a range.
	// That for a child gets a share of it.
	foundingWork, leastFoundingWork, mostFoundingWork = 0.45, 2, 7
	mutatingShare, leastMutatingWork                  = 0.3, 0.3

	smallestRegion, largestRegion = 2, 32 // clusters

	// A child is given up if it costs more than its mother by these shares: of a cluster's cost once it is rated, and of
	// the whole cost half-way through its polish. One whose hubs rate better than hers has a wider margin.
	ratedMargin, halfwayMargin, promisingMargin = 0.02, 0.003, 0.008

	// One polish leaves much to luck. So a new plan gets more of them, and so does a promising child that has not yet won.
	foundingPolishes, promisingPolishes = 2, 3
	foundingDepth, laterDepth           = 0.8, 0.7 // of the first polish of a new plan, and the most for those that follow

	// A plan built from nothing expects a waste in this range. New links have so many times the waste of the mother's.
	leastWaste, mostWaste             = 0.28, 0.48
	leastWasteGrowth, mostWasteGrowth = 1.0, 1.6
)

func (w *worker) drawFrom(least, most float64) float64 { return least + (most-least)*w.e.Float() }

func (w *worker) Random(e *solver.Effort) solver.Plan {
	w.use(e)
	w.waste = w.drawFrom(leastWaste, mostWaste)
	w.draft.Seed()
	w.begin(w.draft.hubOf, ramp)
	w.startRating(false)
	found := w.searchHubs(w.relax(), nil, solver.Plan{}, w.hubSearchWork(1))
	w.begin(found.Genes, sharp)
	w.anneal(w.polishOf(foundingDepth))
	plan := w.finish()
	for try := 0; try < mendingRounds && !plan.Feasible() && w.p < w.sites.Max && !e.Stopped(); try++ {
		plan = w.mend(plan)
	}
	for try := 0; try < foundingPolishes && w.isRugged() && !e.Stopped(); try++ {
		w.begin(plan.Genes, sharp)
		plan = w.polishAgain(plan, largestRegion)
	}
	return plan
}

// hubSearchWork is a share of what a new plan with the working solution's number of hubs gets.
func (w *worker) hubSearchWork(share float64) int64 {
	return int64(share * min(max(foundingWork*float64(w.p), leastFoundingWork), mostFoundingWork) * float64(w.Quota()))
}

// Breed returns the mother where a child turns out hopeless.
func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) (child solver.Plan) {
	w.use(e)
	if !mother.Feasible() && e.Chance(mendingRate) {
		return w.mend(mother)
	}
	w.begin(mother.Genes, sharp)
	if e.Intn(w.n+2*scrambleNodes) < scrambleNodes {
		return w.scramble(mother)
	}
	polish := w.polishOf(e.Float())
	w.learnWaste()
	w.setSteepness(polish.halfwaySteepness())
	halfway := w.cost

	copy(w.pick, mother.Genes)
	var loss float64
	if !mother.Same(father) && e.Chance(crossRate) {
		loss = w.pickGraft(mother, father)
	} else if !w.keepsHubs() {
		loss = w.pickMutation(mother, father)
	}
	if mother.Feasible() && loss > ratedMargin*mother.Cost/float64(len(mother.Sites)) {
		return mother
	}

	w.beginChild(w.pick, sharp, smallestRegion+e.Intn(largestRegion-smallestRegion+1))
	margin, polishes := halfwayMargin, 0
	if loss < 0 && !w.hasHubs(mother.Sites) && w.isRugged() {
		margin, polishes = promisingMargin, promisingPolishes
	}
	if mother.Feasible() {
		polish.bar = halfway * (1 + margin)
	}
	if !w.anneal(polish) {
		return mother
	}
	child = w.finish()
	for ; polishes > 0 && mother.Better(child) && child.Cost < mother.Cost*(1+margin) && !e.Stopped() && !w.isLate(); polishes-- {
		child = w.polishAgain(child, smallestRegion)
	}
	return child
}

// isLate reports whether other islands may be waiting.
func (w *worker) isLate() bool { return w.e.Until > 0 && w.e.Spent > w.e.Until }

// polishAgain anneals a child of the plan that the worker stands on, in a region of about size clusters around where the
// two differ. It returns the better of the child and the outcome.
func (w *worker) polishAgain(child solver.Plan, size int) solver.Plan {
	w.beginChild(child.Genes, sharp, size)
	w.anneal(w.polishOf(w.drawFrom(0, laterDepth)))
	if again := w.finish(); again.Better(child) {
		return again
	}
	return child
}

// keepsHubs decides whether a child is its mother, annealed again.
func (w *worker) keepsHubs() bool {
	return w.hubsFixed || w.isRugged() && w.e.Chance(reworkRate)
}

// isRugged reports whether the assignment to given hubs is hard. Otherwise one annealing all but solves it.
func (m *model) isRugged() bool { return m.modular || m.limited || m.loadRules }

// learnWaste sets the waste that links are expected to have by that of the working solution.
func (w *worker) learnWaste() {
	if w.modular {
		w.waste = w.trimmedWaste() * w.drawFrom(leastWasteGrowth, mostWasteGrowth)
		w.e.Spent += 2 * w.repricingWork()
	}
}

// pickGraft rates grafts from the father until one is as good as the mother. It leaves the best in pick, and returns by
// how much it is worse than she is.
func (w *worker) pickGraft(mother, father solver.Plan) (loss float64) {
	w.startRating(!mother.Feasible())
	good, best := w.smoothCost(), math.Inf(1)
	for try := 0; try < grafts && best > good && !w.e.Stopped(); try++ {
		w.draft.CopyOf(mother)
		w.draft.Graft(father)
		if score := w.rateDraft(); score < best {
			best = score
			w.assignment(w.pick)
		}
	}
	return best - good
}

// pickMutation searches one region for other hubs. It leaves in pick the mother with what that search has changed, and
// returns by how much the new hubs are worse than hers.
func (w *worker) pickMutation(mother, father solver.Plan) (loss float64) {
	w.startRating(!mother.Feasible())
	if w.p > largestRegion {
		w.beginChild(mother.Genes, ramp, largestRegion)
		w.draft.CopyOf(mother)
		w.draft.confine(w.focus.region)
	}
	relaxed := w.relax()
	work := w.hubSearchWork(mutatingShare)
	if w.e.Until > 0 {
		work = min(work, max(w.e.Until-w.e.Spent, int64(leastMutatingWork*float64(w.Quota()))))
	}
	found := w.searchHubs(relaxed, mother.Sites, father, work)
	for i, k := range found.Genes {
		if was := mother.Genes[i]; k != relaxed.Genes[i] || int(k) == i || found.Genes[was] != was {
			w.pick[i] = k
		}
	}
	w.begin(mother.Genes, sharp)
	return found.score - relaxed.score
}
