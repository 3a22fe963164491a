package main

import (
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"hubd/internal/job"
	"hubd/internal/run"
	"hubd/islands"
)

// openJob reads a job file, or the one in a folder.
func openJob(path string, workers int) (run.Request, error) {
	name, spec, err := job.Open(path)
	request := run.Request{Name: name, Spec: spec, Limits: job.DefaultLimits(workers)}
	if err != nil {
		return request, run.BadInput(err)
	}
	debug.SetMemoryLimit(request.Limits.Memory)
	request.Files = job.Folder{Dir: filepath.Dir(spec.File)}
	return request, nil
}

// searchFlags override a job's search, each its own key alone.
type searchFlags struct {
	cmd                           *cobra.Command
	timeLimit                     time.Duration
	generations, islands, workers int
	target                        float64
	seed                          int64
	algorithm                     string
}

func addSearchFlags(cmd *cobra.Command) *searchFlags {
	f, flags := &searchFlags{cmd: cmd}, cmd.Flags()
	flags.DurationVar(&f.timeLimit, "time-limit", 0, "stop after this long, loading included (as in 30s)")
	flags.IntVar(&f.generations, "generations", 0, "stop after this many generations")
	flags.Float64Var(&f.target, "target", 0, "stop at this cost or below")
	flags.Int64Var(&f.seed, "seed", 0, "seed of the random streams (default: the job's, else 1)")
	flags.StringVar(&f.algorithm, "algorithm", "", "one of "+strings.Join(job.Algorithms, ", "))
	flags.IntVar(&f.islands, "islands", 0, "number of islands (default: the job's, else by the machine's cores)")
	flags.IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "threads that search; the plan does not depend on it")
	return f
}

// pool checks the flags, and starts the workers.
func (f *searchFlags) pool() (*islands.Pool, error) {
	for _, rule := range []struct {
		flag, must string
		kept       bool
	}{
		{"time-limit", "above 0", f.timeLimit > 0},
		{"generations", "at least 1", f.generations > 0},
		{"target", "a number that is not negative", f.target >= 0 && !math.IsInf(f.target, 0)},
		{"algorithm", "one of " + strings.Join(job.Algorithms, ", "), slices.Contains(job.Algorithms, f.algorithm)},
		{"islands", fmt.Sprintf("from 1 to %d", job.MaxIslands), f.islands > 0 && f.islands <= job.MaxIslands},
		{"workers", fmt.Sprintf("from 1 to %d", job.MaxIslands), f.workers > 0 && f.workers <= job.MaxIslands},
	} {
		if f.cmd.Flags().Changed(rule.flag) && !rule.kept {
			return nil, badInput("--%s must be %s", rule.flag, rule.must)
		}
	}
	return islands.NewPool(f.workers)
}

// request opens a job, with the flags in place of its keys.
func (f *searchFlags) request(path string, pool *islands.Pool) (run.Request, error) {
	request, err := openJob(path, f.workers)
	if err != nil {
		return request, err
	}
	request.Pool = pool
	s := &request.Spec.Search
	for flag, set := range map[string]func(){
		"time-limit":  func() { s.TimeLimit = f.timeLimit },
		"generations": func() { s.Generations = f.generations },
		"target":      func() { s.Target = &f.target },
		"seed":        func() { s.Seed = f.seed },
		"algorithm":   func() { s.Algorithm = f.algorithm },
		"islands":     func() { s.Islands.Count = f.islands },
	} {
		if f.cmd.Flags().Changed(flag) {
			set()
		}
	}
	return request, nil
}
