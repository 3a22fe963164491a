// Package run takes a job to its result. Every command that solves a job does so through Solve.
package run

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"time"

	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/islands"
	"hubd/migration"
	"hubd/solver"
	"hubd/solver/figure"
)

// Request is a job and the means to run it. The functions are optional, and are called on Solve's goroutine.
type Request struct {
	Name    string
	Spec    *job.Spec
	Files   input.Files
	Limits  input.Limits
	Pool    *islands.Pool
	MaxTime time.Duration               // caps the job's own rules; 0 for no cap
	Gate    migration.Gate[solver.Plan] // to the other parts of a split job

	Resume          *Checkpoint
	CheckpointEvery time.Duration
	Hasty           bool // take the first checkpoints sooner: after one step, and then at doubling intervals
	OnCheckpoint    func(*Checkpoint)
	OnLoaded        func(j *job.Job, resumed bool)
	OnProgress      func(Progress)
}

// Progress is the state of a running search.
type Progress struct {
	Generations int      `json:"generations"`
	Seconds     float64  `json:"seconds"`
	Cost        *float64 `json:"cost"` // nil until a plan is feasible
	Open        int      `json:"open"` // hubs or sites in that plan
	SiteNoun    string   `json:"-"`    // "hub" or "site"
}

// Outcome is a result with what a report needs besides. Job is nil where the data was not loaded.
type Outcome struct {
	Result  result.Result
	Job     *job.Job
	History []Sample
}

// InputError is a fault of the job or its data, and not of hubd or the machine.
type InputError struct{ error }

func (e *InputError) Unwrap() error { return e.error }

// BadInput marks an error, if there is one, as an InputError.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return &InputError{err}
}

// ErrSuspended, as the cause of a context's end, makes Solve hand over a checkpoint and return this error.
// Any other end of the context cancels the job, which keeps its best plan.
var ErrSuspended = errors.New("the job is suspended")

var errTimeUp = errors.New("the time is up")

// Solve runs a job. A job without a feasible plan is an outcome, not an error. A panic comes back as an error.
func Solve(ctx context.Context, request Request) (outcome Outcome, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	r := &runner{Request: request, began: time.Now(), rules: stopRulesOf(request.Spec.Search, request.MaxTime)}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timer := time.AfterFunc(r.rules.timeLimit, func() { cancel(errTimeUp) })
	defer timer.Stop()
	loading := ctx
	if request.Resume != nil {
		// A resumed job has a plan to give, so it is loaded even if it is cancelled or its time is up.
		var abort context.CancelFunc
		loading, abort = context.WithCancel(context.WithoutCancel(ctx))
		defer abort()
		context.AfterFunc(ctx, func() {
			if stopOf(ctx) == suspended {
				abort()
			}
		})
	}
	if r.job, err = r.Spec.Load(loading, r.Files, r.Limits); err != nil {
		if loading.Err() == nil {
			return Outcome{}, &InputError{err}
		}
		return r.conclude(stopOf(ctx))
	}
	if r.Spec.Search.Islands.Machines > 1 && r.Gate == nil {
		r.job.Warnings = append(r.job.Warnings, "islands.machines takes effect only in a daemon with NATS; the job runs on one machine")
	}
	if cause := r.job.Problem.Impossible(); cause != "" {
		res := blank(r.Name, r.job)
		res.Status, res.Message = result.Infeasible, cause
		return Outcome{Result: res, Job: r.job}, nil
	}
	if err := r.prepare(loading); err != nil {
		if loading.Err() == nil {
			return Outcome{}, err
		}
		return r.conclude(stopOf(ctx))
	}
	timer.Reset(r.rules.timeLimit - r.elapsed())
	stop, err := r.search(ctx)
	if err != nil {
		return Outcome{}, err
	}
	return r.conclude(stop)
}

// suspended is a stop that no result states.
const suspended result.Stop = "suspended"

