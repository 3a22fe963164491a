package hubsearch

import (
	"math"
	"slices"

	"hubd/solver"
)

// How a child is made.
const (
	crossRate  = 0.4
	reworkRate = 0.2 // of the others, the share that keeps its mother's hubs and is only annealed again

	grafts, mutations = 2, 10 // the most drafts that are settled, of which one is polished

	// The shares by which a child may cost more than its mother: once settled, and half-way through its polish.
	settledMargin, halfwayMargin = 0.006, 0.01

	softest, hardest = 6, 40 // the steepness of the stairs during a polish
)

func (w *worker) Random(e *solver.Effort) solver.Plan {
	w.use(e)
	w.draft.Seed()
	best := w.settle(nil)
	parent := w.plan()
	for budget := e.Spent + w.Quota()*5/2; e.Spent < budget && !e.Stopped() && !w.Settled(); {
		w.draft.CopyOf(parent)
		w.draft.Mutate(parent.Excess > w.total/100)
		if score := w.settle(parent.Genes); score < best {
			best, parent = score, w.plan()
		}
	}
	w.begin(parent.Genes, sharp)
	w.focusOnAll()
	w.polish(0)
	return w.finish()
}

// Breed returns the mother where a child turns out hopeless.
func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) solver.Plan {
	w.use(e)
	if e.Intn(w.n+6) < 3 {
		return w.scramble(mother)
	}
	copy(w.pick, mother.Genes)
	bar := 0.0
	cross := !mother.Same(father) && e.Chance(crossRate)
	if cross || !w.modular && !w.limited || !e.Chance(reworkRate) {
		halfway, settled := w.appraise(mother)
		var donor solver.Plan
		if cross {
			donor = father
		}
		if score := w.pickDraft(mother, donor, settled); mother.Feasible() {
			if bar = halfway * (1 + halfwayMargin); score > settled*(1+settledMargin) {
				return mother
			}
		}
	}
	w.begin(w.pick, sharp)
	w.focusOnChanges(mother.Genes, 2+e.Intn(30))
	if !w.polish(bar) {
		return mother
	}
	return w.finish()
}

// appraise prices the mother as her child will be priced half-way through its polish, and when it is settled. It also
// learns the waste from her: new links have nearly twice that of her trimmed ones.
func (w *worker) appraise(mother solver.Plan) (halfway, settled float64) {
	if w.begin(mother.Genes, sharp); w.perModule > 0 {
		w.waste = w.trimmedWaste() * (1.2 + w.e.Float())
	}
	w.setSteepness(math.Sqrt(softest * hardest))
	halfway = w.cost
	w.setSteepness(1)
	return halfway, w.cost
}

// pickDraft settles grafts from the donor, or without one mutations, until one scores as well as the mother. It leaves
// the best in pick, and returns its score.
func (w *worker) pickDraft(mother, donor solver.Plan, good float64) float64 {
	best, tries := math.Inf(1), mutations
	if donor.Exists() {
		tries = grafts
	}
	for ; tries > 0 && best > good && !w.e.Stopped(); tries-- {
		if w.draft.CopyOf(mother); donor.Exists() {
			w.draft.Graft(donor)
		} else {
			for w.draft.Mutate(mother.Excess > 0); w.e.Chance(0.2); {
				w.draft.Mutate(false)
			}
		}
		if score := w.settle(mother.Genes); score < best && (donor.Exists() || w.hasNewHubs(mother)) {
			best = score
			w.assignment(w.pick)
		}
	}
	return best
}

func (w *worker) hasNewHubs(parent solver.Plan) bool {
	return w.p != len(parent.Sites) || slices.ContainsFunc(w.hub, func(k int32) bool { return parent.Genes[k] != k })
}

// settle gives the draft a quick improvement, and returns a score that tells how good its hubs are. It prices the
// backbone with a ramp: stairs would favour the parent, whose links are already trimmed to them.
func (w *worker) settle(parent []int32) float64 {
	if w.begin(w.draft.hubOf, 1); parent == nil {
		w.focusOnAll()
	} else {
		w.focusOnChanges(parent, 9)
	}
	w.anneal(schedule{stages: 4, surveys: 1, sweeps: 8, hot: 0.03, soft: 1, hard: 1, sharpFrom: 4, leeway: 0.015, lightest: 0.6})
	return w.cost + w.basePenalty*w.excess
}

// polish anneals the clusters in focus at length, and with modules the longer the older the island is.
func (w *worker) polish(bar float64) bool {
	sweeps, u := 32.0, w.e.Float()
	if w.modular {
		sweeps = 60 * min(1+float64(w.e.Age)/25, 4)
	}
	return w.anneal(schedule{stages: 16, surveys: 4, sweeps: sweeps, hot: 0.02 + 0.09*u*u, soft: softest, hard: hardest, sharpFrom: 10, lightest: 0.36, bar: bar})
}

// scramble changes hubs and assignments blindly, and improves the assignments. No estimate screens it, so in time it
// reaches any plan of a small network, where estimates mislead most.
func (w *worker) scramble(mother solver.Plan) solver.Plan {
	d := &w.draft
	d.CopyOf(mother)
	for w.e.Chance(0.7) {
		d.Mutate(false)
	}
	for w.e.Chance(0.8) {
		if i := int32(w.e.Intn(w.n)); !d.isHub(i) {
			d.hubOf[i] = d.hubs[w.e.Intn(len(d.hubs))]
		}
	}
	w.begin(d.hubOf, sharp)
	w.focusOnChanges(mother.Genes, 6)
	w.anneal(schedule{stages: 8, surveys: 2, sweeps: 24, hot: cold + w.e.Float(), pinned: true})
	return w.finish()
}
