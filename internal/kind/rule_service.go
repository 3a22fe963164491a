package kind

import (
	"hubd/internal/input/strict"
	"hubd/solver"
)

// ParseService reads the keys of [service] that every model has.
func ParseService(t *strict.Table) (s solver.Service) {
	t.Positive("max_time", &s.MaxTime)
	t.Amount("late_cost", &s.LateCost)
	inTime := 1.0
	if t.Has("late_cost") {
		inTime = 0
	}
	t.Between("min_share", &inTime, 0, 1)
	s.LateShare = 1 - inTime
	for _, key := range []string{"min_share", "late_cost"} {
		if t.Has(key) && !t.Has("max_time") {
			t.Failf(key, "needs max_time, which says what is late")
		}
	}
	var goal string
	t.Choice("minimise", &goal, "cost", "longest")
	s.Longest = goal == "longest"
	return s
}
