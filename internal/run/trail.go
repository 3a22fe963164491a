package run

import (
	"slices"

	"hubd/solver"
)

// Sample is the lowest cost that each island has reached by some time; -1 where it has had no feasible plan.
type Sample struct {
	Seconds float64   `json:"seconds"`
	Costs   []float64 `json:"costs"`
}

// trail is what a run remembers of its course.
type trail struct {
	ImprovedAt    int      `json:"improved_at"` // the generation of the last gain
	SecondsToBest float64  `json:"seconds_to_best"`
	Samples       []Sample `json:"samples"`
}

// sample takes samples ever more rarely, so that a day's run has some hundreds, and keeps the first 32 islands.
func (t *trail) sample(seconds float64, leaders []solver.Plan, final bool) {
	if last := len(t.Samples) - 1; last >= 0 && !final && seconds < t.Samples[last].Seconds*1.04 {
		return
	}
	s := Sample{Seconds: seconds}
	for island, plan := range leaders[:min(len(leaders), 32)] {
		cost := -1.0
		if last := len(t.Samples) - 1; last >= 0 {
			cost = t.Samples[last].Costs[island]
		}
		if plan.Feasible() && (cost < 0 || plan.Cost < cost) {
			cost = plan.Cost
		}
		s.Costs = append(s.Costs, cost)
	}
	t.Samples = append(slices.Clip(t.Samples), s)
}
