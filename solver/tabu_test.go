package solver_test

import (
	"testing"

	"hubd/solver"
)

// slope is a walk along plans that get dearer and faster, as far as its end.
type slope struct {
	solver.Worker
	at, end float64
}

func (s *slope) Walk(solver.Plan, solver.Scope, *solver.Effort) solver.Walk { return s }

func (s *slope) Elements() int                    { return int(s.end) }
func (s *slope) Apply(solver.Move)                { s.at++ }
func (s *slope) Standing() (cost, excess float64) { return s.at, 0 }
func (s *slope) Longest() float64                 { return 10 - s.at }

func (s *slope) Plan() solver.Plan {
	return solver.Plan{Sites: []int32{0}, Cost: s.at, Longest: s.Longest()}
}

func (s *slope) Moves() []solver.Move {
	if s.at == s.end {
		return nil
	}
	return []solver.Move{{Moved: [2]int32{int32(s.at), int32(s.at)}, Delta: 1}}
}

func TestTabuTakesAShorterLongestTripAsAGain(t *testing.T) {
	s := &slope{end: 6}
	if best := solver.Tabu(s, s.Plan(), 150, solver.NewEffort(1, 0, 0, nil)); best.Longest != 4 || best.Cost != 6 {
		t.Errorf("the search ends with %+v, want a longest trip of 4 at a cost of 6", best)
	}
}
