package facility

import (
	"context"

	"hubd/solver"
	"hubd/solver/internal/facilitysearch"
)

// Memory implements solver.Problem.
func (p *Problem) Memory(workers int) int64 { return facilitysearch.Memory(p.Data(), workers) }

// Model implements solver.Problem.
func (p *Problem) Model(ctx context.Context) (solver.Model, error) {
	return facilitysearch.New(ctx, p.Data().Implied())
}
