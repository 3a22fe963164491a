package pathsearch

import (
	"cmp"
	"math"
	"slices"

	"hubd/solver"
)

const (
	grafts, mutations = 2, 10 // the most drafts that are settled for one child
	mendRate          = 0.6   // of the mutations of a draft with culprits, the share that opens a hub for one of them
	stiffening        = 1.3   // raises the weight of fines with each step of a climb that still breaks a rule
	mostBlame         = 1000
	mostStrictness    = 1e6
)

// score tells how good a settled draft's hubs are.
type score struct{ cost, fine float64 }

func (s score) at(strictness float64) float64 { return s.cost + strictness*s.fine }

func (w *worker) score() score {
	loads := w.usualFine(overload, shortfall)
	return score{w.cost + w.loadPrice*loads, w.usualFine(strayNodes, missingLinks, overrun, tooLate)}
}

// chooseRamp sets the shape under which drafts are compared. Stairs would favour the parent, whose links are already
// trimmed to them. A ramp still charges the waste that links are expected to have.
func (w *worker) chooseRamp() {
	w.ramp, w.loadPrice = sharp, ratingPrice*(1+2*w.e.Float())
	if w.violations[overload]+w.violations[shortfall] > 0 {
		w.loadPrice *= 4
	}
	if w.backboneFleet.modular {
		w.ramp.backbone = stairs{steepness: 1, factor: 1, waste: 0.1 + 0.4*w.e.Float()}
	}
	if w.consolidates() {
		w.ramp = w.routedRamp()
	}
	if w.Direct != nil && w.accessFleet.modular {
		w.ramp.access.steepness = settleSteep
	}
}

// routedRamp is smooth enough for routes to settle quickly, and charges the working solution's backbone what it costs.
func (w *worker) routedRamp() shape {
	ramp, paid := w.shapeAt(rampSteep, rampSmooth), w.backboneCost()
	w.setShape(ramp)
	lift := min(paid/max(w.backboneCost(), tiny), 4) * rampLift
	ramp.smooth, ramp.backbone.factor = ramp.smooth*lift, ramp.backbone.factor*lift
	return ramp
}

// relax stands on the mother as drafts are priced. Where her routes fill modules they first settle too, or any draft
// would gain by that alone.
func (w *worker) relax() {
	w.adopt(&w.mother, w.ramp)
	if w.consolidates() || w.Direct != nil && w.accessFleet.modular {
		w.focusOnAll()
		s := w.settling(nil)
		s.trades, s.reroutes, s.switches = 2*s.trades, 2*s.reroutes, 2*s.switches
		w.anneal(s)
		w.mother.set(&w.layout)
	}
}

// settle gives the draft, which comes from a parent and perhaps a donor, a quick improvement.
func (w *worker) settle(parent, donor *layout) score {
	w.redraw(&w.child, parent, w.draft.Assignment())
	w.inheritRoutes(&w.child, parent, donor)
	if donor != nil {
		w.inheritDirectLinks(&w.child, parent, donor)
	}
	w.adopt(&w.child, w.ramp)
	w.focusOnChanges(parent, int(settleFocus))
	w.anneal(w.settling(parent))
	return w.score()
}

func (w *worker) settling(parent *layout) schedule {
	s := schedule{lightest: settleLight, loadPrice: w.loadPrice, reroutes: settleRoutes, stages: 4, batches: 3, surveys: 1, centres: 3, hot: settleHot, urgentFrom: 1, trades: settleTrades, switches: 3, changedFrom: parent}
	if !math.IsInf(w.deadline, 1) {
		s.surveys = 2
	}
	if w.ignoresCost() {
		s.surveys, s.trades, s.lightest = 4, settleTrades/2, 0
	}
	return s
}

// listCulprits notes the nodes of the working solution that a new hub might help to keep a rule.
func (w *worker) listCulprits() {
	w.culprits = slices.DeleteFunc(append(w.culprits[:0], w.everyone...), func(i int32) bool { return !w.isCulprit(i) })
}

// mutate drafts a parent with a hub more, one less or one elsewhere.
func (w *worker) mutate(parent solver.Plan, needsHubs bool) {
	d := w.draft
	d.CopyOf(parent)
	if len(w.culprits) > 0 && w.e.Chance(mendRate) {
		w.mend(parent)
	} else if w.e.Chance(twinRate) {
		w.moveTwins(parent)
	} else {
		for d.Mutate(needsHubs); w.e.Chance(0.2); {
			d.Mutate(false)
		}
	}
	if w.ignoresCost() && w.e.Chance(radiusRate) {
		w.keepRadii(parent)
	}
}

// keepRadii reassigns the nodes that the draft has moved, so that clusters reach as little farther as they can. The
// longest trips join the rims of clusters, and a remote hub may do best with no node but itself.
func (w *worker) keepRadii(parent solver.Plan) {
	hubOf, radius := w.draft.Assignment(), make([]float64, w.n)
	var hubs []int32
	for i, k := range parent.Genes {
		radius[k] = larger(radius[k], w.Leg(int32(i), k))
		if hubOf[i] == int32(i) {
			hubs = append(hubs, int32(i))
		}
	}
	for _, k := range hubs {
		if old := parent.Genes[k]; hubOf[old] != old {
			radius[k] = radius[old]
		}
	}
	for _, i := range w.everyone {
		old := parent.Genes[i]
		if hubOf[i] == i || hubOf[i] == old {
			continue
		}
		if hubOf[old] == old {
			hubOf[i] = old
			continue
		}
		for _, k := range hubs {
			if !w.breaks(i, k) && w.Leg(i, k)-radius[k] < w.Leg(i, hubOf[i])-radius[hubOf[i]] {
				hubOf[i] = k
			}
		}
	}
	w.spend(12 * w.n)
}

