package network

import (
	"slices"

	"hubd/solver"
)

// Audit prices a plan. Every node must be assigned to one of the plan's sites, and each of those to itself.
func (p *Network) Audit(plan solver.Plan) (solver.Audit, error) {
	d, err := p.Decode(plan)
	if err != nil {
		return solver.Audit{}, err
	}
	hubs := plan.Sites
	a := solver.NewAudit("hubs", "access", "backbone")
	a.HubOf, a.Trips = d.HubOf, p.Service.NewTrips(p.Nodes())
	p.Hubs.AuditChoice(&a, hubs, "hub")

	cluster := make([]int32, p.Nodes())
	for i, k := range d.HubOf {
		position, _ := slices.BinarySearch(hubs, k)
		cluster[i] = int32(position)
	}
	via := p.thirdHubs(&a, hubs, cluster, d)
	t := p.follow(&a.Trips, hubs, cluster, via, d)
	load := p.loads(t.between)
	carried := transfer(&a, hubs, t.between, via, load)
	a.Links = make([]solver.Link, 0, p.Nodes()+len(hubs)*(len(hubs)-1)/2+len(d.Direct))
	p.auditAccess(&a, d.HubOf, t)
	p.auditBackbone(&a, hubs, carried)
	p.auditDirect(&a, d.Direct)
	for c, k := range hubs {
		p.Hubs.AuditLoad(&a, k, load[c], "hub", "carries")
	}
	p.Service.Audit(&a)
	return a, nil
}

// hubTraffic is the traffic that touches a hub.
type hubTraffic struct {
	sent, received []float64   // by each node
	between        [][]float64 // from each cluster to each
}

func square(size int) [][]float64 {
	rows := make([][]float64, size)
	for at := range rows {
		rows[at] = make([]float64, size)
	}
	return rows
}

// follow sums up and times the trips that have no direct link.
func (p *Network) follow(trips *solver.Trips, hubs, cluster []int32, via [][]int32, d Decisions) hubTraffic {
	n := p.Nodes()
	t := hubTraffic{make([]float64, n), make([]float64, n), square(len(hubs))}
	lastLeg, toLastLeg, flows := make([]float64, n), make([]float64, len(hubs)), make([]float64, n)
	for j, l := range d.HubOf {
		lastLeg[j] = p.AccessTime(l, int32(j))
	}
	for i, partners := range p.partners(d.Direct) {
		origin, first := int32(i), d.HubOf[i]
		for c, third := range via[cluster[i]] {
			if third != noVia {
				third = hubs[third]
			}
			toLastLeg[c] = p.AccessTime(origin, first) + p.HubTime(first, third, hubs[c])
		}
		copy(flows, p.Flow[i*n:])
		for _, j := range partners {
			flows[j] = 0
		}
		between := t.between[cluster[i]]
		for j, amount := range flows {
			if amount > 0 {
				t.sent[i] += amount
				t.received[j] += amount
				between[cluster[j]] += amount
				trips.Add(origin, amount, toLastLeg[cluster[j]]+lastLeg[j])
			}
		}
	}
	return t
}

// loads counts each cluster's own traffic, without what only passes through.
func (p *Network) loads(between [][]float64) []float64 {
	load := make([]float64, len(between))
	for a := range between {
		for b := range between {
			if a == b || !p.Delivered {
				load[a] += between[a][b]
			}
			if a != b && !p.Collected {
				load[a] += between[b][a]
			}
		}
	}
	return load
}

func (p *Network) auditAccess(a *solver.Audit, hubOf []int32, t hubTraffic) {
	for i, k := range hubOf {
		node := int32(i)
		p.Lanes.Audit(a, solver.Lane{Site: k, Client: node}, p.Length(node, k), p.Hubs.Names, p.Hubs.Names)
		if node != k {
			a.AddLink(p.Price(solver.Access, node, k, t.sent[i], t.received[i]))
		}
	}
}

func (p *Network) auditBackbone(a *solver.Audit, hubs []int32, carried [][]float64) {
	for from, k := range hubs {
		for to := from + 1; to < len(hubs); to++ {
			if there, back := carried[from][to], carried[to][from]; there+back > 0 {
				p.auditLink(a, solver.Backbone, k, hubs[to], there, back)
			}
		}
	}
}

// auditLink lists a backbone link or a direct one.
func (p *Network) auditLink(a *solver.Audit, kind solver.LinkKind, from, to int32, flow, back float64) {
	if !p.Lanes.Linkable(from, to) {
		a.Breakf(solver.MissingRule, "%s and %s have a %s link, and no distance", p.Hubs.Names[from], p.Hubs.Names[to], kind)
	}
	a.AddLink(p.Price(kind, from, to, flow, back))
}

// Price prices a link with the given flows. An access link runs from a node to a hub.
func (p *Network) Price(kind solver.LinkKind, from, to int32, flow, back float64) solver.Link {
	fleet, rate, backRate := &p.Access, p.CollectRate, p.DistributeRate
	switch kind {
	case solver.Backbone:
		fleet, rate, backRate = &p.Backbone, p.BackboneRate, p.BackboneRate
	case solver.Direct:
		tariff := p.directTariff()
		fleet, rate, backRate = &tariff.Fleet, tariff.Rate, tariff.Rate
	}
	length := p.Length(from, to)
	mix := fleet.Mix(max(flow, back), length)
	return solver.Link{
		Kind: kind, From: from, To: to, Flow: flow, Return: back, Distance: length,
		Modules: mix.Counts, Capacity: mix.Capacity, Cost: rate*flow*p.Leg(from, to) + backRate*back*p.Leg(to, from) + mix.Cost,
	}
}
