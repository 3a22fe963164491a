package study

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

// Join lets the runs share their plans, and states the study's outcome: that of the job as it stands, with a row for
// each scenario. A run that has no finding, or a zero one, counts as cancelled. It fails with ErrSuspended if ctx ends.
func (s *Study) Join(ctx context.Context, found []run.Finding) (outcome run.Outcome, err error) {
	defer func() {
		if ctx.Err() != nil {
			err = run.ErrSuspended
		}
	}()
	defer run.Recover(&err)
	found = append(slices.Clone(found), make([]run.Finding, len(s.runs)-len(found))...)
	offers, err := s.offers(ctx, found)
	if err != nil {
		return run.Outcome{}, err
	}
	for at, scenario := range s.runs {
		var j *job.Job
		if at == 0 || found[at].Ran() {
			if j, err = s.load(ctx, at); err != nil {
				return run.Outcome{}, err
			}
			found[at] = s.share(ctx, j, at, found[at], offers)
		}
		own, err := s.describe(at, found[at], j)
		if err != nil {
			return run.Outcome{}, err
		}
		if at == 0 {
			outcome = own
			continue
		}
		outcome.Result.Scenarios = append(outcome.Result.Scenarios, rowOf(scenario, own.Result))
		outcome.Scenarios = append(outcome.Scenarios, nil)
		if found[at].Ran() {
			outcome.Scenarios[at-1] = func() (run.Outcome, error) { return s.reload(at, found[at]) }
		}
		addWarnings(&outcome.Result, scenario, own.Result.Warnings)
	}
	if whole := slices.DeleteFunc(slices.Clone(found), cutShort); len(whole) < len(found) {
		warning := fmt.Sprintf("the study was cancelled, and only %d of its %d runs are whole", len(whole), len(found))
		outcome.Result.Warnings = append(outcome.Result.Warnings, warning)
	}
	return outcome, nil
}

func cutShort(f run.Finding) bool {
	return !f.Ran() || f.Search != nil && f.Search.StoppedBy == result.Cancelled
}

func (s *Study) describe(at int, f run.Finding, j *job.Job) (run.Outcome, error) {
	name, scenario := s.request.Name, s.runs[at]
	if at > 0 {
		name += ": " + scenario.Name
	}
	outcome, err := f.Describe(name, scenario.Spec, j)
	return outcome, scenario.Blame(err)
}

// reload gives a run's whole outcome. It reads only files that are in memory.
func (s *Study) reload(at int, f run.Finding) (run.Outcome, error) {
	j, err := s.load(context.Background(), at)
	if err != nil {
		return run.Outcome{}, err
	}
	return s.describe(at, f, j)
}

func rowOf(scenario job.Scenario, own result.Result) result.Scenario {
	row := own.AsScenario(scenario.Name, map[string]json.RawMessage{})
	maps.Copy(row.Settings, job.SettingsByKey(scenario.Settings))
	return row
}

// addWarnings passes on those of a scenario that the study does not have yet.
func addWarnings(r *result.Result, scenario job.Scenario, warnings []string) {
	for _, warning := range warnings {
		if !slices.ContainsFunc(r.Warnings, func(known string) bool { return strings.HasSuffix(known, warning) }) {
			r.Warnings = append(r.Warnings, scenario.Blame(errors.New(warning)).Error())
		}
	}
}

// Check is run.Check for any job. Without a plan it also checks a study's scenarios, and gives each a row.
func Check(ctx context.Context, request run.Request, plan string, planFiles input.Files) (run.Outcome, error) {
	if request.Spec.Scenarios == nil || plan != "" {
		return run.Check(ctx, request, plan, planFiles)
	}
	request.Cache = &input.Cache{}
	outcome, err := run.Check(ctx, request, "", nil)
	if err != nil {
		return outcome, err
	}
	for _, scenario := range request.Spec.Scenarios {
		request.Spec = scenario.Spec
		own, err := run.Check(ctx, request, "", nil)
		if err != nil {
			return run.Outcome{}, scenario.Blame(err)
		}
		outcome.Result.Scenarios = append(outcome.Result.Scenarios, rowOf(scenario, own.Result))
		addWarnings(&outcome.Result, scenario, own.Result.Warnings)
	}
	return outcome, nil
}
