package hub

import (
	"math"
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/kind"
	"hubd/internal/kind/multi"
	"hubd/solver/hub/network"
)

// keys is a hub job's sections.
type keys struct {
	network             input.Network
	hubs                kind.SiteKeys
	access, backbone    kind.Tariff
	distributeRate      float64
	collected, multiple bool
}

func parse(top *strict.Table) kind.Keys {
	k := &keys{network: input.ParseNodes(top), hubs: kind.ParseSites(top, "hub")}
	var counts, allocation string
	k.hubs.Keys.Choice("capacity_counts", &counts, "transit", "collected")
	k.hubs.Keys.Choice("allocation", &allocation, "single", "multiple")
	k.collected, k.multiple = counts == "collected", allocation == "multiple"
	k.access = kind.ParseTariff(top.Section("access"), "collect_rate")
	k.access.Keys.Amount("distribute_rate", &k.distributeRate)
	k.backbone = kind.ParseTariff(top.Section("backbone"), "rate")
	if k.multiple && (len(k.access.Modules)+len(k.backbone.Modules) > 0 || k.hubs.Capacity.Given()) {
		k.hubs.Keys.Failf("allocation", `is "multiple", which works with rates alone: remove the modules and the capacity, or use "single"`)
	}
	return k
}

func (k *keys) Nouns() kind.Nouns { return multi.Nouns }

func (k *keys) Load(r *input.Reader) (kind.Instance, error) {
	flow, err := r.ReadNodes(k.network)
	if err != nil {
		return nil, err
	}
	p := &network.Network{
		Flow: flow, Distance: r.Distance, Collected: k.collected,
		CollectRate: k.access.Rate, DistributeRate: k.distributeRate, BackboneRate: k.backbone.Rate,
	}
	if p.Hubs, err = k.hubs.Load(r); err != nil {
		return nil, err
	}
	sent, received := p.Totals()
	longest := slices.Max(r.Distance)
	if p.Access, err = k.access.Fleet(max(slices.Max(sent), slices.Max(received)), longest); err != nil {
		return nil, err
	}
	if p.Backbone, err = k.backbone.Fleet(r.TotalFlow, longest); err != nil {
		return nil, err
	}
	if len(k.access.Keys.Keys())+len(k.backbone.Keys.Keys()) == 0 {
		r.Warnf("there is no [access] and no [backbone], so transport costs nothing")
	}
	if !k.multiple {
		return instance{p, r.Sites}, nil
	}
	if slices.ContainsFunc(p.Hubs.Capacity, func(capacity float64) bool { return !math.IsInf(capacity, 1) }) {
		return nil, k.hubs.Keys.Errorf("allocation", `is "multiple", which works without capacities, and %s has them: `+
			`remove them, or leave the column out with columns = { capacity = "" }`, r.Sites.Origin)
	}
	return multi.New(p, r.Sites), nil
}
