// Package hub is the single-allocation hub model: every node sends and receives all its traffic through one hub.
// It joins the data and the audit, which package network describes, to their search.
package hub

import (
	"hubd/solver"
	"hubd/solver/hub/network"
)

// Problem is a hub network to design. It has the fields of network.Network.
type Problem network.Network

// Data returns the same value as plain data.
func (p *Problem) Data() *network.Network { return (*network.Network)(p) }

// Nodes counts the nodes.
func (p *Problem) Nodes() int { return p.Data().Nodes() }

// Totals returns what each node sends and receives, its flow to itself included.
func (p *Problem) Totals() (sent, received []float64) { return p.Data().Totals() }

// Link prices a link with the given flows. The error is always nil.
func (p *Problem) Link(kind solver.LinkKind, from, to int32, flow, back float64) (solver.Link, error) {
	return p.Data().Price(kind, from, to, flow, back), nil
}

// Impossible implements solver.Problem.
func (p *Problem) Impossible() string { return p.Data().Impossible() }

// Audit implements solver.Problem.
func (p *Problem) Audit(plan solver.Plan) (solver.Audit, error) { return p.Data().Audit(plan) }

// Preferences implements solver.Mendable.
func (p *Problem) Preferences(plan solver.Plan) []int32 { return plan.Genes[:p.Nodes()] }

// MinimisesTime implements solver.Timed.
func (p *Problem) MinimisesTime() bool { return p.Service.Longest }

// WithSites implements solver.Restrictable.
func (p *Problem) WithSites(sites solver.Sites) solver.Problem {
	q := *p
	q.Hubs = sites
	return &q
}
