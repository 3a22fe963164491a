// Package multi is the hub model with multiple allocation: each pair of nodes takes its cheapest route through one or
// two hubs. The hubs decide everything, so a plan has no genes.
package multi

import (
	"context"

	"hubd/solver"
	"hubd/solver/hub"
	"hubd/solver/internal/multisearch"
)

// Problem is a hub network that has rates, and neither modules nor capacities.
type Problem struct{ Network *hub.Problem }

// Impossible implements solver.Problem.
func (p *Problem) Impossible() string { return p.Network.Hubs.Impossible("hub") }

// MinimisesTime implements solver.Timed.
func (p *Problem) MinimisesTime() bool { return p.Network.MinimisesTime() }

// Memory implements solver.Problem.
func (p *Problem) Memory(workers int) int64 { return multisearch.Memory(p.Network.Data(), workers) }

// Model implements solver.Problem.
func (p *Problem) Model(ctx context.Context) (solver.Model, error) {
	return multisearch.New(ctx, p.Network.Data())
}
