package run

import (
	"context"
	"time"

	"hubd/internal/job"
	"hubd/internal/thesis"
	"hubd/islands"
	"hubd/migration"
	"hubd/solver"
)

// prepare builds the model, the search and the prover, from the checkpoint if that is of the same job and data.
func (r *runner) prepare(ctx context.Context) error {
	model, err := r.job.Problem.Model(ctx)
	if err != nil {
		return err
	}
	r.model = model
	saved := r.Resume
	if saved != nil && (saved.Hash != r.job.Hash || (saved.Islands != nil) != (r.Spec.Search.Algorithm == job.IslandSearch)) {
		saved = nil
	}
	if r.Spec.Search.Algorithm == job.IslandSearch {
		r.engine = r.newIslands(saved)
	} else {
		r.engine = r.newThesis(saved)
	}
	r.best = r.engine.Best()
	r.prepareProof(saved)
	if saved != nil {
		r.trail, r.began = saved.Trail, r.began.Add(-time.Duration(saved.Seconds*float64(time.Second)))
	}
	if r.OnLoaded != nil {
		r.OnLoaded(r.job, saved != nil)
	}
	return nil
}

func (r *runner) newIslands(saved *Checkpoint) engine {
	is := r.Spec.Search.Islands
	config := islands.Config{
		Seed: r.Spec.Search.Seed, Count: is.Count, Population: is.Population, MigrateEvery: is.MigrateEvery, Migrants: is.Migrants, SkipTabu: !is.Tabu,
	}
	if r.Gate != nil {
		config.Gate = checkedGate{r.Gate, r.model.NewWorker()}
	}
	if saved != nil {
		return islands.Restore(r.model, config, r.Pool, *saved.Islands)
	}
	if is.Cores > 0 && r.Spec.Search.TimeLimit > 0 && r.Spec.Search.Generations == 0 {
		config.Count = islands.FitCount(is.Count, r.model, is.Cores, r.rules.searchTime)
	}
	config.Start = r.startingPlan()
	return islands.New(r.model, config, r.Pool)
}

func (r *runner) newThesis(saved *Checkpoint) engine {
	s := r.Spec.Search
	search := thesis.New(s.Algorithm, s.Thesis, s.Seed, r.model, r.startingPlan(), r.Pool)
	if saved != nil && saved.Thesis != nil {
		search.Restore(*saved.Thesis)
	}
	return search
}

// startingPlan is the better of the job's start and the caller's suggestion, as the model prices them.
func (r *runner) startingPlan() (best solver.Plan) {
	plans := []solver.Plan{r.job.Start}
	if r.Suggest != nil {
		plans = append(plans, r.Suggest(r.job))
	}
	for _, plan := range plans {
		if !plan.Exists() {
			continue
		}
		if plan = adopt(r.job.Problem, r.model, plan, r.Spec.Search.Seed); plan.Better(best) {
			best = plan
		}
	}
	return best
}

// adopt prices a plan from outside. One that the model cannot take as it is, is mended first.
func adopt(problem solver.Problem, model solver.Model, plan solver.Plan, seed int64) solver.Plan {
	worker, rules := model.NewWorker(), model.Sites()
	if priced, err := worker.Price(plan); err == nil {
		return priced
	}
	e, open := solver.NewEffort(seed, 0, 0, nil), rules.Flags(plan.Sites)
	rules.Repair(open, e)
	var prefer []int32
	if mendable, ok := problem.(solver.Mendable); ok {
		prefer = mendable.Preferences(plan)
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
