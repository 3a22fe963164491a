package run

import (
	"context"
	"sync/atomic"
	"time"

	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/internal/thesis"
	"hubd/islands"
	"hubd/migration"
	"hubd/solver"
)

// engine is a search that runs in steps.
type engine interface {
	// Step runs at least one generation and at most limit. After a step that stop has cut short, only Best is sound.
	Step(limit int, stop *atomic.Bool) error
	Best() solver.Plan
	Leaders() []solver.Plan
	Counters() islands.Counters
}

// runner is one call of Solve.
type runner struct {
	Request
	began  time.Time // moved back by the time spent before a resume
	rules  stopRules
	job    *job.Job
	model  solver.Model
	engine engine
	best   solver.Plan
	trail  trail
}

func (r *runner) elapsed() time.Duration { return time.Since(r.began) }

// prepare builds the model and the search, from the checkpoint if that is of the same job and data.
func (r *runner) prepare(ctx context.Context) (err error) {
	if r.model, err = r.job.Problem.Model(ctx); err != nil {
		r.model = nil
		return err
	}
	settings, saved := r.Spec.Search, r.Resume
	if saved != nil && saved.Hash != r.job.Hash {
		saved = nil
	}
	start := r.startingPlan()
	if settings.Algorithm == job.IslandSearch {
		is := settings.Islands
		config := islands.Config{Seed: settings.Seed, Count: is.Count, Population: is.Population, MigrateEvery: is.MigrateEvery,
			Migrants: is.Migrants, SkipTabu: !is.Tabu, Start: start}
		if r.Gate != nil {
			config.Gate = checkedGate{r.Gate, r.model.NewWorker()}
		}
		if saved != nil && saved.Islands != nil {
			r.engine = islands.Restore(r.model, config, r.Pool, *saved.Islands)
		} else {
			r.engine, saved = islands.New(r.model, config, r.Pool), nil
		}
	} else {
		search := thesis.New(settings.Algorithm, settings.Thesis, settings.Seed, r.model, start, r.Pool)
		if r.engine = search; saved != nil && saved.Thesis != nil {
			search.Restore(*saved.Thesis)
		} else {
			saved = nil
		}
	}
	if r.best = r.engine.Best(); saved != nil {
		r.trail, r.began = saved.Trail, r.began.Add(-time.Duration(saved.Seconds*float64(time.Second)))
	}
	if r.OnLoaded != nil {
		r.OnLoaded(r.job, saved != nil)
	}
	return nil
}

// startingPlan prices the job's start. One that breaks a rule other than a capacity is mended first.
func (r *runner) startingPlan() solver.Plan {
	start := r.job.Start
	if !start.Exists() {
		return start
	}
	worker, rules := r.model.NewWorker(), r.model.Sites()
	if priced, err := worker.Price(start); err == nil {
		return priced
	}
	e, open := solver.NewEffort(r.Spec.Search.Seed, 0, 0, nil), rules.Flags(start.Sites)
	rules.Repair(open, e)
	var prefer []int32
	if problem, ok := r.job.Problem.(solver.Mendable); ok {
		prefer = problem.Preferences(start)
	}
	return worker.Complete(solver.Listed(open), prefer, e)
}

// checkedGate prices every migrant from another machine anew, and turns away what does not fit the model.
type checkedGate struct {
	migration.Gate[solver.Plan]
	worker solver.Worker
}

func (c checkedGate) Receive() (admitted []solver.Plan) {
	for _, migrant := range c.Gate.Receive() {
		if priced, err := c.worker.Price(migrant); err == nil {
			admitted = append(admitted, priced)
		}
	}
	return admitted
}

// longestStep is the most generations between two looks at the stop rules.
const longestStep = 8

// search runs until a rule stops it.
func (r *runner) search(ctx context.Context) (result.Stop, error) {
	var halt atomic.Bool
	halt.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { halt.Store(true) })()
	var latest *Checkpoint // of the last whole step
	settled := r.model.Settled()
	savedAt, wait := time.Now(), r.CheckpointEvery
	if r.Hasty {
		wait = 0
	}
	for {
		generations := r.engine.Counters().Generations
		stop, limit := r.rules.check(generations, r.trail.ImprovedAt, r.best)
		if settled && stop == "" {
			if limit = 1; generations > 0 {
				stop = result.Stall
			}
		}
		if stop != "" {
			return stop, nil
		}
		if err := r.engine.Step(min(limit, longestStep), &halt); err != nil {
			return "", err
		}
		r.observe()
		if r.OnCheckpoint != nil && !halt.Load() {
			latest = r.checkpoint()
		}
		if ctx.Err() != nil {
			if stop = stopOf(ctx); stop == suspended && latest != nil {
				latest.Seconds = r.elapsed().Seconds()
				r.OnCheckpoint(latest)
			}
			return stop, nil
		}
		if latest != nil && time.Since(savedAt) >= wait {
			r.OnCheckpoint(latest)
			savedAt, wait = time.Now(), min(2*wait+50*time.Millisecond, r.CheckpointEvery)
		}
	}
}

func (r *runner) observe() {
	progress := Progress{Generations: r.engine.Counters().Generations, Seconds: r.elapsed().Seconds(), SiteNoun: r.Spec.Nouns.Site}
	if best := r.engine.Best(); best.Better(r.best) {
		r.best, r.trail.ImprovedAt, r.trail.SecondsToBest = best, progress.Generations, progress.Seconds
	}
	r.trail.sample(progress.Seconds, r.engine.Leaders(), false)
	if r.best.Feasible() {
		progress.Cost, progress.Open = new(r.best.Cost), len(r.best.Sites)
	}
	if r.OnProgress != nil {
		r.OnProgress(progress)
	}
}
