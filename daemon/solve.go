package daemon

import (
	"context"
	"errors"
	"fmt"
	"time"

	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/report"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

// maxDeaths is how often a daemon may die under a job, with no new checkpoint in between, before the job fails.
const maxDeaths = 5

// answer is a result and the files that state it.
type answer struct {
	result result.Result
	files  map[string][]byte
}

func (a answer) verdict() string {
	if a.result.Status == result.Solved {
		return done
	}
	return failed
}

func failure(name string, cause error) answer {
	return answerOf(run.Outcome{Result: result.Failure(name, cause)})
}

func answerOf(outcome run.Outcome) answer {
	files, err := report.Files(outcome)
	if err != nil {
		return failure(outcome.Result.Job, fmt.Errorf("the result cannot be written: %w", err))
	}
	return answer{outcome.Result, files}
}

// attempt is a job that this daemon is about to solve, from its own directory or from the cluster.
type attempt struct {
	request    run.Request // with the name, and for a part of a split job the gate
	deaths     int
	open       func() (*job.Spec, input.Files, error)
	checkpoint []byte // nil without one
	save       func(checkpoint []byte) error
	tell       func(run.Progress) // called about once a second
}

// solve returns false only if the job is suspended. Whatever goes wrong, a panic too, fails this job alone.
func (d *daemon) solve(ctx context.Context, settings *config, a attempt) (ended answer, ok bool) {
	r, name := a.request, a.request.Name
	defer func() {
		if cause := recover(); cause != nil {
			ended, ok = failure(name, fmt.Errorf("panic: %v", cause)), true
		}
	}()
	if a.deaths >= maxDeaths {
		return failure(name, fmt.Errorf("the daemon died %d times running while it solved this job, with no new checkpoint in between", a.deaths)), true
	}
	var err error
	if a.checkpoint != nil {
		if r.Resume, err = run.DecodeCheckpoint(a.checkpoint); err != nil {
			d.log.warn("checkpoint.discarded", name, err)
			r.Resume = nil
		}
	}
	if r.Resume == nil {
		d.log.info("job.started", name).Send()
	}
	if r.Spec, r.Files, err = a.open(); err != nil {
		return failure(name, err), true
	}
	r.Limits, r.Pool, r.MaxTime = settings.limits(), d.pool, settings.maxJobTime
	r.CheckpointEvery, r.Hasty = settings.checkpointEvery, a.deaths > 0
	d.observe(&r, a)
	outcome, err := run.Solve(ctx, r)
	if errors.Is(err, run.ErrSuspended) {
		return answer{}, false
	} else if err != nil {
		return failure(name, err), true
	}
	return answerOf(outcome), true
}

// observe connects a run to the log and the checkpoint store.
func (d *daemon) observe(r *run.Request, a attempt) {
	name, resume := r.Name, r.Resume
	r.OnLoaded = func(j *job.Job, resumed bool) {
		if resumed {
			d.log.info("job.resumed", name).Float64("seconds", resume.Seconds).Send()
		} else if resume != nil {
			d.log.warn("checkpoint.discarded", name, errors.New("the job or its data has changed"))
			d.log.info("job.started", name).Send()
		}
		for _, warning := range j.Warnings {
			d.log.warn("job.warning", name, errors.New(warning))
		}
	}
	r.OnCheckpoint = func(c *run.Checkpoint) {
		data, err := c.Encode()
		if err == nil {
			err = a.save(data)
		}
		if err != nil {
			d.complain("checkpoint.unsaved", name, err)
		}
	}
	a.tell(run.Progress{})
	var told, logged time.Time
	var best float64
	r.OnProgress = func(p run.Progress) {
		if time.Since(told) >= time.Second {
			a.tell(p)
			told = time.Now()
		}
		if p.Cost != nil && (logged.IsZero() || *p.Cost < best && time.Since(logged) >= 5*time.Second) {
			d.log.info("job.improved", name).Float64("cost", *p.Cost).Float64("seconds", p.Seconds).Int("generations", p.Generations).Send()
			best, logged = *p.Cost, time.Now()
		}
	}
}
