package hubsearch

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/link"
)

// Ramp is another search's estimate of its backbone: a link costs so many modules as its load fills, and the waste.
type Ramp struct {
	Module link.Module
	Waste  float64
}

// Relocate searches for better hubs under a ramp, for some work, with a worker of a model from New. It returns each
// node's hub, and by how much those hubs are worse than the plan's. That is +Inf if it has found no others.
func Relocate(by solver.Worker, plan solver.Plan, estimate Ramp, work int64, e *solver.Effort) (hubOf []int32, loss float64) {
	w := by.(*worker)
	own := w.model
	other, data := *own, *own.Network
	data.Backbone = link.Fleet{Modules: []link.Module{estimate.Module}}
	other.backbone = newBackbone(&data, own.total, 0)
	w.model = &other
	defer func() { w.model = own }()

	w.use(e)
	w.waste, loss = estimate.Waste, math.Inf(1)
	gained := 0.0
	for end := e.Spent + work; hubOf == nil || e.Spent < end && !e.Stopped(); {
		w.begin(plan.Genes, sharp)
		w.startRating()
		copy(w.pick, plan.Genes)
		step := w.pickMutation(plan)
		if step-gained < loss || hubOf == nil {
			hubOf, loss = slices.Clone(w.pick), step-gained
		}
		if step < 0 {
			w.begin(hubOf, sharp)
			plan, gained = w.plan(), -loss
		}
	}
	return hubOf, loss
}
