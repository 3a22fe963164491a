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
	direct []network.Pair
}

func (in instance) newPlan() *planBuilder {
	return &planBuilder{Choice: kind.NewChoice(in.nodes, "hub"), nodes: in.nodes, hubOf: slices.Repeat([]int32{-1}, len(in.nodes.List))}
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
	if err := cmp.Or(b.addRoutes(r.Routes, in.net.Centre), b.addDirect(r.Links)); err != nil {
		return solver.Plan{}, err
	}
	return b.plan()
}

// addRoutes leaves them out under a centre, which decides them.
func (b *planBuilder) addRoutes(routes []result.Route, centre *int32) error {
	for _, route := range routes {
		hubs, err := b.findAll(route.From, route.To, route.Via)
		if err != nil {
			return err
		}
		if centre == nil {
			b.routes = append(b.routes, network.Route{From: hubs[0], To: hubs[1], Via: hubs[2]})
		}
	}
	return nil
}

func (b *planBuilder) addDirect(links []result.Link) error {
	for _, l := range links {
		if solver.LinkKind(l.Kind) != solver.Direct {
			continue
		}
		ends, err := b.findAll(l.From, l.To)
		if err != nil {
			return err
		}
		b.direct = append(b.direct, network.Pair{A: slices.Min(ends), B: slices.Max(ends)})
	}
	return nil
}

func (b *planBuilder) findAll(names ...string) (nodes []int32, err error) {
	for _, name := range names {
		node, err := kind.Find(b.nodes, "place", name)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}

func (in instance) PlanOfTable(t *table.Table) (solver.Plan, error) {
	r, err := kind.Records(t, in.nodes, table.Node, table.Hub)
	if err != nil {
		return solver.Plan{}, err
	}
	if in.net.Transfers || in.net.Direct != nil {
		t.Warnf("a table holds no routes and no direct links, so the plan has none; a result.json holds them")
	}
	b := in.newPlan()
	assign := func(row table.Row) error {
		return b.assign(row.Cell(r.Column(table.Node)), row.Cell(r.Column(table.Hub)))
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
	plan.Genes = network.Decisions{HubOf: b.hubOf, Routes: b.routes, Direct: b.direct}.Genes()
	return plan, nil
}
