package hubsearch

import (
	"math"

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
	draft       Draft
	border      border
	record      record
	basePenalty float64

	pick            []int32 // the most promising draft so far
	byCluster, ends []int32
	centreBuffer    [3]Choice
	bids            []float32
	moves           []solver.Move
}

func (m *model) NewWorker() solver.Worker {
	return &worker{
		state: newState(m), draft: *NewDraft(m),
		border: border{hope: make([]float64, m.n+1)},
		pick:   make([]int32, m.n), byCluster: make([]int32, m.n), bids: make([]float32, m.n),
	}
}

// use starts a call. Until a parent tells better, the waste that links are expected to have is a guess.
func (w *worker) use(e *solver.Effort) { w.e, w.draft.e, w.waste = e, e, 0.1+0.45*e.Float() }

// begin stands on an assignment, with a fresh penalty and an empty record.
func (w *worker) begin(hubOf []int32, steepness float64) {
	w.shape(steepness)
	w.stand(hubOf)
	// What stand really did depends on the worker's past, so the charge is a typical one.
	w.e.Spent += int64(w.n*(20+2*w.p) + 8*w.p*w.p + w.n*w.n/4)
	w.basePenalty = (w.cost + 1e-9) / (w.total + 1e-300)
	w.penalty = overloadPolicy.New(w.basePenalty)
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

func (w *worker) Price(plan solver.Plan) (solver.Plan, error) {
	if err := w.sites.Check(plan.Sites); err != nil {
		return solver.Plan{}, err
	}
	if err := w.CheckAssignment(plan); err != nil {
		return solver.Plan{}, err
	}
	w.shape(sharp)
	w.stand(plan.Genes)
	return w.plan(), nil
}
