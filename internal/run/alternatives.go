package run

import (
	"context"
	"slices"

	"hubd/islands"
	"hubd/solver"
)

// Runner-up plans come from Lawler's partition. The sets of sites other than a plan's fall into regions: those without
// its first site, those with the first and without the second, and so on, and those with all and more. Each region gets a
// short search, and the most promising get a long one. The best of all is the next runner-up, and its region is cut up in turn.
const (
	regionIslands    = 2
	shortWork        = 10_000_000 // the least of a short search
	shortGenerations = 3          // and its fewest generations
	mostGenerations  = 48
	longFactor       = 8 // a long search's work, in short ones
	longSearches     = 3 // the regions that must have had one before the best is taken

	// mostCuts bounds the sites of a plan that get a region of their own.
	mostCuts = 24
)

// region is a part of the sets of sites, with the best plan found in it.
type region struct {
	rules    solver.Sites
	best     solver.Plan
	thorough bool // it has had its long search
}

// ranking finds the best plans with different sets of sites.
type ranking struct {
	problem solver.Restrictable
	seed    int64
	pool    *islands.Pool
	open    []region // not yet cut up
}

// addAlternatives takes what time is left. If it finds a better plan than the best, that becomes a runner-up.
func (r *runner) addAlternatives(ctx context.Context, f *Finding) error {
	count := r.Spec.Search.Alternatives
	if count == 0 || !f.Best.Feasible() {
		return nil
	}
	problem, ok := r.job.Problem.(solver.Restrictable)
	if !ok {
		f.Warnings = append(f.Warnings, "this model has no alternatives")
		return nil
	}
	rules := withChoiceOf(*r.job.Rules, r.model)
	r.model, r.engine, r.proof = nil, nil, proving{} // each region has a model of its own
	ctx, cancel := context.WithTimeoutCause(ctx, r.rules.timeLimit-r.elapsed(), errTimeUp)
	defer cancel()
	k := &ranking{problem: problem, seed: r.Spec.Search.Seed, pool: r.Pool}
	plans, err := k.rank(ctx, region{rules: rules, best: f.Best}, 1+count)
	if ctx.Err() != nil && stopOf(ctx) == suspended {
		r.saveIfSuspended(ctx)
		return ErrSuspended
	}
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		f.Warnings = append(f.Warnings, "the run ended before the alternatives were fully searched")
	}
	if !plans[0].Same(f.Best) {
		r.trail.SecondsToBest = r.elapsed().Seconds()
	}
	f.Best, f.Alternatives = plans[0], plans[1:]
	return nil
}

// withChoiceOf takes from a model what the other rules imply for the choice of sites. It takes no more, since a model may
// count in other units than its problem.
func withChoiceOf(rules solver.Sites, model solver.Model) solver.Sites {
	implied := model.Sites()
	rules.Forced, rules.Barred, rules.Min, rules.Max = implied.Forced, implied.Barred, implied.Min, implied.Max
	return rules
}

// rank returns up to count feasible plans, the best first.
func (k *ranking) rank(ctx context.Context, whole region, count int) (plans []solver.Plan, err error) {
	for next := whole; next.best.Feasible(); {
		if plans = append(plans, next.best); len(plans) == count {
			break
		}
		for _, part := range cut(next, solver.NewEffort(k.seed, len(plans), 0, nil)) {
			if part.best, err = k.search(ctx, part.rules, next.best, 1); err != nil {
				return nil, err
			}
			if part.best.Exists() {
				k.open = append(k.open, part)
			}
		}
		if next, err = k.takeBest(ctx); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(plans, solver.Compare)
	return plans, nil
}

// takeBest gives the leading regions their long searches, and removes the best. Its plan does not exist if none is left.
func (k *ranking) takeBest(ctx context.Context) (region, error) {
	for len(k.open) > 0 {
		slices.SortStableFunc(k.open, func(a, b region) int { return solver.Compare(a.best, b.best) })
		at := slices.IndexFunc(k.open[:min(len(k.open), longSearches)], func(part region) bool { return !part.thorough })
		if at < 0 {
			best := k.open[0]
			k.open = k.open[1:]
			return best, nil
		}
		part := &k.open[at]
		plan, err := k.search(ctx, part.rules, part.best, longFactor)
		if err != nil {
			return region{}, err
		}
		if part.thorough = true; plan.Better(part.best) {
			part.best = plan
		}
	}
	return region{}, nil
}

// cut divides a region, without the sites of its best plan, into smaller ones. Of a plan with very many sites, a random
// few get a region.
func cut(whole region, e *solver.Effort) (parts []region) {
	sites := slices.DeleteFunc(slices.Clone(whole.best.Sites), func(k int32) bool { return whole.rules.Forced[k] })
	e.Shuffle(sites)
	rest := whole.rules
	rest.Forced = slices.Clone(rest.Forced)
	for _, k := range sites {
		if len(parts) < mostCuts {
			without := rest
			without.Forced, without.Barred = slices.Clone(rest.Forced), slices.Clone(rest.Barred)
			without.Barred[k] = true
			parts = append(parts, region{rules: without})
		}
		rest.Forced[k] = true
	}
	if rest.Min = len(whole.best.Sites) + 1; rest.Min <= rest.Max {
		parts = append(parts, region{rules: rest})
	}
	return parts
}

// search runs that many short searches' worth of work in a region, from a plan that may lie outside it. Its plan does
// not exist where the region has none, or ctx has ended.
func (k *ranking) search(ctx context.Context, rules solver.Sites, from solver.Plan, length int) (solver.Plan, error) {
	if ctx.Err() != nil {
		return solver.Plan{}, nil
	}
	problem := k.problem.WithSites(rules)
	if problem.Impossible() != "" {
		return solver.Plan{}, nil
	}
	model, err := problem.Model(ctx)
	if ctx.Err() != nil {
		return solver.Plan{}, nil
	} else if err != nil {
		return solver.Plan{}, err
	}
	generations := length * int(min(max(shortWork/(regionIslands*model.Quota()), shortGenerations), mostGenerations))
	if model.Settled() {
		generations = 1
	}
	config := islands.Config{Seed: k.seed + int64(length), Count: regionIslands, Migrants: 1, Start: adopt(problem, model, from, k.seed)}
	search := islands.New(model, config, k.pool)
	halt, release := haltWith(ctx)
	defer release()
	for search.Counters().Active() < generations && !halt.Load() && err == nil {
		err = search.Step(generations-search.Counters().Active(), halt)
	}
	return search.Best(), err
}