// mend opens a hub for a culprit.
func (w *worker) mend(parent solver.Plan) {
	d := w.draft
	// Of two culprits, the one that lies farther from its hub.
	culprit, other := w.culprits[w.e.Intn(len(w.culprits))], w.culprits[w.e.Intn(len(w.culprits))]
	if w.Leg(other, parent.Genes[other]) > w.Leg(culprit, parent.Genes[culprit]) {
		culprit = other
	}
	coming, leaving := culprit, parent.Genes[culprit]
	if leaving == culprit || w.sites.Barred[culprit] || w.e.Chance(besideRate) {
		coming = d.SpokeNear(culprit)
	}
	if w.sites.Forced[leaving] || w.e.Chance(0.5) {
		leaving = d.SpareHub()
	}
	switch room := len(parent.Sites) < w.sites.Max; {
	case coming < 0:
		d.Mutate(false)
	case room && (leaving < 0 || w.e.Chance(0.4)):
		d.Open(coming)
	case leaving >= 0:
		d.Open(coming)
		d.Close(leaving)
	}
}

// pickDraft settles grafts from the donor, or without one mutations, until one scores as well as the mother. It leaves
// the best in pick, and returns its score.
func (w *worker) pickDraft(mother, donor solver.Plan, good, strictness float64) float64 {
	best, tries := math.Inf(1), mutations
	var grafted *layout
	if donor.Exists() {
		w.decode(&w.father, donor)
		grafted, tries = &w.father, grafts
	}
	for ; tries > 0 && best > good && !w.e.Stopped(); tries-- {
		if donor.Exists() {
			w.draft.CopyOf(w.stripped(mother))
			w.draft.Graft(w.stripped(donor))
		} else {
			w.mutate(w.stripped(mother), mother.Excess > 0)
		}
		if score := w.settle(&w.mother, grafted).at(strictness); score < best && (donor.Exists() || !w.hasHubsOf(&w.mother)) {
			best = score
			w.pick.set(&w.layout)
		}
	}
	return best
}

func (l *layout) hasHubsOf(other *layout) bool {
	return len(l.hub) == len(other.hub) && !slices.ContainsFunc(l.hub, func(k int32) bool { return !other.isHub(k) })
}

// climb takes each mutation that scores better, from the working solution on, until the work is spent. It takes none
// that rises to a cost above the ceiling. It leaves the last in pick, and returns its score.
func (w *worker) climb(work int64, ceiling, strictness float64) score {
	var best score
	var parent solver.Plan
	take := func() {
		best, parent = w.score(), w.assignment()
		w.pick.set(&w.layout)
		w.listCulprits()
	}
	take()
	failures, leeway := 0, climbHeat*w.cost/float64(w.p)
	for until := w.e.Spent + work; w.e.Spent < until && !w.e.Stopped() && !w.sites.Fixed(); {
		deadline := w.deadline
		w.mutate(parent, best.fine > 0 && math.IsInf(ceiling, 1) || w.consolidates() && w.e.Chance(0.15))
		now := w.settle(&w.pick, nil)
		if w.deadline < deadline || now.at(strictness) <= best.at(strictness)+leeway*w.tolerance() && now.cost <= max(ceiling, best.cost) {
			if now.at(strictness) < best.at(strictness) {
				failures = 0
			}
			take()
		}
		failures++
		if failures >= int(blameAfter) && best.fine > 0 && !math.IsInf(w.deadline, 1) {
			for _, i := range w.culprits {
				w.blame[i] = min(w.blame[i]+1+math.Floor(w.blame[i]*blameGrowth), mostBlame)
			}
			w.adopt(&w.pick, w.ramp)
			best, failures = w.score(), 0
		}
		if best.fine > 0 {
			strictness = min(strictness*stiffening, mostStrictness)
		}
	}
	return best
}

// moveTwins moves a hub and its nearest neighbour to one new spot. Two hubs that share a place cannot leave it one at a time.
func (w *worker) moveTwins(parent solver.Plan) {
	d := w.draft
	first := d.SpareHub()
	if first < 0 || len(parent.Sites) < 2 {
		return
	}
	others := slices.DeleteFunc(slices.Clone(parent.Sites), func(k int32) bool { return k == first })
	second := slices.MinFunc(others, func(k, l int32) int { return cmp.Compare(w.Leg(first, k), w.Leg(first, l)) })
	spot := first
	if w.e.Chance(0.5) {
		spot = int32(w.e.Intn(w.n))
	}
	for _, leaving := range []int32{first, second} {
		if spot = d.SpokeNear(spot); spot < 0 || w.sites.Forced[leaving] {
			return
		}
		d.Open(spot)
		d.Close(leaving)
	}
}
