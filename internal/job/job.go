// Package job turns a job file and its data into a problem.
package job

import (
	"context"
	"fmt"

	"hubd/internal/input"
	"hubd/internal/kind"
	"hubd/solver"
)

// Job is a loaded job.
type Job struct {
	*Spec
	input.Data
	Instance kind.Instance
	Problem  solver.Problem
	Rules    *solver.Sites

	Provable solver.Provable // nil where the job is to have no bound
	Start    solver.Plan     // the plan to improve on, priced by its audit; it may not exist
	Hash     string          // of the job file and all its data
}

// Load reads the job's data. It gives up with ctx's error when ctx ends.
func (s *Spec) Load(ctx context.Context, files input.Files, limits input.Limits) (*Job, error) {
	return s.LoadWith(ctx, files, limits, nil)
}

// LoadWith is Load for jobs that share their data. The cache may be nil.
func (s *Spec) LoadWith(ctx context.Context, files input.Files, limits input.Limits, cache *input.Cache) (*Job, error) {
	j := &Job{Spec: s}
	r := input.NewReader(ctx, &j.Data, s.File, s.identity(), files, limits)
	r.Cache = cache
	var err error
	if j.Instance, err = s.keys.Load(r); err != nil {
		return nil, err
	}
	j.Problem, j.Rules = j.Instance.Problem(), j.Instance.Sites()
	if err := j.admit(limits); err != nil {
		return nil, fmt.Errorf("%s: %w", s.File, err)
	}
	if s.Search.start.File != "" {
		if j.Start, err = j.readPlan(r, s.Search.start); err != nil {
			return nil, err
		}
	}
	j.Hash = r.Finish()
	return j, nil
}

// admit checks the memory. A job that fits the budget only without its bound goes without.
func (j *Job) admit(limits input.Limits) error {
	workers := min(limits.Workers, j.Search.Islands.Count)
	provable, hasBound := j.Problem.(solver.Provable)
	if err := limits.Admit(j.Problem.Memory(workers) + j.populationBytes()); err != nil || !hasBound || !j.Search.Bound {
		return err
	}
	// One more worker completes the plans that the bound comes upon.
	if err := limits.Admit(j.Problem.Memory(workers+1) + j.populationBytes() + provable.ProverMemory(workers)); err != nil {
		j.Warnings = append(j.Warnings, fmt.Sprintf("%s: the result has no bound, since with it %v", j.File, err))
	} else {
		j.Provable = provable
	}
	return nil
}

// What a plan takes, with its copy in a checkpoint, and what an entry of the thesis's cache takes.
const planBytes, planBytesPerClient, cacheEntryBytes = 200, 24, 400

func (j *Job) populationBytes() int64 {
	s := j.Search
	plans, cached := s.Islands.Count*(s.Islands.Population+1), 0
	if s.Algorithm != IslandSearch {
		plans, cached = 2*s.Thesis.Population+s.Thesis.BestSets, s.Thesis.CacheSize
	}
	return int64(plans)*int64(planBytes+planBytesPerClient*len(j.Clients.List)) + int64(cached)*cacheEntryBytes
}
