package thesis

import (
	"encoding/json"
	"reflect"
	"sync/atomic"
	"testing"

	"hubd/internal/fixture"
	"hubd/islands"
	"hubd/solver"
)

var algorithms = []string{Tabu, Genetic, Memetic}

func newSearch(t *testing.T, algorithm string, m solver.Model, cacheSize int) *Search {
	pool := fixture.Must(islands.NewPool(1))
	t.Cleanup(pool.Close)
	settings := Defaults()
	settings.Population, settings.RestartAfter, settings.CacheSize = 16, 3, cacheSize
	return New(algorithm, settings, 7, m, solver.Plan{}, pool)
}

func run(t *testing.T, s *Search, generations int) *Search {
	for range generations {
		fixture.Check(t, s.Step(1, new(atomic.Bool)))
	}
	return s
}

// drawing is a model whose Complete draws a random number, and lets it change the cost.
type drawing struct{ solver.Model }

type drawingWorker struct{ solver.Worker }

func (d drawing) NewWorker() solver.Worker { return drawingWorker{d.Model.NewWorker()} }

func (w drawingWorker) Complete(sites, prefer []int32, e *solver.Effort) solver.Plan {
	plan := w.Worker.Complete(sites, prefer, e)
	plan.Cost += e.Float()
	return plan
}

func TestNeitherAResumeNorTheCacheChangesARun(t *testing.T) {
	m := drawing{fixture.Must(fixture.Hub(fixture.Random(1), 6).Model(t.Context()))}
	for _, algorithm := range algorithms {
		want := run(t, newSearch(t, algorithm, m, 5000), 12).Snapshot()
		if got := run(t, newSearch(t, algorithm, m, 1), 12).Snapshot(); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the size of the cache changes the run", algorithm)
		}
		var stored Snapshot
		fixture.Check(t, json.Unmarshal(fixture.Must(json.Marshal(run(t, newSearch(t, algorithm, m, 5000), 6).Snapshot())), &stored))
		resumed := newSearch(t, algorithm, m, 5000)
		resumed.Restore(stored)
		if got := run(t, resumed, 6).Snapshot(); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: a resumed run differs", algorithm)
		}
	}
}

func TestMembersRankByLongestTripAndOldOnesRestore(t *testing.T) {
	var stored Snapshot
	fixture.Check(t, json.Unmarshal([]byte(`{"members": [{"genes": [1, 0], "cost": 5, "excess": 2},
		{"genes": [0, 1], "cost": 9, "excess": 0, "longest": 3}, {"genes": [1, 1], "cost": 4, "excess": 0, "longest": 8}]}`), &stored))
	old, quick, cheap := stored.Members[0], stored.Members[1], stored.Members[2]
	if old.fitness != (fitness{Cost: 5, Excess: 2}) || !quick.better(cheap) || !cheap.better(old) {
		t.Errorf("the members are %v", stored.Members)
	}
}

func TestEveryAlgorithmKeepsEveryRuleOfEveryModel(t *testing.T) {
	for kind, generate := range fixture.Kinds {
		rules, solvable, solved := fixture.Rules[kind], 0, 0
		for seed := range len(rules) * fixture.Rounds(1, 12) {
			r := fixture.Random(seed)
			mix := []string{rules[seed%len(rules)]}
			if seed >= len(rules) {
				mix = append(mix, fixture.Mix(r, rules)...)
			}
			p := fixture.AddRules(r, generate(r, 3+seed%2), mix...)
			if !fixture.Best(p).Exists() {
				continue
			}
			m := fixture.Must(p.Model(t.Context()))
			for _, algorithm := range algorithms {
				got := run(t, newSearch(t, algorithm, m, 100), 10).Best()
				want := fixture.Must(solver.Audited(p, got))
				if got.Feasible() != want.Feasible() || got.Feasible() && !(fixture.Close(got.Cost, want.Cost) && fixture.Close(got.Longest, want.Longest)) {
					t.Errorf("%s, seed %d, %v: %s gives %+v, and its audit %+v", kind, seed, mix, algorithm, got, want)
				}
				solvable++
				if got.Feasible() {
					solved++
				}
			}
		}
		if solved < solvable*9/10 {
			t.Errorf("%s: only %d of %d runs found a feasible plan", kind, solved, solvable)
		}
	}
}
