package hub_test

import (
	"math"
	"strings"
	"testing"

	"hubd/internal/fixture"
	"hubd/solver"
	"hubd/solver/hub"
)

func walkOn(t *testing.T, seed int) (*hub.Problem, solver.Walk, *solver.Effort) {
	p := fixture.Hub(fixture.Random(seed), 6+seed%15)
	if p.Hubs.Impossible("hub") != "" {
		return nil, nil, nil
	}
	e, w := solver.NewEffort(int64(seed), 0, 0, nil), fixture.Must(p.Model(t.Context())).NewWorker()
	return p, w.Walk(w.Random(e), solver.Everything, e), e
}

func TestEveryKindOfMoveChangesCostAndPenaltyByItsDelta(t *testing.T) {
	worsening := map[string]int{}
	for seed := range 120 {
		p, walk, e := walkOn(t, seed)
		for step := 0; step < 40 && p != nil; step++ {
			penalised, byKind := hub.Penalised(walk), map[string][]solver.Move{}
			for _, m := range hub.ListMoves(walk) {
				byKind[hub.KindOf(walk, m)] = append(byKind[hub.KindOf(walk, m)], m)
			}
			kind, before := []string{"shift", "swap", "recentre", "open", "close", "poach"}[e.Intn(6)], penalised()
			delta := 0.0
			if moves := byKind[kind]; len(moves) > 0 {
				move := moves[e.Intn(len(moves))]
				walk.Apply(move)
				delta = move.Delta
			} else if kind == "poach" && hub.Poach(walk, int32(e.Intn(p.Nodes())), math.Inf(1)) {
				delta = penalised() - before
			}
			running, _ := walk.Standing()
			after := penalised()
			if audited, _ := fixture.Cost(p, walk.Plan()); !fixture.Close(audited, running) || !fixture.Close(before+delta, after) {
				t.Fatalf("seed %d: a %s of delta %v takes %v to %v; the cost is %v, and its audit %v", seed, kind, delta, before, after, running, audited)
			}
			if delta > 0 {
				worsening[kind]++
			}
		}
	}
	if len(worsening) != 6 {
		t.Errorf("worsening moves were made only of these kinds: %v", worsening)
	}
}

func TestPricingAllocatesNothing(t *testing.T) {
	priced := 0.0
	for seed := range 30 {
		if p, walk, _ := walkOn(t, seed); p != nil {
			if allocations := testing.AllocsPerRun(3, func() { priced += math.Abs(hub.PriceTrades(walk)); hub.ListMoves(walk) }); allocations > 0 {
				t.Errorf("seed %d: %v allocations", seed, allocations)
			}
		}
	}
	if priced == 0 {
		t.Error("nothing was priced")
	}
}

func TestImpossibleSaysWhy(t *testing.T) {
	for want, change := range map[string]func(*solver.Sites){
		"node b alone carries 1,066, and no hub holds more than 300": func(s *solver.Sites) { s.Capacity = []float64{300, 300} },
		"3 hubs are asked for":    func(s *solver.Sites) { s.Min, s.Max = 3, 3 },
		"no place may be a hub":   func(s *solver.Sites) { s.Barred = []bool{true, true} },
		"2 hubs must be open":     func(s *solver.Sites) { s.Forced, s.Max = []bool{true, true}, 1 },
		"the traffic is 1,076 in": func(s *solver.Sites) { s.Capacity, s.Max = []float64{1070, 1070}, 1 },
	} {
		p := &hub.Problem{Flow: []float64{10, 0, 66, 1000}, Distance: []float64{0, 1, 1, 0}, Hubs: solver.Sites{Names: []string{"a", "b"},
			Cost: []float64{0, 0}, Capacity: []float64{2000, 2000}, Forced: make([]bool, 2), Barred: make([]bool, 2), Min: 1, Max: 2}}
		if change(&p.Hubs); !strings.Contains(p.Impossible(), want) {
			t.Errorf("got %q, want %q", p.Impossible(), want)
		}
	}
}
