package hub

import (
	"math"
	"slices"

	"hubd/solver"
)

// record is the best solution that the annealing of one child has passed.
type record struct {
	cost, excess float64
	hub, of      []int32
}

// worker makes and improves plans.
type worker struct {
	*state
	e           *solver.Effort
	draft       draft
	border      border
	record      record
	basePenalty float64

	pick            []int32 // the most promising draft so far
	byCluster, ends []int32
	centreBuffer    [3]choice
	bids            []float32
	moves           []solver.Move
}

func (m *model) NewWorker() solver.Worker {
	return &worker{
		state: newState(m), draft: draft{model: m, hubOf: make([]int32, m.n)},
		border: border{hope: make([]float64, m.n+1)},
		pick:   make([]int32, m.n), byCluster: make([]int32, m.n), bids: make([]float32, m.n),
	}
}

func (w *worker) use(e *solver.Effort) {
	w.e, w.draft.e = e, e
	w.waste = K.WasteLow + (K.Waste-K.WasteLow)*e.Float()
}

// begin stands on an assignment, with a fresh penalty and an empty record.
func (w *worker) begin(hubOf []int32, steepness float64) {
	w.shape(steepness)
	w.stand(hubOf)
	// What stand really did depends on the worker's past, so the charge is a typical one.
	w.e.Spent += int64(w.n*(20+2*w.p) + 8*w.p*w.p + w.n*w.n/int(K.StandDiv))
	w.basePenalty = (w.cost + 1e-9) / (w.total + 1e-300)
	w.penalty = w.basePenalty * K.Penalty
	for a := range w.penalties {
		w.penalties[a] = w.penalty
	}
	w.record.cost, w.record.excess = math.Inf(1), math.Inf(1)
}

// note keeps the working solution if it is the best so far.
func (w *worker) note() {
	if r := &w.record; w.isSharp() && (w.excess < r.excess || w.excess == r.excess && w.cost < r.cost) {
		r.cost, r.excess = w.cost, w.excess
		r.hub, r.of = append(r.hub[:0], w.hub...), append(r.of[:0], w.of...)
	}
}

// finish returns the best solution noted.
func (w *worker) finish() solver.Plan {
	w.setSteepness(sharp)
	w.note()
	for i, a := range w.record.of {
		w.pick[i] = w.record.hub[a]
	}
	w.begin(w.pick, sharp)
	return w.plan()
}

// focusOnChanges takes the clusters that differ from a parent's, and their neighbours.
func (w *worker) focusOnChanges(parent []int32, size int) {
	w.border.unfocus(w.p)
	for i, was := range parent {
		if a := w.of[i]; w.hub[a] != was {
			w.border.include(a)
			w.border.include(w.of[was])
		}
	}
	if len(w.border.focus) == 0 {
		w.border.include(w.of[w.e.Intn(w.n)])
	}
	w.widenFocus(max(size, len(w.border.focus)+1))
}

// settle gives the draft a quick improvement, and returns a score that tells how good its hubs are. It prices the
// backbone with soft stairs: sharp ones would favour the parent, whose links are already trimmed to them.
func (w *worker) settle(parent []int32) float64 {
	w.begin(w.draft.hubOf, K.SettleSteep)
	if parent == nil {
		w.focusOnAll()
	} else {
		w.focusOnChanges(parent, int(K.SettleFocus))
	}
	w.anneal(schedule{leeway: K.SettleLeeway, lightest: K.SettleLight, stages: 4, sweeps: K.SettleSweeps, hot: K.SettleHot, cold: K.Cold, soft: K.SettleSteep, hard: K.SettleSteep, sharpFrom: 4, surveys: int(K.SettleSurveys)})
	return w.cost + K.ScorePenalty*w.basePenalty*w.excess
}

// polish anneals the clusters in focus at length. It returns no plan if the cost half-way is above bar, unless that is 0.
func (w *worker) polish(bar float64) solver.Plan {
	sweeps := K.Sweeps * min(1+float64(w.e.Age)*K.Growth, K.MaxGrowth)
	if !w.modular {
		sweeps = K.LinearSweeps
	}
	u := w.e.Float()
	hot := K.HotLow + (K.Hot-K.HotLow)*u*u
	if !w.anneal(schedule{bar: bar, leeway: K.Leeway, lightest: K.Light, stages: 16, sweeps: sweeps, hot: hot, cold: K.Cold, soft: K.Soft, hard: K.Hard, sharpFrom: int(K.SharpFrom), surveys: int(K.Surveys)}) {
		return solver.Plan{}
	}
	return w.finish()
}

