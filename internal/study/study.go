// Package study solves a job with its scenarios. A study is a list of runs: the job as it stands, and then each scenario.
package study

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/run"
	"hubd/solver"
)

// Study is a job whose scenarios have all been checked. It is not safe for concurrent use.
type Study struct {
	request run.Request
	runs    []job.Scenario // the first is the job as it stands, and has no name
	places  []string       // for each run, a hash of what its plans' numbers stand for
	hash    string
}

// Solve is run.Solve for any job, a study or not. Each run of a study has the stop rules and MaxTime to itself.
func Solve(ctx context.Context, request run.Request) (outcome run.Outcome, err error) {
	if request.Spec.Scenarios == nil {
		return run.Solve(ctx, request)
	}
	defer run.Recover(&err)
	lasting, release := run.UntilSuspended(ctx)
	defer release()
	loading := ctx
	if request.Resume != nil { // there are plans to give, even if the study is cancelled
		loading = lasting
	}
	s, err := Open(loading, request)
	switch {
	case loading.Err() != nil && isSuspended(ctx):
		return run.Outcome{}, run.ErrSuspended
	case loading.Err() != nil:
		return run.Outcome{Result: run.Withdrawn(request.Name)}, nil
	case err != nil:
		return run.Outcome{}, err
	}
	found, err := s.findAll(ctx)
	if err != nil {
		return run.Outcome{}, err
	}
	return s.Join(lasting, found)
}

func isSuspended(ctx context.Context) bool { return errors.Is(context.Cause(ctx), run.ErrSuspended) }

// Open reads a study's files into memory, and loads every scenario to check it. An error names the scenario.
func Open(ctx context.Context, request run.Request) (*Study, error) {
	request.Files, request.Cache, request.Gate = &readOnce{files: request.Files, read: input.Bundle{}}, &input.Cache{}, nil
	s := &Study{request: request, runs: request.Spec.Runs()}
	digest := sha256.New()
	for at := range s.runs {
		j, err := s.load(ctx, at)
		if err != nil {
			return nil, err
		}
		digest.Write([]byte(j.Hash))
		s.places = append(s.places, placesOf(j))
	}
	s.hash = hex.EncodeToString(digest.Sum(nil))
	return s, nil
}

// requestFor is the request of one run.
func (s *Study) requestFor(at int) run.Request {
	r := s.request
	r.Spec = s.runs[at].Spec
	return r
}

func (s *Study) load(ctx context.Context, at int) (*job.Job, error) {
	j, err := s.requestFor(at).Load(ctx)
	return j, s.runs[at].Blame(err)
}

// findAll takes the runs in order, from the checkpoint on. If it is cancelled it returns those that have ended.
func (s *Study) findAll(ctx context.Context) (ended []run.Finding, err error) {
	resume := s.request.Resume
	if resume != nil && resume.Study != nil && resume.Study.Hash == s.hash && len(resume.Study.Ended) <= len(s.runs) {
		ended = slices.Clone(resume.Study.Ended)
	} else {
		resume = nil
	}
	if s.request.OnLoaded != nil {
		j, err := s.load(context.WithoutCancel(ctx), 0)
		if err != nil {
			return nil, err
		}
		s.request.OnLoaded(j, resume != nil)
	}
	save := func(c *run.Checkpoint) {
		if s.request.OnCheckpoint != nil {
			c.Study = &run.Study{Hash: s.hash, Ended: slices.Clip(ended)}
			s.request.OnCheckpoint(c)
		}
	}
	for at := len(ended); at < len(s.runs) && (ctx.Err() == nil || resume != nil); at++ {
		r := s.requestFor(at)
		r.Resume, r.OnLoaded, resume = resume, nil, nil
		r.Suggest = func(j *job.Job) solver.Plan { return s.suggest(j, at, ended) }
		if r.OnCheckpoint != nil {
			r.OnCheckpoint = save
		}
		found, err := find(ctx, r, s.runs, at)
		if err != nil {
			return nil, err
		}
		ended = append(ended, found)
		if !cutShort(found) {
			save(&run.Checkpoint{})
		}
	}
	if isSuspended(ctx) {
		return nil, run.ErrSuspended
	}
	return ended, nil
}

// Find does one run of a study, on its own. The request's checkpoints are those of that run alone.
func Find(ctx context.Context, request run.Request, at int) (run.Finding, error) {
	runs := request.Spec.Runs()
	if at < 0 || at >= len(runs) {
		return run.Finding{}, fmt.Errorf("the study has no run %d", at)
	}
	request.Spec, request.Gate = runs[at].Spec, nil
	return find(ctx, request, runs, at)
}

func find(ctx context.Context, request run.Request, runs []job.Scenario, at int) (run.Finding, error) {
	if tell := request.OnProgress; tell != nil {
		request.OnProgress = func(p run.Progress) {
			p.Scenario, p.Done, p.Scenarios = runs[at].Name, at, len(runs)
			tell(p)
		}
	}
	_, found, err := run.Find(ctx, request)
	found.History = thin(found.History)
	return found, runs[at].Blame(err)
}

// keptSamples bounds the history of each run, all of which are in every checkpoint.
const keptSamples = 32

func thin(history []run.Sample) (kept []run.Sample) {
	stride := 1 + len(history)/keptSamples
	for at, sample := range history {
		if (len(history)-1-at)%stride == 0 {
			kept = append(kept, sample)
		}
	}
	return kept
}
