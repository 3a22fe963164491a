package shipsearch

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/shipsearch/flow"
)

// worker makes and improves plans, one region at a time.
type worker struct {
	*model
	e          *solver.Effort // the meter of work, and the signal to stop
	dice       *solver.Effort // the random stream: that of e, or a fixed one
	limit      float64        // no trip may take longer; +Inf unless the longest trip is minimised
	completing bool           // the sites are given, and the answer is wanted quickly

	// Of the plan that was last priced.
	loads   []int64
	traffic traffic

	region        region
	locator       locator
	shipping      shipping
	relaxedWorker solver.Worker
	moves         []solver.Move
}

func (m *model) NewWorker() solver.Worker {
	w := &worker{model: m, loads: make([]int64, m.m), relaxedWorker: m.relaxed.NewWorker()}
	w.locator = locator{model: m, region: &w.region, now: new(flow.Flow), trial: new(flow.Flow)}
	w.shipping = shipping{model: m, region: &w.region}
	return w
}

// begin starts a call from outside.
func (w *worker) begin(e *solver.Effort) {
	w.e, w.dice, w.limit, w.completing, w.locator.caution = e, e, math.Inf(1), false, 0
}

// How long shipments are annealed, in sweeps.
const (
	firstSweeps = 40 // on a young island
	mostDepth   = 4  // times as long on an old one
	depthAge    = 50 // generations that add the first sweeps once more
	quickSweeps = 12 // for Complete
)

func (w *worker) sweeps() float64 {
	if w.completing {
		return quickSweeps
	}
	return firstSweeps * min(1+float64(w.e.Age)/depthAge, mostDepth)
}

// ship turns the locator's flow into true shipments.
func (w *worker) ship() {
	l, s := &w.locator, &w.shipping
	l.solve(l.now, math.Inf(1))
	lots := lotsOf(l.now)
	if w.SingleSource {
		lots = wholeLots(lots, w.region.Demand)
	}
	if w.exact() && l.pacer.Bracketed {
		s.prepare(l.now, slices.Concat(lotsOf(&l.pacer.Early), lotsOf(&l.pacer.Late)), false, w.e)
		s.blend(&l.pacer.Early, &l.pacer.Late)
	} else {
		s.prepare(l.now, lots, w.everyChoice(), w.e)
		s.adoptLots(lots)
	}
	if !w.exact() || l.now.LatePrice > 0 {
		s.anneal(w.sweeps(), 1, w.dice)
	}
}

// everyChoice decides whether all customers keep a choice of lanes, even where sites have many.
func (w *worker) everyChoice() bool { return w.dice.Chance(0.25) && !w.SingleSource && w.modular }

// reship anneals the shipments of an area anew, and returns a plan that is no worse.
func (w *worker) reship(plan solver.Plan, a area) solver.Plan {
	w.cutOut(plan, a.withoutCandidates())
	w.locator.stand(!plan.Feasible(), w.e)
	if w.exact() || !plan.Feasible() {
		w.ship()
	} else {
		w.shipping.prepare(w.locator.now, w.region.lots, w.everyChoice(), w.e)
		w.shipping.adoptLots(w.region.lots)
		w.shipping.anneal(w.sweeps(), w.dice.Float(), w.dice)
	}
	return better(plan, w.pasted(!w.completing))
}

// resite chooses the sites of an area by descent, ships from them, and returns a plan that is no worse.
func (w *worker) resite(plan solver.Plan, a area) solver.Plan {
	w.cutOut(plan, w.withCandidates(a, nil))
	w.locator.stand(false, w.e)
	w.locator.descend(nil)
	w.ship()
	if w.SingleSource && w.shipping.loadExcess > 0 && len(w.region.Demand) > 0 {
		plan = better(plan, w.pasted(true))
		w.locator.setMargin(int64(1 + w.dice.Intn(int(w.region.Demand[w.dice.Intn(len(w.region.Demand))]))))
		w.locator.descend(nil)
		w.locator.setMargin(0)
		w.ship()
	}
	return better(plan, w.pasted(true))
}

func better(plan, other solver.Plan) solver.Plan {
	if other.Better(plan) {
		return other
	}
	return plan
}

// near returns the area of a size around a focus.
func (w *worker) near(plan solver.Plan, centre focus, size int) area {
	return w.around(w.priced(plan.Sites, plan.Genes), centre, size)
}

