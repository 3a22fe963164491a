package hubsearch

import (
	"math"

	"hubd/solver"
)

// How a child is made.
const (
	crossRate  = 0.4
	reworkRate = 0.3 // of the others, the share that keeps its mother's hubs and is only annealed again
	grafts     = 2   // the most that are rated for one child

	// The search for hubs gets this much work, in generations.
	foundingWork, mutatingWork = 2.5, 0.6

	largestRegion = 32 // clusters

	// A child is given up if it costs more than its mother by these shares: of a cluster's cost once it is rated, and of
	// the whole cost half-way through its polish.
	ratedMargin, halfwayMargin = 0.04, 0.01

	// A plan built from nothing expects a waste in this range. New links have so many times the waste of the mother's.
	leastWaste, mostWaste             = 0.25, 0.55
	leastWasteGrowth, mostWasteGrowth = 1.2, 2.2
)

// drawFrom draws a number from a range.
func (w *worker) drawFrom(least, most float64) float64 { return least + (most-least)*w.e.Float() }

func (w *worker) Random(e *solver.Effort) solver.Plan {
	w.use(e)
	w.waste = w.drawFrom(leastWaste, mostWaste)
	w.draft.Seed()
	w.begin(w.draft.hubOf, ramp)
	w.startRating()
	found := w.searchHubs(w.relax(), nil, int64(foundingWork*float64(w.Quota())))
	w.begin(found.Genes, sharp)
	w.polish(0)
	return w.finish()
}

// Breed returns the mother where a child turns out hopeless.
func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) (child solver.Plan) {
	w.use(e)
	w.begin(mother.Genes, sharp)
	if e.Intn(w.n+2*scrambleNodes) < scrambleNodes {
		return w.scramble(mother)
	}
	copy(w.pick, mother.Genes)
	bar := 0.0
	cross := !mother.Same(father) && e.Chance(crossRate)
	if cross || !w.keepsHubs() {
		halfway := w.learnFromMother()
		var loss float64
		if cross {
			loss = w.pickGraft(mother, father)
		} else {
			loss = w.pickMutation(mother)
		}
		if mother.Feasible() {
			if loss > ratedMargin*mother.Cost/float64(len(mother.Sites)) {
				return mother
			}
			bar = halfway * (1 + halfwayMargin)
		}
	}
	w.beginChild(w.pick, sharp, 2+e.Intn(1+e.Intn(2*largestRegion))%largestRegion)
	if !w.polish(bar) {
		return mother
	}
	return w.finish()
}

// keepsHubs decides whether a child is its mother, annealed again. That gains little where every node simply takes its
// cheapest hub.
func (w *worker) keepsHubs() bool {
	return w.sites.Fixed() || w.isRugged() && w.e.Chance(reworkRate)
}

func (m *model) isRugged() bool { return m.modular || m.limited || m.loadRules }

// learnFromMother sets the expected waste and the rating by the working solution. It returns what that costs at the
// steepness which a polish has half-way.
func (w *worker) learnFromMother() (halfway float64) {
	if w.modular {
		w.waste = w.trimmedWaste() * w.drawFrom(leastWasteGrowth, mostWasteGrowth)
	}
	w.setSteepness(math.Sqrt(softest * hardest))
	halfway = w.cost
	w.startRating()
	return halfway
}

// pickGraft rates grafts from the father until one is as good as the mother. It leaves the best in pick, and returns by
// how much it is worse than she is.
func (w *worker) pickGraft(mother, father solver.Plan) (loss float64) {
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
func (w *worker) pickMutation(mother solver.Plan) (loss float64) {
	if w.p > largestRegion {
		w.beginChild(mother.Genes, ramp, largestRegion)
		w.draft.CopyOf(mother)
		w.draft.confine(w.focus.region)
	}
	relaxed := w.relax()
	found := w.searchHubs(relaxed, mother.Sites, int64(mutatingWork*float64(w.Quota())))
	for i, k := range found.Genes {
		if was := mother.Genes[i]; k != relaxed.Genes[i] || int(k) == i || found.Genes[was] != was {
			w.pick[i] = k
		}
	}
	w.begin(mother.Genes, sharp)
	return found.score - relaxed.score
}

// The polish.
const (
	softest, hardest = 2, 200 // the steepness of the tariff

	coolestStart, hottestStart = 0.02, 0.11 // the range of the first temperature; cool starts are more frequent

	// With modules a polish is longer, and grows by its first length every so many generations, up to some times that.
	plainSweeps, modularSweeps  = 32, 60
	sweepsGrowEvery, mostGrowth = 25, 4
)

// polish anneals the clusters in focus at length.
func (w *worker) polish(bar float64) bool {
	s := schedule{stages: 16, surveys: 4, sweeps: plainSweeps, soft: softest, hard: hardest, sharpFrom: 14, blur: 0.15, lightest: 0.28, bar: bar}
	u := w.e.Float()
	s.hot = coolestStart + (hottestStart-coolestStart)*u*u
	if w.modular {
		s.sweeps = modularSweeps * min(1+float64(w.e.Age)/sweepsGrowEvery, mostGrowth)
	}
	return w.anneal(s)
}

// A scramble is this many children in the number of nodes. It goes on changing hubs, and then nodes, with these chances.
const (
	scrambleNodes           = 3
	anotherHub, anotherNode = 0.7, 0.8
	scrambledClusters       = 6
)

// scramble changes hubs and assignments blindly, and improves the assignments. No estimate screens it, so in time it
// reaches any plan of a small network, where estimates mislead most.
func (w *worker) scramble(mother solver.Plan) solver.Plan {
	d := &w.draft
	d.CopyOf(mother)
	for w.e.Chance(anotherHub) {
		d.Mutate(false)
	}
	for w.e.Chance(anotherNode) {
		if i := int32(w.e.Intn(w.n)); !d.isHub(i) {
			d.hubOf[i] = d.hubs[w.e.Intn(len(d.hubs))]
		}
	}
	w.beginChild(d.hubOf, sharp, scrambledClusters)
	w.anneal(schedule{stages: 8, surveys: 2, sweeps: 24, hot: cold + w.e.Float(), pinned: true})
	return w.finish()
}