func stopOf(ctx context.Context) result.Stop {
	switch context.Cause(ctx) {
	case errTimeUp:
		return result.TimeLimit
	case ErrSuspended:
		return suspended
	}
	return result.Cancelled
}

// conclude audits the best plan, and states the result.
func (r *runner) conclude(stop result.Stop) (Outcome, error) {
	if stop == suspended {
		return Outcome{}, ErrSuspended
	}
	res := result.Result{Format: result.Format, Job: r.Name, Model: r.Spec.Model}
	var err error
	if r.job != nil {
		if res, err = r.describeBest(); err != nil {
			return Outcome{}, err
		}
	}
	settings := r.Spec.Search
	res.Search = &result.Search{Algorithm: settings.Algorithm, Seed: settings.Seed, Islands: 1, StoppedBy: stop,
		Seconds: r.elapsed().Seconds(), SecondsToBest: r.trail.SecondsToBest}
	if r.engine != nil {
		counters := r.engine.Counters()
		s := res.Search
		s.Generations, s.Migrations, s.TabuRuns, s.Immigrants = counters.Generations, counters.Migrations, counters.TabuRuns, counters.Immigrants
		s.Islands = len(r.engine.Leaders())
		r.trail.sample(s.Seconds, r.engine.Leaders(), true)
	} else if settings.Algorithm == job.IslandSearch {
		res.Search.Islands = settings.Islands.Count
	}
	if res.Status != result.Solved {
		res.Status, res.Message = result.NotFound, r.whyNotFound(stop)
		if r.model != nil && r.model.Settled() && r.best.Exists() {
			res.Status = result.Infeasible
		}
	}
	return Outcome{Result: res, Job: r.job, History: r.trail.Samples}, nil
}

// describeBest states the best feasible plan, which is the start where the search has none better.
func (r *runner) describeBest() (res result.Result, err error) {
	res = blank(r.Name, r.job)
	if r.best.Feasible() {
		if res, err = describe(r.Name, r.job, r.best); err != nil {
			return res, err
		}
		if len(res.Violations) > 0 || math.Abs(*res.Cost-r.best.Cost) > 1e-6*r.best.Cost {
			return res, fmt.Errorf("the search's plan of cost %v failed its audit, which gives %v and the violations %q", r.best.Cost, *res.Cost, res.Violations)
		}
	}
	if most := len(r.best.Sites); r.model != nil && most == r.model.Sites().Max && most < min(r.job.Rules.Max, len(r.job.Rules.Candidates())) {
		res.Warnings = append(res.Warnings, fmt.Sprintf("the search opens at most %s, and more might cost less", figure.Count(most, r.job.Nouns.Site)))
	}
	if !r.job.Start.Exists() {
		return res, nil
	}
	before, err := describe(r.Name, r.job, r.job.Start)
	if err != nil {
		return res, &InputError{fmt.Errorf("the start: %w", err)}
	}
	if len(before.Violations) == 0 && (res.Cost == nil || *before.Cost < *res.Cost) {
		res = before
	}
	if res.Cost != nil {
		res.Start = compare(r.job, before, res)
	}
	return res, nil
}

func (r *runner) whyNotFound(stop result.Stop) string {
	if !r.best.Exists() {
		if stop == result.Cancelled {
			return cancelledEarly
		}
		return "the time ran out before the data was loaded and a first plan built"
	}
	audit, err := r.job.Problem.Audit(r.best)
	if err != nil || len(audit.Violations) == 0 {
		return "no plan that keeps every capacity was found"
	}
	return fmt.Sprintf("no plan that keeps every capacity was found; the nearest has %s: %s",
		figure.Count(len(audit.Violations), "violation"), audit.Violations[0])
}

// Withdrawn is the result of a job that was cancelled before any search began.
func Withdrawn(name string) result.Result {
	return result.Result{Format: result.Format, Job: name, Status: result.NotFound, Message: cancelledEarly}
}

const cancelledEarly = "the job was cancelled before it had a plan"
