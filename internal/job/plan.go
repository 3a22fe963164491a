package job

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"hubd/internal/input"
	"hubd/internal/input/table"
	"hubd/internal/kind"
	"hubd/internal/output/result"
	"hubd/solver"
)

// ReadPlan reads a result, or a table. The plan is priced by its audit, and may break the job's rules.
func (j *Job) ReadPlan(ctx context.Context, name string, files input.Files, limits input.Limits) (solver.Plan, error) {
	r := input.NewReader(ctx, &j.Data, j.File, nil, files, limits)
	defer r.Finish()
	return j.readPlan(r, table.Source{File: name})
}

func (j *Job) readPlan(r *input.Reader, source table.Source) (solver.Plan, error) {
	plan, err := j.readDecisions(r, source)
	if err != nil {
		return plan, err
	}
	if plan, err = solver.Audited(j.Problem, plan); err != nil {
		return plan, fmt.Errorf("%s: %w", source.File, err)
	}
	return plan, nil
}

func (j *Job) readDecisions(r *input.Reader, source table.Source) (solver.Plan, error) {
	data, err := r.Read(source.File)
	if err != nil {
		return solver.Plan{}, err
	}
	if text, err := table.Decode(data, source.Encoding, j.Sites.List); err == nil && strings.HasPrefix(strings.TrimSpace(text.Content), "{") {
		plan, err := j.planOfResult([]byte(text.Content))
		if err != nil {
			return plan, fmt.Errorf("%s: %w", source.File, err)
		}
		return plan, nil
	}
	t, err := r.OpenData(source, data, table.PlanWords...)
	if err != nil {
		return solver.Plan{}, err
	}
	return j.planReader().PlanOfTable(t)
}

func (j *Job) planOfResult(text []byte) (solver.Plan, error) {
	var r result.Result
	if err := json.Unmarshal(text, &r); err != nil {
		return solver.Plan{}, fmt.Errorf("this is no result of hubd: %w", err)
	}
	if r.Format > result.Format {
		return solver.Plan{}, fmt.Errorf("the result has format %d, and this hubd reads up to %d: upgrade it", r.Format, result.Format)
	}
	return j.planReader().PlanOfResult(&r)
}

// planReader fits a study's start to the demands of a scenario that changes the data.
func (j *Job) planReader() kind.Instance {
	if scalable, ok := j.Instance.(kind.Scalable); ok && j.otherData {
		return scalable.InProportion()
	}
	return j.Instance
}
