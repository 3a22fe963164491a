package job

import (
	"math"
	"slices"

	"hubd/internal/table"
	"hubd/solver/hub"
	"hubd/solver/multi"
)

func (l *loader) loadHub() error {
	read := l.readHubTables
	if l.network.file.File != "" {
		read = l.readHubFile
	}
	flow, err := read()
	if err != nil {
		return err
	}
	n := len(l.Sites.List)
	for at, amount := range flow {
		if flow[at] = amount * l.network.flowScale; math.IsNaN(amount) {
			flow[at] = 0
		}
	}
	scale(l.Distance, l.network.distanceScale)
	for i := range n {
		l.Distance[i*n+i] = 0
	}
	p := &hub.Problem{
		Flow: flow, Distance: l.Distance, Collected: l.collected,
		CollectRate: l.access.rate, DistributeRate: l.access.backRate, BackboneRate: l.backbone.rate,
	}
	if p.Hubs, err = l.siteRules(); err != nil {
		return err
	}
	sent, received := p.Totals()
	for i := range n {
		l.Traffic = append(l.Traffic, sent[i]+received[i])
		l.TotalFlow += sent[i]
	}
	longest := slices.Max(l.Distance)
	if p.Access, err = l.access.fleet(max(slices.Max(sent), slices.Max(received)), longest); err != nil {
		return err
	}
	if p.Backbone, err = l.backbone.fleet(l.TotalFlow, longest); err != nil {
		return err
	}
	if l.TotalFlow == 0 {
		l.warnf("every flow is 0")
	}
	if len(l.access.keys.Keys())+len(l.backbone.keys.Keys()) == 0 {
		l.warnf("there is no [access] and no [backbone], so transport costs nothing")
	}
	l.Problem, l.Rules = p, &p.Hubs
	if l.Multiple {
		if slices.ContainsFunc(p.Hubs.Capacity, func(capacity float64) bool { return !math.IsInf(capacity, 1) }) {
			return l.sites.keys.Errorf("allocation", `is "multiple", which works without capacities, and %s has them: `+
				`remove them, or leave the column out with columns = { capacity = "" }`, l.Sites.Origin)
		}
		l.Problem = &multi.Problem{Network: p}
	}
	return nil
}

func (l *loader) readHubTables() (flow []float64, err error) {
	nodes := &Places{}
	if source := l.network.nodes; source.File != "" {
		roles := []table.Role{table.Cost, table.Capacity, table.Candidate}
		if nodes, err = l.readPlaces(source, MaxNodes, roles, "node", "cit", "place", "location"); err != nil {
			return nil, err
		}
		if err := l.limits.admitNodes(len(nodes.List)); err != nil {
			return nil, l.network.keys.Errorf("nodes", "is too large: %w", err)
		}
	}
	l.Sites, l.Clients = nodes, nodes
	t, err := l.open(l.network.flows, "flow", "parcel", "demand", "traffic", "shipment", "volume")
	if err != nil {
		return nil, err
	}
	shared := l.network.flows.File == l.network.distances.File
	if flow, err = l.readFlows(t, shared); err != nil {
		return nil, err
	}
	if l.network.distances.File == "" {
		return flow, l.measure()
	}
	if t, err = l.open(l.network.distances, distanceSheets...); err != nil {
		return nil, err
	}
	return flow, l.readNodeDistances(t, shared)
}

func (l *loader) readFlows(t *table.Table, shared bool) ([]float64, error) {
	names := &l.Sites.Names
	flow, _, err := t.ReadPairs(table.Pairs{From: names, To: names, Value: table.Flow, Admit: l.limits.admitNodes, Shared: shared})
	if err == nil && len(names.List) == 0 {
		err = t.Errorf("the table lists no flow")
	}
	return flow, err
}
