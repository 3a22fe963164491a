package hubsearch_test

import (
	"math"
	"testing"

	"hubd/internal/fixture"
	"hubd/solver"
	"hubd/solver/hub"
	"hubd/solver/internal/hubsearch"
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
			penalised, byKind := hubsearch.Penalised(walk), map[string][]solver.Move{}
			for _, m := range hubsearch.ListMoves(walk) {
				byKind[hubsearch.KindOf(walk, m)] = append(byKind[hubsearch.KindOf(walk, m)], m)
			}
			kind, before := []string{"shift", "swap", "recentre", "open", "close", "poach"}[e.Intn(6)], penalised()
			delta := 0.0
			if moves := byKind[kind]; len(moves) > 0 {
				move := moves[e.Intn(len(moves))]
				walk.Apply(move)
				delta = move.Delta
			} else if kind == "poach" && hubsearch.Poach(walk, int32(e.Intn(p.Nodes())), math.Inf(1)) {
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
			if allocations := testing.AllocsPerRun(3, func() { priced += math.Abs(hubsearch.PriceTrades(walk)); hubsearch.ListMoves(walk) }); allocations > 0 {
				t.Errorf("seed %d: %v allocations", seed, allocations)
			}
		}
	}
	if priced == 0 {
		t.Error("nothing was priced")
	}
}
