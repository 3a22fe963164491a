package job

import (
	"math"
	"runtime"
	"time"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
	"hubd/internal/thesis"
	"hubd/islands"
)

// IslandSearch is the default algorithm.
const IslandSearch = "islands"

// Algorithms lists the searches that a job may ask for.
var Algorithms = []string{IslandSearch, thesis.Tabu, thesis.Genetic, thesis.Memetic}

// The limits of a search's settings.
const (
	MaxIslands      = 1024
	maxPopulation   = 10_000
	maxMachines     = 256
	maxAlternatives = 100
)

// Search is how a job is to be searched. A stop rule at its zero value is not given.
type Search struct {
	Algorithm        string
	Seed             int64
	TimeLimit        time.Duration
	Generations      int
	StallGenerations int
	Target           *float64
	Gap              *float64 // in percent
	Bound            bool
	Alternatives     int
	Islands          Islands
	Thesis           thesis.Settings

	start table.Source
}

// Islands is the section [islands].
type Islands struct {
	Count, Population      int
	MigrateEvery, Migrants int
	Tabu                   bool
	Machines               int
	Cores                  int // that the default Count follows; 0 where the job chooses the count
}

// StartFile names the plan to improve on, or is "".
func (s Search) StartFile() string { return s.start.File }

// HasStopRule reports whether any rule for stopping is given.
func (s Search) HasStopRule() bool {
	return s.TimeLimit > 0 || s.Generations > 0 || s.StallGenerations > 0 || s.Target != nil || s.Gap != nil
}

func parseSearch(top *strict.Table) Search {
	s := Search{Algorithm: IslandSearch, Seed: 1, Bound: true, Islands: parseIslands(top.Section("islands")), Thesis: parseThesis(top)}
	t := top.Section("search")
	t.Choice("algorithm", &s.Algorithm, Algorithms...)
	strict.Whole(t, "seed", &s.Seed, math.MinInt64, math.MaxInt64)
	t.Duration("time_limit", &s.TimeLimit, time.Millisecond)
	strict.Whole(t, "generations", &s.Generations, 1, math.MaxInt32)
	strict.Whole(t, "stall_generations", &s.StallGenerations, 1, math.MaxInt32)
	if t.Has("target") {
		s.Target = new(float64)
	}
	t.Amount("target", s.Target)
	t.Bool("bound", &s.Bound)
	if t.Has("gap") {
		s.Gap = new(float64)
		if !s.Bound {
			t.Failf("gap", "cannot be met with bound = false")
		}
	}
	t.Between("gap", s.Gap, 0, 100)
	strict.Whole(t, "alternatives", &s.Alternatives, 0, maxAlternatives)
	s.start = input.ParseSource(t, "start")
	return s
}

func parseIslands(t *strict.Table) Islands {
	is, perCore := Islands{Population: islands.DefaultPopulation, MigrateEvery: islands.DefaultMigrateEvery, Migrants: 1, Tabu: true, Machines: 1}, 3
	t.Exclusive("count", "per_core")
	strict.Whole(t, "per_core", &perCore, 1, MaxIslands)
	is.Count = min(perCore*cores(), MaxIslands)
	if strict.Whole(t, "count", &is.Count, 1, MaxIslands); t.Has("count") && t.Has("per_core") {
		t.Failf("count", "cannot stand beside per_core")
	}
	if !t.Has("count") && !t.Has("per_core") {
		is.Cores = cores()
	}
	strict.Whole(t, "population", &is.Population, 1, maxPopulation)
	strict.Whole(t, "migrate_every", &is.MigrateEvery, 1, math.MaxInt32)
	strict.Whole(t, "migrants", &is.Migrants, 0, is.Population)
	strict.Whole(t, "machines", &is.Machines, 1, maxMachines)
	t.Bool("tabu", &is.Tabu)
	return is
}

// cores follows a container's CPU quota, as GOMAXPROCS does.
func cores() int { return min(runtime.GOMAXPROCS(0), runtime.NumCPU()) }

func parseThesis(top *strict.Table) thesis.Settings {
	s := thesis.Defaults()
	t := top.Section("tabu")
	strict.Whole(t, "list_length", &s.ListLength, 0, 10_000)
	strict.Whole(t, "restart_after", &s.RestartAfter, 1, math.MaxInt32)
	strict.Whole(t, "stall_iterations", &s.StallIterations, 1, math.MaxInt32)
	strict.Whole(t, "best_sets", &s.BestSets, 1, 1000)
	t = top.Section("genetic")
	strict.Whole(t, "population", &s.Population, 2, maxPopulation)
	t.Between("elite_share", &s.EliteShare, 0, 0.99)
	t.Between("tournament_size", &s.TournamentSize, 1, 1000)
	t.Between("crossover_rate", &s.CrossoverRate, 0, 1)
	t.Between("mutation_rate", &s.MutationRate, 0, 1)
	t.Between("frozen_mutation_rate", &s.FrozenMutationRate, 0, 1)
	strict.Whole(t, "cache_size", &s.CacheSize, 0, 1_000_000)
	strict.Whole(t, "max_generations", &s.MaxGenerations, 1, math.MaxInt32)
	strict.Whole(t, "stall_generations", &s.StallGenerations, 1, math.MaxInt32)
	return s
}
