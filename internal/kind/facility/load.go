package facility

import (
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/kind"
	"hubd/solver/facility/supply"
)

// keys is a facility job's sections.
type keys struct {
	network input.Network
	sites   kind.SiteKeys
	links   kind.Tariff
}

func parse(top *strict.Table) kind.Keys {
	return &keys{network: input.ParseSupply(top), sites: kind.ParseSites(top, nouns.Site), links: kind.ParseTariff(top.Section("links"), "rate")}
}

func (k *keys) Nouns() kind.Nouns { return nouns }

func (k *keys) Load(r *input.Reader) (kind.Instance, error) {
	err := r.ReadSupply(k.network)
	if err != nil {
		return nil, err
	}
	p := &supply.Network{Customers: r.Clients.List, Distance: r.Distance, Rate: k.links.Rate}
	for _, demand := range r.Traffic {
		p.Demand = append(p.Demand, int32(demand))
	}
	if p.Sites, err = k.sites.Load(r); err != nil {
		return nil, err
	}
	if p.Fleet, err = k.links.Fleet(slices.Max(r.Traffic), slices.Max(r.Distance)); err != nil {
		return nil, err
	}
	if len(k.links.Keys.Keys()) == 0 {
		r.Warnf("there is no [links], so transport costs nothing")
	}
	return instance{p, r.Sites, r.Clients}, nil
}
