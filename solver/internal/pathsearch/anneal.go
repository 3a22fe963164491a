package pathsearch

import (
	"slices"

	"hubd/solver"
)

// schedule is one run of annealing.
type schedule struct {
	stages, batches int     // a power of two; and how often in a stage the penalties adapt
	surveys         int     // how often the candidates are listed and the hubs may move; it divides stages
	centres         int     // the hubs that a cluster is offered each time
	hot             float64 // the first temperature, in units of the cost for each node
	urgentFrom      int     // the stage from which the penalties only rise, until every rule is kept

	// Proposals over all stages: for each option, each route and each candidate for a direct link.
	trades, reroutes, switches float64

	// The stairs harden from soft towards hard, until the stage sharpFrom. With soft at 0 the shape stays as it is.
	soft, hard, smooth float64
	sharpFrom          int

	loadPrice   float64 // if above 0, the fixed multiple of their usual price at which the violations of loads are held
	lightest    float64 // at first, nodes below this share of the mean weight stay where they are
	changedFrom *layout // if set, only nodes that have another hub there look for direct links
}

const (
	cold      = 0.005
	sweepWork = 0.07 // the most that one sweep over the options or the routes may take, in generations
)

// shapeAt returns the shape of a stage whose stairs have that steepness.
func (w *worker) shapeAt(steepness, smooth float64) shape {
	s := sharp
	if w.backboneFleet.modular {
		s.backbone.steepness = steepness
	}
	if w.consolidates() {
		s.smooth, s.backbone.factor = smooth, 1-smooth
	}
	if w.Direct != nil && w.accessFleet.modular {
		if steepness < exactStairs.steepness {
			s.access.steepness = max(steepness*accessSteep, 1)
		}
		s.accessSmooth = smooth * accessSmooth
		s.access.factor = 1 - s.accessSmooth
	}
	return s
}

// anneal improves the region by every kind of move, and notes the best solution that it passes.
func (w *worker) anneal(s schedule) {
	heat, cooling := s.hot, solver.Cooling(s.hot, coldest, s.stages)
	steepness, hardening := s.soft, solver.Cooling(s.soft, s.hard, s.stages)
	kept := false // every rule, at some time that counts
	for stage := 0; stage < s.stages && !w.e.Stopped(); stage++ {
		if stage >= s.sharpFrom {
			steepness = exactStairs.steepness
		}
		if s.soft > 0 {
			left := float64(s.stages-1-stage) / float64(s.stages-1)
			smooth := 0.0
			if stage < s.stages-int(trueStages) {
				smooth = s.smooth * (smoothEnd + (1-smoothEnd)*left)
			}
			w.setShape(w.shapeAt(steepness, smooth))
		}
		w.note()
		w.fixLoadPenalties(s.loadPrice)
		if stage%(s.stages/s.surveys) == 0 {
			early := max(0, 1-1.4*float64(stage)/float64(s.stages))
			w.prepare(&s, heat*w.scale/float64(w.n), s.lightest*early)
		}
		for batch := 0; batch < s.batches && !w.e.Stopped(); batch++ {
			w.fixLoadPenalties(s.loadPrice)
			w.batch(&s, heat)
			kept = kept || (s.soft == 0 || w.shape == sharp) && w.violations == [kinds]float64{}
			w.adaptPenalties(stage >= s.urgentFrom && !kept)
		}
		if w.hurries() {
			w.noteLongest(true)
		}
		heat, steepness = heat*cooling, steepness*hardening
	}
	w.fixLoadPenalties(s.loadPrice)
	w.recentre(0, s.centres)
	if s.soft > 0 && !w.hurries() {
		w.insist(&s)
	}
}

// insist goes on for a little while where an annealing has passed no plan that keeps every rule, and takes the clusters
// that break one into the region.
func (w *worker) insist(s *schedule) {
	const mostStages = 3
	for stage := 0; stage < mostStages && w.record.excess > 0 && !w.e.Stopped(); stage++ {
		for a, st := range w.stands {
			if st.over+st.short > 0 {
				w.include(int32(a))
			}
		}
		w.widenFocus(len(w.focus) + 1)
		w.prepare(s, 0, 0)
		for range s.batches {
			w.batch(s, coldest)
			w.adaptPenalties(true)
		}
	}
}

// prepare moves hubs, and lists the candidates for the other moves.
func (w *worker) prepare(s *schedule, heat, lightest float64) {
	// Smoothing makes the backbone look cheaper than it is, and would draw the hubs apart.
	if w.shape.smooth+w.shape.accessSmooth == 0 || s.soft == 0 {
		w.recentre(heat, s.centres)
	}
	w.survey(heat, lightest)
	w.addWildOptions()
	w.forgetDetours()
	if parent := s.changedFrom; parent != nil && w.Direct != nil {
		changed := func(i int32) bool { return w.hubOf(i) != parent.hubOf(i) }
		w.cluster = slices.DeleteFunc(append(w.cluster[:0], w.nodes...), func(i int32) bool { return !changed(i) })
		w.surveySwitches(w.cluster, func(i int32) bool { return w.isActive[i] && changed(i) })
	} else {
		w.surveySwitches(w.nodes, func(i int32) bool { return w.isActive[i] })
	}
	w.mixSwitches()
}

// batch makes one batch's share of the proposals of each kind.
func (w *worker) batch(s *schedule, heat float64) {
	batches := float64(s.stages * s.batches)
	share := func(sweeps float64, candidates, work int) int {
		sweep := min(float64(candidates), sweepWork*float64(w.Quota())/float64(work))
		return int(sweeps*sweep/batches + w.e.Float())
	}
	w.trade(share(s.trades, len(w.options), 30+5*w.p), tradeHeat*heat*w.scale/float64(w.n))
	if w.Transfers && w.p > 2 && s.reroutes > 0 {
		proposals, routeHeat := share(s.reroutes, len(w.focus)*w.p, 60), heat*w.routeScale()
		w.reroute(proposals, routeHeat)
		if w.backboneFleet.modular {
			w.emptyModules(int(float64(proposals)*emptyRate+w.e.Float()), routeHeat*emptyHeat)
		}
	}
	if count := len(w.switches.pairs); count > 0 {
		// However many there are, each candidate gets a turn between two surveys.
		w.switchLinks(max(share(s.switches, count, 60), 1+count*s.surveys/(s.stages*s.batches)), heat*directHeat)
	}
}
