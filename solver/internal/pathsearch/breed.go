package pathsearch

import (
	"math"

	"hubd/solver"
)

func (w *worker) Random(e *solver.Effort) solver.Plan {
	start := w.plainWorker.Random(e)
	w.begin(start, e)
	w.note()
	if w.timed && e.Chance(0.5) {
		// The hubs that suit the plain job may lie far from any that keep a time rule.
		w.draft.Seed()
		w.redraw(&w.child, &w.mother, w.draft.Assignment())
		w.adopt(&w.child, sharp)
	}
	w.focusOnAll()
	if w.Transfers || w.Direct != nil {
		w.anneal(w.polishing(0.3))
	}
	w.mother.set(&w.layout)
	w.chooseDeadline(true)
	w.chooseRamp()
	w.relax()
	w.climb(int64(foundingWork*float64(w.Quota())), math.Inf(1), 1)
	w.adopt(&w.pick, sharp)
	if w.consolidates() {
		w.trimAll()
	} else {
		w.focusOnAll()
		w.anneal(w.polishing(1))
	}
	return w.finish()
}

// Breed returns the mother where a child turns out hopeless.
func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) solver.Plan {
	w.begin(mother, e)
	if e.Intn(w.n+6) < 3 {
		return w.scramble(mother)
	}
	if e.Chance(w.plainShare(mother)) {
		return w.breedPlain(mother, father)
	}
	w.chooseDeadline(mother.Cost == 0 || e.Chance(hurryRate))
	cross := !mother.Same(father) && e.Chance(crossRate)
	if !cross && (w.sites.Fixed() || e.Chance(w.reworkRate())) {
		return w.rework()
	}
	if !cross {
		father = solver.Plan{}
	}
	if !w.changeHubs(mother, father) {
		if w.hurries() && solver.Below(w.record.longest, mother.Longest) {
			return w.finish()
		}
		return mother
	}
	if !w.hurries() {
		w.clearRecord()
	}
	w.adopt(&w.pick, sharp)
	return w.polishChanges(true)
}

// polishChanges anneals the working solution where it differs from the mother, or else in some region.
func (w *worker) polishChanges(changed bool) solver.Plan {
	switch {
	case !w.consolidates():
		w.focusOnChanges(&w.mother, 2+w.e.Intn(int(polishFocus)))
		w.anneal(w.polishing(1))
	case changed || w.e.Chance(wholeRate):
		w.trimAll()
	default:
		w.trimRegion()
	}
	return w.finish()
}

func (w *worker) trimAll() {
	w.focusOnAll()
	w.anneal(w.polishing(wholeLength))
}

func (w *worker) trimRegion() {
	w.focusOnChanges(&w.mother, 2+w.e.Intn(int(gentleFocus)))
	s := w.polishing(gentleLength)
	s.hot, s.soft, s.smooth, s.sharpFrom = gentleHot, gentleSoft, gentleSmooth, 6
	w.anneal(s)
}

func (w *worker) reworkRate() float64 {
	if w.consolidates() || w.Direct != nil && w.accessFleet.modular {
		return trimRate
	}
	return 0.2
}

// rework anneals a part of the mother again.
func (w *worker) rework() solver.Plan {
	if w.Direct == nil || !w.e.Chance(spotRate) {
		return w.polishChanges(false)
	}
	w.focusOnSpot()
	s := w.polishing(1)
	s.centres, s.reroutes, s.smooth = 0, s.reroutes/4, min(s.smooth, gentleSmooth)
	w.anneal(s)
	return w.finish()
}

// changeHubs leaves a draft with other hubs in pick, and reports whether it is worth a polish. The donor may not exist.
func (w *worker) changeHubs(mother, donor solver.Plan) bool {
	w.chooseRamp()
	w.relax()
	mother.Sites, mother.Genes = w.assignment().Sites, w.assignment().Genes
	w.listCulprits()
	strictness := float64(int(2) << w.e.Intn(5))
	if !mother.Feasible() {
		strictness *= strictness
	}
	good := w.score().at(strictness)
	if w.consolidates() && !donor.Exists() && !w.hurries() {
		w.climb(int64(routedWork*float64(w.Quota())), math.Inf(1), strictness)
		return !w.pick.hasHubsOf(&w.mother)
	}
	if w.hurries() && !donor.Exists() {
		w.climb(int64(hurryWork*float64(w.Quota())), math.Inf(1), 1)
		return true
	}
	if !w.timed || donor.Exists() || !w.e.Chance(leapRate) {
		return w.pickDraft(mother, donor, good, strictness) <= good*(1+settledMargin)
	}
	// A leap takes a mutation whatever it breaks, and climbs from there.
	ceiling := w.cost * (1 + settledMargin)
	if !mother.Feasible() {
		ceiling = math.Inf(1)
	}
	w.mutate(w.stripped(mother), false)
	w.settle(&w.mother, nil)
	best := w.climb(int64(leapWork*float64(w.Quota())), ceiling, 1)
	return !w.pick.hasHubsOf(&w.mother) && (best.at(strictness) <= good*(1+settledMargin) || !mother.Feasible())
}

// polishing returns a long schedule, with modules the longer the older the island is.
func (w *worker) polishing(length float64) schedule {
	u := w.e.Float()
	s := schedule{lightest: polishLight, stages: 16, batches: 6, surveys: 4, centres: int(centres), hot: hotLeast + hotSpan*u*u, urgentFrom: 12, soft: softest, smooth: directSmooth, hard: hardest, sharpFrom: int(sharpFrom)}
	if w.consolidates() {
		s.smooth, s.sharpFrom = smoothing, int(routesSharpFrom)
		s.soft = softRoutes * (1 + softSpan*w.e.Float())
	}
	if w.backboneFleet.modular || w.accessFleet.modular {
		length *= 2 * min(1+float64(w.e.Age)/25, 4)
	}
	s.trades, s.reroutes, s.switches = tradeSweeps*length, routeSweeps*length, switchSweeps*length
	return s
}

// scramble changes every kind of decision blindly, and improves all but the hubs. No estimate screens it, so in time it
// reaches any plan of a small network, where estimates mislead most.
func (w *worker) scramble(mother solver.Plan) solver.Plan {
	w.chooseDeadline(w.e.Chance(hurryRate))
	w.draft.CopyOf(w.stripped(mother))
	for w.e.Chance(0.7) {
		w.draft.Mutate(false)
	}
	l := &w.child
	w.redraw(l, &w.mother, w.draft.Assignment())
	w.inheritRoutes(l, &w.mother, nil)
	p := len(l.hub)
	for w.e.Chance(0.8) {
		i, j, third := int32(w.e.Intn(w.n)), int32(w.e.Intn(w.n)), int32(w.e.Intn(p))
		if !l.isHub(i) {
			l.of[i] = int32(w.e.Intn(p))
		}
		if a, b := l.of[i], l.of[j]; w.Transfers && a != b && third != a && third != b {
			l.via[l.pair(a, b)] = third
		}
		if w.Direct != nil && w.mayLink(i, j) && w.e.Chance(0.5) {
			l.direct.flip(i, j)
		}
	}
	w.adopt(l, sharp)
	w.focusOnChanges(&w.mother, 6)
	w.anneal(schedule{stages: 8, batches: 4, surveys: 4, hot: cold + w.e.Float(), urgentFrom: 4, trades: 24, reroutes: 24, switches: 16})
	return w.finish()
}