func (w *worker) Random(e *solver.Effort) solver.Plan {
	w.use(e)
	w.draft.seed()
	best := w.settle(nil)
	parent := w.plan()
	for budget := e.Spent + int64(K.SeedWork*float64(w.Quota())); e.Spent < budget && !e.Stopped() && !w.Settled(); {
		w.draft.copyOf(parent)
		w.draft.mutate(parent.Excess > w.total/100)
		if score := w.settle(parent.Genes); score < best {
			best, parent = score, w.plan()
		}
	}
	w.begin(parent.Genes, sharp)
	w.focusOnAll()
	return w.polish(0)
}

func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) solver.Plan {
	w.use(e)
	if e.Chance(K.PWild / float64(w.n+6)) {
		return w.scramble(mother)
	}
	copy(w.pick, mother.Genes)
	bar := 0.0
	cross := !mother.Same(father) && e.Chance(K.PCross)
	if cross || !w.modular && !w.limited || !e.Chance(K.PRework) {
		w.begin(mother.Genes, sharp)
		if K.Calib > 0 && w.perModule > 0 {
			w.waste = w.trimmedWaste() * K.Calib * (1 + K.Jitter*(e.Float()-0.5))
		}
		w.setSteepness(math.Sqrt(K.Soft * K.Hard))
		if mother.Feasible() {
			bar = w.cost * (1 + K.Race/100)
		}
		w.setSteepness(K.SettleSteep)
		best, good := math.Inf(1), w.cost*(1+K.Good/100)
		tries := K.Tries
		if cross {
			tries = K.CrossTries
		}
		for try := 0; try < int(tries) && best > good && !e.Stopped(); try++ {
			w.draft.copyOf(mother)
			if cross {
				w.draft.graft(father)
			} else {
				w.draft.mutate(mother.Excess > 0)
				for e.Chance(K.PAgain) {
					w.draft.mutate(false)
				}
			}
			if score := w.settle(mother.Genes); score < best && (cross || w.hasNewHubs(mother)) {
				best = score
				w.assignment(w.pick)
				if cross && K.KeepRaw > 0 {
					copy(w.pick, w.draft.hubOf)
				}
			}
		}
		if mother.Feasible() && best > good*(1+K.Hopeless/100) {
			return mother
		}
	}
	w.begin(w.pick, sharp)
	w.focusOnChanges(mother.Genes, 2+e.Intn(int(K.Focus)))
	if child := w.polish(bar); child.Exists() {
		return child
	}
	return mother
}

// scramble changes hubs and assignments blindly, and improves only the assignments. No estimate screens it, so in time it
// reaches any plan of a small network, where estimates mislead most.
func (w *worker) scramble(mother solver.Plan) solver.Plan {
	d := &w.draft
	d.copyOf(mother)
	for w.e.Chance(0.7) {
		d.mutate(false)
	}
	for w.e.Chance(0.8) {
		if i := int32(w.e.Intn(w.n)); !d.isHub(i) {
			d.hubOf[i] = d.hubs[w.e.Intn(len(d.hubs))]
		}
	}
	w.begin(d.hubOf, sharp)
	w.focusOnChanges(mother.Genes, 6)
	w.anneal(schedule{stages: 8, sweeps: 24, hot: w.e.Float(), cold: K.Cold, surveys: 2, pinned: true})
	return w.finish()
}

func (w *worker) hasNewHubs(parent solver.Plan) bool {
	return w.p != len(parent.Sites) || slices.ContainsFunc(w.hub, func(k int32) bool { return parent.Genes[k] != k })
}

func (w *worker) Price(plan solver.Plan) (solver.Plan, error) {
	if err := w.sites.Check(plan.Sites); err != nil {
		return solver.Plan{}, err
	}
	if err := w.checkAssignment(plan); err != nil {
		return solver.Plan{}, err
	}
	w.shape(sharp)
	w.stand(plan.Genes)
	return w.plan(), nil
}
