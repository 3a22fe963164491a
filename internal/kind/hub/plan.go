package hub

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/table"
	"hubd/internal/kind"
	"hubd/internal/output/result"
	"hubd/internal/spell"
	"hubd/solver"
	"hubd/solver/hub/network"
)

// planBuilder collects the decisions of a plan that is being read.
type planBuilder struct {
	*kind.Choice
	nodes  *input.Places
	hubOf  []int32
	routes []network.Route
	direct map[network.Pair]bool
	isStar bool
}

func (in instance) newPlan() *planBuilder {
	return &planBuilder{
		Choice: kind.NewChoice(in.nodes, "hub"), nodes: in.nodes, hubOf: slices.Repeat([]int32{-1}, len(in.nodes.List)),
		direct: map[network.Pair]bool{}, isStar: in.net.Centre != nil,
	}
}

func (in instance) PlanOfResult(r *result.Result) (solver.Plan, error) {
	b := in.newPlan()
	if err := b.AddResult(r); err != nil {
		return solver.Plan{}, err
	}
	for _, node := range slices.Sorted(maps.Keys(r.Assignment)) {
		if err := b.assign(node, r.Assignment[node]); err != nil {
			return solver.Plan{}, err
		}
	}
	for _, route := range r.Routes {
		if err := b.addRoute(route.From, route.To, route.Via); err != nil {
			return solver.Plan{}, err
		}
	}
	for _, l := range r.Links {
		if solver.LinkKind(l.Kind) != solver.Direct {
			continue
		}
		if err := b.addDirect(l.From, l.To); err != nil {
			return solver.Plan{}, err
		}
	}
	return b.plan()
}

func (in instance) PlanOfTable(t *table.Table) (solver.Plan, error) {
	r, err := kind.Records(t, in.nodes, []table.Role{table.Node, table.Hub}, viaRole, directRole)
	if err != nil {
		return solver.Plan{}, err
	}
	b := in.newPlan()
	assign := func(row table.Row) error {
		cell := func(role table.Role) string { return row.Cell(r.Column(role)) }
		return cmp.Or(b.assign(cell(table.Node), cell(table.Hub)), b.addPaths(cell(table.Node), cell(viaRole), cell(directRole)))
	}
	if err := kind.EachRecord(r, assign, table.Node, table.Hub); err != nil {
		return solver.Plan{}, err
	}
	plan, err := b.plan()
	if err != nil {
		return plan, t.Errorf("%w", err)
	}
	return plan, nil
}

// assign opens a hub, and gives it the node unless that is "".
func (b *planBuilder) assign(node, hub string) error {
	k, err := b.Add(hub)
	if err != nil || node == "" {
		return err
	}
	i, err := kind.Find(b.nodes, "place", node)
	if err != nil {
		return err
	}
	if other := b.hubOf[i]; other >= 0 && other != k {
		return fmt.Errorf("%s is assigned to both %s and %s", spell.Quote(node), spell.Quote(b.nodes.List[other]), spell.Quote(hub))
	}
	b.hubOf[i] = k
	return nil
}

func (b *planBuilder) plan() (solver.Plan, error) {
	plan, err := b.Plan(nil)
	if err != nil {
		return plan, err
	}
	for i, k := range b.hubOf {
		switch name := spell.Quote(b.nodes.List[i]); {
		case b.Open[i] && k >= 0 && int(k) != i:
			return plan, fmt.Errorf("%s is a hub, and so serves itself, but is assigned to %s", name, spell.Quote(b.nodes.List[k]))
		case b.Open[i]:
			b.hubOf[i] = int32(i)
		case k < 0:
			return plan, fmt.Errorf("%s is assigned to no hub", name)
		}
	}
	plan.Genes = network.Decisions{HubOf: b.hubOf, Routes: b.routes, Direct: slices.Collect(maps.Keys(b.direct))}.Genes()
	return plan, nil
}
