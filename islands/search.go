// Package islands is the default search: GA populations that evolve side by side, have their best members improved by
// tabu search, and send elites round a ring. It knows no model.
package islands

import (
	"slices"
	"sync/atomic"

	"hubd/migration"
	"hubd/solver"
)

// Config sets a search up. With the number of generations run, it decides the outcome: the pool's size does not.
type Config struct {
	Seed         int64
	Count        int // of islands
	Population   int // of each
	MigrateEvery int // generations in an epoch
	Migrants     int // that leave each island after an epoch; 0 for none
	SkipTabu     bool
	Start        solver.Plan                 // given to the first island, if it exists
	Gate         migration.Gate[solver.Plan] // to other machines, or nil
}

// Counters say what a search has done.
type Counters struct {
	Generations int `json:"generations"`
	Migrations  int `json:"migrations"` // steps of the ring
	TabuRuns    int `json:"tabu_runs"`
	Immigrants  int `json:"immigrants"` // migrants taken from other machines
}

// Search is a run in progress. It is not safe for concurrent use.
type Search struct {
	config   Config
	model    solver.Model
	pool     *Pool
	ring     []*island
	idle     chan solver.Worker // workers that no task holds
	best     solver.Plan
	counters Counters
}

// New prepares a search.
func New(model solver.Model, config Config, pool *Pool) *Search {
	s := &Search{config: config, model: model, pool: pool, best: config.Start, idle: make(chan solver.Worker, config.Count)}
	for range config.Count {
		s.ring = append(s.ring, &island{population: population{model: model, size: config.Population}})
	}
	if config.Start.Exists() {
		s.ring[0].insert(config.Start)
	}
	return s
}

// Step runs to the end of the epoch, or for limit generations if that is sooner. If stop is set meanwhile it returns
// early: Best is then up to date, but the search is torn, and must be neither saved nor continued.
func (s *Search) Step(limit int, stop *atomic.Bool) error {
	first := s.counters.Generations
	last := first + min(limit, s.config.MigrateEvery-first%s.config.MigrateEvery)
	var tabuRuns atomic.Int64
	err := s.pool.Each(len(s.ring), func(i int) {
		if stop.Load() && (i > 0 || s.best.Exists()) {
			return
		}
		worker := s.takeWorker()
		for generation := first; generation < last; generation++ {
			s.ring[i].evolve(worker, solver.NewEffort(s.config.Seed, 2*i, generation, stop))
			if stop.Load() {
				return
			}
		}
		if last%s.config.MigrateEvery == 0 && !s.config.SkipTabu && s.ring[i].polish(worker, solver.NewEffort(s.config.Seed, 2*i+1, last, stop)) {
			tabuRuns.Add(1)
		}
		s.idle <- worker
	})
	if err != nil {
		return err
	}
	s.counters.TabuRuns += int(tabuRuns.Load())
	if !stop.Load() {
		s.counters.Generations = last
		if last%s.config.MigrateEvery == 0 && s.config.Migrants > 0 && (len(s.ring) > 1 || s.config.Gate != nil) {
			s.counters.Immigrants += migration.Step(s.ring, s.config.Migrants, s.config.Gate).Remote
			s.counters.Migrations++
		}
	}
	for _, is := range s.ring {
		if is.best().Better(s.best) {
			s.best = is.best()
		}
	}
	return nil
}

// takeWorker makes a worker only when all are in use, so that memory follows the cores and not the islands.
func (s *Search) takeWorker() solver.Worker {
	select {
	case worker := <-s.idle:
		return worker
	default:
		return s.model.NewWorker()
	}
}

// Best is the best plan found so far, feasible or not.
func (s *Search) Best() solver.Plan { return s.best }

// Leaders returns each island's best plan.
func (s *Search) Leaders() []solver.Plan {
	leaders := make([]solver.Plan, len(s.ring))
	for i, is := range s.ring {
		leaders[i] = is.best()
	}
	return leaders
}

// Counters says what the search has done so far.
func (s *Search) Counters() Counters { return s.counters }

// Snapshot is all that a search needs to go on exactly as it would have.
type Snapshot struct {
	Counters Counters      `json:"counters"`
	Best     solver.Plan   `json:"best"`
	Islands  []savedIsland `json:"islands"`
}

type savedIsland struct {
	Members  []solver.Plan `json:"members"`
	Debt     int64         `json:"debt"`
	Age      int           `json:"age"`
	Idle     int           `json:"idle"`
	Restarts int           `json:"restarts"`
	Polished solver.Plan   `json:"polished"`
}

// Snapshot copies the search's state. It is cheap, since plans are shared.
func (s *Search) Snapshot() Snapshot {
	snapshot := Snapshot{Counters: s.counters, Best: s.best}
	for _, is := range s.ring {
		snapshot.Islands = append(snapshot.Islands, savedIsland{slices.Clone(is.members), is.debt, is.age, is.idle, is.restarts, is.polished})
	}
	return snapshot
}

// Restore takes up a snapshot of a search of the same model. The snapshot decides the number of islands, so that a
// search goes on unchanged on a machine with other cores.
func Restore(model solver.Model, config Config, pool *Pool, snapshot Snapshot) *Search {
	config.Count, config.Start = len(snapshot.Islands), solver.Plan{}
	s := New(model, config, pool)
	s.counters, s.best = snapshot.Counters, snapshot.Best
	for i, saved := range snapshot.Islands {
		is := s.ring[i]
		is.members, is.debt, is.age, is.idle = slices.Clone(saved.Members), saved.Debt, saved.Age, saved.Idle
		is.restarts, is.polished = saved.Restarts, saved.Polished
	}
	return s
}