// Mending works on ever larger areas while it fails.
const (
	firstMendSize = 6
	mendFailures  = 3
)

// mend improves the areas in which a plan breaks a rule, until it is feasible or no longer gets nearer to that.
func (w *worker) mend(plan solver.Plan, improve func(solver.Plan, area) solver.Plan) solver.Plan {
	for failures := 0; !plan.Feasible() && failures < mendFailures && !w.e.Stopped(); {
		plan = w.priced(plan.Sites, plan.Genes)
		mended := improve(plan, w.around(plan, w.fault(plan), firstMendSize<<(2*failures)))
		if mended.Excess >= plan.Excess {
			failures++
		}
		plan = mended
	}
	return plan
}

// tour improves areas of a size until each open site has been in one.
func (w *worker) tour(plan solver.Plan, size int, improve func(solver.Plan, area) solver.Plan) solver.Plan {
	seen, order := make([]bool, w.m), slices.Clone(plan.Sites)
	w.dice.Shuffle(order)
	for _, site := range order {
		if seen[site] || w.e.Stopped() {
			continue
		}
		a := w.near(plan, w.focusOn(site), size)
		for _, i := range a.open {
			seen[i] = true
		}
		plan = improve(plan, a)
	}
	return plan
}

// Random takes the relaxation's sites, and then improves them region by region.
func (w *worker) Random(e *solver.Effort) solver.Plan {
	w.begin(e)
	w.locator.caution = e.Float() * mostCaution
	plan := w.rounded(w.relaxedWorker.Random(e))
	plan = w.mend(w.mend(w.tour(plan, w.widestArea(plan), w.resite), w.reship), w.resite)
	if w.Service.Longest && plan.Feasible() {
		return w.shortened(w.published(plan))
	}
	return w.published(plan)
}

// Complete anneals with a fixed random stream, so that its answer follows from the sites and the preferences alone.
func (w *worker) Complete(sites, prefer []int32, e *solver.Effort) solver.Plan {
	w.begin(e)
	w.dice, w.completing = solver.NewEffort(0, 0, 0, nil), true
	plan := w.published(w.served(slices.Clone(sites), prefer))
	if w.Service.Longest && plan.Feasible() && (prefer == nil || w.exact()) {
		return w.quickest(plan)
	}
	return plan
}

// served ships from just these sites. With preferences it anneals only where they break a rule.
func (w *worker) served(sites, prefer []int32) solver.Plan {
	if w.n*len(sites) > mostLanes {
		return w.mend(w.rounded(w.relaxedWorker.Complete(sites, nil, w.e)), w.reship)
	}
	l, s := &w.locator, &w.shipping
	w.cutOut(solver.Plan{Sites: sites}, w.allOf(sites))
	l.stand(true, w.e)
	if prefer != nil && !w.exact() {
		lots := w.preferredLots(prefer)
		s.prepare(l.now, lots, false, w.e)
		s.adoptLots(lots)
		if s.excess() > 0 {
			s.anneal(w.sweeps(), 0, w.dice)
		}
		return w.pasted(false)
	}
	if len(w.sites.Sizes) > 1 {
		l.keepsSites = true
		l.descend(nil)
	}
	w.ship()
	return w.mend(w.pasted(false), w.reship)
}

// preferredLots gives each customer to its preferred site while that has room, and the others what the flow gives them.
func (w *worker) preferredLots(prefer []int32) (lots []lot) {
	r := &w.region
	loads, placed := make([]int64, len(r.siteOf)), make([]bool, len(r.customers))
	for at, j := range r.customers {
		i, demand := prefer[j], r.Demand[at]
		if i < 0 || r.rowOf[i] == nobody {
			continue
		}
		if row := r.rowOf[i]; !r.stray(row, int32(at)) && loads[row]+int64(demand) <= w.capacity(i) {
			lots, placed[at] = append(lots, lot{int32(at), row, demand}), true
			loads[row] += int64(demand)
		}
	}
	rest := lotsOf(w.locator.now)
	if w.SingleSource {
		rest = wholeLots(rest, r.Demand)
	}
	return append(lots, slices.DeleteFunc(rest, func(x lot) bool { return placed[x.customer] })...)
}
