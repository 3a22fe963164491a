package islands

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"hubd/internal/fixture"
	"hubd/solver"
)

var small = Config{Seed: 3, Count: 3, Population: 4, MigrateEvery: 2, Migrants: 1}

func poolOf(t testing.TB, workers int) *Pool {
	pool := fixture.Must(NewPool(workers))
	t.Cleanup(pool.Close)
	return pool
}

func runTo(t testing.TB, s *Search, generations int) *Search {
	for s.Counters().Generations < generations {
		fixture.Check(t, s.Step(generations-s.Counters().Generations, new(atomic.Bool)))
	}
	return s
}

func TestSearchMatchesEnumeration(t *testing.T) {
	for kind, generate := range fixture.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			pool, feasible := poolOf(t, 1), 0
			for seed := range 140 {
				p := generate(fixture.Random(seed), 1+seed%7)
				want, got := fixture.Optimum(p), math.Inf(1)
				if p.Impossible() == "" {
					s := New(fixture.Must(p.Model(t.Context())), small, pool)
					for generations := 2; generations <= 200 && (generations == 2 || !fixture.Close(got, want)); generations += 2 {
						if best := runTo(t, s, generations).Best(); best.Feasible() {
							got = best.Cost
						}
					}
				}
				if !fixture.Close(got, want) {
					t.Errorf("seed %d: the search gives %v (%q), and enumeration %v", seed, got, p.Impossible(), want)
				}
				if !math.IsInf(want, 1) {
					feasible++
				}
			}
			if feasible < 70 {
				t.Errorf("only %d problems were feasible", feasible)
			}
		})
	}
}

func feasibleModel(t testing.TB, kind string, size int) solver.Model {
	for seed := 0; ; seed++ {
		if p := fixture.Kinds[kind](fixture.Random(seed), size); p.Impossible() == "" {
			return fixture.Must(p.Model(t.Context()))
		}
	}
}

func TestOutcomeDependsNeitherOnWorkersNorOnBreaks(t *testing.T) {
	for kind := range fixture.Kinds {
		model := feasibleModel(t, kind, 30)
		want := runTo(t, New(model, small, poolOf(t, 1)), 7).Snapshot()
		for _, workers := range []int{2, 8} {
			pool := poolOf(t, workers)
			broken := Restore(model, small, pool, runTo(t, New(model, small, pool), 3).Snapshot())
			if got := runTo(t, broken, 7).Snapshot(); !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %d workers ends with %+v, and on one with %+v", kind, workers, got.Counters, want.Counters)
			}
		}
	}
}

func TestPoolTurnsAPanicIntoAnError(t *testing.T) {
	var ran atomic.Int32
	err := poolOf(t, 2).Each(5, func(i int) {
		if ran.Add(1); i == 3 {
			panic("broken")
		}
	})
	if err == nil || !strings.Contains(err.Error(), "broken") || ran.Load() != 5 {
		t.Errorf("%d tasks ran, and the error is %v", ran.Load(), err)
	}
}

// BenchmarkWorkers does the same work on one worker and on two.
func BenchmarkWorkers(b *testing.B) {
	model := feasibleModel(b, "hub", 200)
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			for pool := poolOf(b, workers); b.Loop(); {
				runTo(b, New(model, Config{Count: 4, Population: 6, MigrateEvery: 4, Migrants: 1}, pool), 40)
			}
		})
	}
}
