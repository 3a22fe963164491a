package run

import (
	"slices"

	"hubd/solver"
)

// Sample is the lowest objective that each island has reached by some time; -1 where it has had no feasible plan.
type Sample struct {
	Seconds float64   `json:"seconds"`
	Costs   []float64 `json:"costs"`
	Bound   float64   `json:"bound,omitempty"` // 0 while there is none
}

// trail is what a run remembers of its course.
type trail struct {
	ImprovedAt    int      `json:"improved_at"` // the active generations at the last gain
	SecondsToBest float64  `json:"seconds_to_best"`
	Samples       []Sample `json:"samples"`
}

const (
	sampleSpacing  = 1.04 // the ratio of two samples' times, so that a day's run has some hundreds
	sampledIslands = 32
)

// sample notes where the run stands, if it is time to, or final.
func (r *runner) sample(final bool) {
	t, s := &r.trail, Sample{Seconds: r.elapsed().Seconds(), Bound: r.proof.Bound}
	var before Sample
	if len(t.Samples) > 0 {
		before = t.Samples[len(t.Samples)-1]
	}
	if !final && s.Seconds < before.Seconds*sampleSpacing {
		return
	}
	leaders := r.engine.Leaders()
	for island, plan := range leaders[:min(len(leaders), sampledIslands)] {
		lowest := -1.0
		if island < len(before.Costs) {
			lowest = before.Costs[island]
		}
		if objective := solver.Objective(r.job.Problem, plan); plan.Feasible() && (lowest < 0 || objective < lowest) {
			lowest = objective
		}
		s.Costs = append(s.Costs, lowest)
	}
	t.Samples = append(slices.Clip(t.Samples), s)
}
