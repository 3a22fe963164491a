package solver_test

import (
	"reflect"
	"slices"
	"testing"

	"hubd/internal/fixture"
	"hubd/solver"
)

// eachModel runs a test on random feasible-looking problems of every model.
func eachModel(t *testing.T, rounds int, test func(t *testing.T, p solver.Problem, m solver.Model, seed int64)) {
	for kind, generate := range fixture.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			for seed := range rounds {
				if p := generate(fixture.Random(seed), 8+seed%10); p.Impossible() == "" {
					test(t, p, fixture.Must(p.Model(t.Context())), int64(seed))
				}
			}
		})
	}
}

func checkPlan(t *testing.T, p solver.Problem, m solver.Model, plan solver.Plan, seed int64) {
	t.Helper()
	if cost, feasible := fixture.Cost(p, plan); !fixture.Close(cost, plan.Cost) || feasible != plan.Feasible() {
		t.Fatalf("seed %d: the plan says %v with excess %v, and its audit %v, feasible %v", seed, plan.Cost, plan.Excess, cost, feasible)
	}
	fixture.Check(t, m.Sites().Check(plan.Sites))
}

// A delta includes a penalty on excess, so it is the change in cost only between feasible plans. The hub model's own
// tests check the penalty too.
func TestEveryMoveChangesTheAuditedCostByItsDelta(t *testing.T) {
	eachModel(t, 60, func(t *testing.T, p solver.Problem, m solver.Model, seed int64) {
		e, w := solver.NewEffort(seed, 0, 0, nil), m.NewWorker()
		walk := w.Walk(w.Random(e), solver.Everything, e)
		for range 30 {
			before := walk.Plan()
			moves := walk.Moves()
			if len(moves) == 0 {
				break
			}
			move := moves[e.Intn(len(moves))]
			walk.Apply(move)
			cost, excess := walk.Standing()
			after := walk.Plan()
			checkPlan(t, p, m, after, seed)
			if !fixture.Close(cost, after.Cost) || excess != after.Excess || before.Feasible() && after.Feasible() && !fixture.Close(before.Cost+move.Delta, after.Cost) {
				t.Fatalf("seed %d: %+v takes %v to %v, and the walk says %v", seed, move, before.Cost, after.Cost, cost)
			}
		}
	})
}

func TestWorkersReturnSoundPlansWhateverTheyDidBefore(t *testing.T) {
	eachModel(t, 30, func(t *testing.T, p solver.Problem, m solver.Model, seed int64) {
		used, e := m.NewWorker(), solver.NewEffort(seed, 0, 0, nil)
		plans := []solver.Plan{used.Random(e), used.Random(e)}
		for step := range 16 {
			mother, father := plans[e.Intn(len(plans))], plans[e.Intn(len(plans))]
			call := []func(solver.Worker, *solver.Effort) solver.Plan{
				func(w solver.Worker, e *solver.Effort) solver.Plan { return w.Breed(mother, father, e) },
				func(w solver.Worker, e *solver.Effort) solver.Plan { return solver.Tabu(w, mother, 50_000, e) },
				func(w solver.Worker, e *solver.Effort) solver.Plan { return w.Complete(mother.Sites, nil, e) },
				func(w solver.Worker, _ *solver.Effort) solver.Plan { return fixture.Must(w.Price(mother)) },
			}[step%4]
			first, second := solver.NewEffort(seed, 1, step, nil), solver.NewEffort(seed, 1, step, nil)
			plan := call(used, first)
			if fresh := call(m.NewWorker(), second); !reflect.DeepEqual(plan, fresh) || first.Spent != second.Spent {
				t.Fatalf("seed %d, step %d: a used worker gives %v for %d, a fresh one %v for %d", seed, step, plan, first.Spent, fresh, second.Spent)
			}
			if checkPlan(t, p, m, plan, seed); step%4 == 1 && mother.Better(plan) {
				t.Fatalf("seed %d: tabu search made %v into %v", seed, mother.Cost, plan.Cost)
			}
			plans = append(plans, plan)
		}
	})
}

func TestPriceDistrustsPlansFromOutside(t *testing.T) {
	eachModel(t, 10, func(t *testing.T, p solver.Problem, m solver.Model, seed int64) {
		e, w := solver.NewEffort(seed, 0, 0, nil), m.NewWorker()
		good := w.Random(e)
		if priced := fixture.Must(w.Price(solver.Plan{Sites: good.Sites, Genes: good.Genes, Cost: -1})); priced.Cost != good.Cost {
			t.Fatalf("priced at %v, want %v", priced.Cost, good.Cost)
		}
		for range 200 {
			bad := solver.Plan{Sites: slices.Clone(good.Sites), Genes: slices.Clone(good.Genes)}
			list := [][]int32{bad.Sites, bad.Genes}[e.Intn(2)]
			if len(list) > 0 {
				list[e.Intn(len(list))] = int32(e.Intn(30) - 3)
			}
			if priced, err := w.Price(bad); err == nil {
				checkPlan(t, p, m, priced, seed)
			}
		}
	})
}
