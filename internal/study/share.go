package study

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"hubd/internal/job"
	"hubd/internal/kind"
	"hubd/internal/output/result"
	"hubd/internal/run"
	"hubd/solver"
)

// placesOf is equal for two jobs whose plans have the same form, and number the same places in the same order.
func placesOf(j *job.Job) string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%T %q %q", j.Problem, j.Sites.List, j.Clients.List)
	if encoded, ok := j.Instance.(kind.Encoded); ok {
		fmt.Fprint(digest, encoded.Encoding())
	}
	return string(digest.Sum(nil))
}

// suggestions is the number of earlier runs whose plans are weighed as a run's start.
const suggestions = 8

// suggest returns the best start for a run among the plans of the last runs before it.
func (s *Study) suggest(j *job.Job, at int, ended []run.Finding) (best solver.Plan) {
	for from := max(0, at-suggestions); from < at; from++ {
		if s.places[from] != s.places[at] {
			continue
		}
		if plan := priced(j, ended[from].Best); plan.Better(best) {
			best = plan
		}
	}
	return best
}

// priced returns a plan under a job's own rules, or the zero plan if it breaks one.
func priced(j *job.Job, plan solver.Plan) solver.Plan {
	if !plan.Exists() || j.Rules.Check(plan.Sites) != nil {
		return solver.Plan{}
	}
	if plan, err := solver.Audited(j.Problem, plan); err == nil && plan.Feasible() {
		return plan
	}
	return solver.Plan{}
}

// offer is a plan of one run, for the others.
type offer struct {
	places string
	plan   solver.Plan
	named  *result.Result // its decisions by name, for runs with other places; nil where there are none
}

// offers lists the different feasible plans of the runs.
func (s *Study) offers(ctx context.Context, found []run.Finding) (offers []offer, err error) {
	mixed := slices.ContainsFunc(s.places, func(places string) bool { return places != s.places[0] })
	for at, f := range found {
		o := offer{places: s.places[at], plan: f.Best}
		if !f.Best.Feasible() || slices.ContainsFunc(offers, func(other offer) bool { return other.places == o.places && other.plan.Same(o.plan) }) {
			continue
		}
		if mixed {
			j, err := s.load(ctx, at)
			if err != nil {
				return nil, err
			}
			r, err := run.DescribePlan("", j, f.Best)
			if err != nil {
				return nil, err
			}
			o.named = r.Decisions()
		}
		offers = append(offers, o)
	}
	return offers, nil
}

// share gives a run the best of the offers, if that is better than its own plan.
func (s *Study) share(ctx context.Context, j *job.Job, at int, f run.Finding, offers []offer) run.Finding {
	if f.Search == nil || f.Impossible != "" { // it never ran, or has no plan to find
		return f
	}
	if f.Bound != nil && f.Best.Feasible() && !solver.MinimisesTime(j.Problem) && !solver.Below(*f.Bound, f.Best.Cost) {
		return f
	}
	for _, o := range offers {
		for _, plan := range o.plansFor(j, s.places[at]) {
			if plan = priced(j, plan); plan.Better(f.Best) {
				f = f.With(plan, j.Search.Alternatives)
			}
		}
		if ctx.Err() != nil {
			break
		}
	}
	return f
}

// plansFor reads an offer for a job: as it is and, where the job's demands may differ, in proportion to them.
func (o offer) plansFor(j *job.Job, places string) (plans []solver.Plan) {
	if o.places == places {
		return []solver.Plan{o.plan}
	}
	readers := []kind.Instance{j.Instance}
	if scalable, ok := j.Instance.(kind.Scalable); ok {
		readers = append(readers, scalable.InProportion())
	}
	for _, reader := range readers {
		if plan, err := reader.PlanOfResult(o.named); err == nil {
			plans = append(plans, plan)
		}
	}
	return plans
}
