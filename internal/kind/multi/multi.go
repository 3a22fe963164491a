// Package multi is the model "hub" with multiple allocation: its plans and MILP. Package hub has its keys and loading.
package multi

import (
	"maps"
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/table"
	"hubd/internal/kind"
	"hubd/internal/output/lp"
	"hubd/internal/output/result"
	"hubd/internal/output/sheet"
	"hubd/solver"
	"hubd/solver/hub"
	"hubd/solver/hub/network"
	"hubd/solver/multi"
)

// Nouns are those of every hub network.
var Nouns = kind.Nouns{Site: "hub", Client: "node"}

type instance struct {
	net   *network.Network
	nodes *input.Places
}

// New takes a network that has none of the rules which need single allocation.
func New(net *network.Network, nodes *input.Places) kind.Instance { return instance{net, nodes} }

func (in instance) Problem() solver.Problem { return &multi.Problem{Network: (*hub.Problem)(in.net)} }

func (in instance) Sites() *solver.Sites { return &in.net.Hubs }

func (in instance) WriteMILP(w *lp.Writer) error { return WriteMILP(w, in.net) }

func (in instance) Tables(r *result.Result) []sheet.Table {
	return []sheet.Table{kind.SiteTable(r, Nouns), kind.HubTable(r, in.nodes.List), kind.LinkTable(r)}
}

func (in instance) PlanOfResult(r *result.Result) (solver.Plan, error) {
	hubs := kind.NewChoice(in.nodes, Nouns.Site)
	if err := hubs.AddResult(r); err != nil {
		return solver.Plan{}, err
	}
	for _, node := range slices.Sorted(maps.Keys(r.Assignment)) {
		if _, err := hubs.Add(r.Assignment[node]); err != nil {
			return solver.Plan{}, err
		}
	}
	return hubs.Plan(nil)
}

// PlanOfTable takes the column of hubs, or a table's only column.
func (in instance) PlanOfTable(t *table.Table) (solver.Plan, error) {
	r, err := kind.Records(t, in.nodes, []table.Role{table.Node, table.Hub})
	if err != nil {
		return solver.Plan{}, err
	}
	role, hubs := table.Hub, kind.NewChoice(in.nodes, Nouns.Site)
	if r.Column(role) < 0 {
		role = table.Node
	}
	open := func(row table.Row) error {
		_, err := hubs.Add(row.Cell(r.Column(role)))
		return err
	}
	if err := kind.EachRecord(r, open, role); err != nil {
		return solver.Plan{}, err
	}
	plan, err := hubs.Plan(nil)
	if err != nil {
		return plan, t.Errorf("%w", err)
	}
	return plan, nil
}
