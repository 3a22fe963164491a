package multi

import (
	"errors"
	"slices"

	"hubd/solver"
)

// Audit implements solver.Problem. A hub's load is all the traffic that passes through it.
func (p *Problem) Audit(plan solver.Plan) (solver.Audit, error) {
	net, n, hubs := p.Network, p.Network.Nodes(), plan.Sites
	if len(hubs) == 0 || slices.Min(hubs) < 0 || int(slices.Max(hubs)) >= n {
		return solver.Audit{}, errors.New("the plan's hubs are not among this network's nodes")
	}
	audit := solver.NewAudit("hubs", "access", "backbone")
	audit.Trips = net.Service.NewTrips(n)
	f := p.route(hubs, &audit.Trips)
	net.Hubs.AuditChoice(&audit, hubs, "hub")
	var err error
	add := func(kind solver.LinkKind, from, to int32, flow, back float64) {
		if from != to && flow+back > 0 && err == nil {
			var l solver.Link
			l, err = net.Link(kind, from, to, flow, back)
			audit.AddLink(l)
		}
	}
	for i := range n {
		for a, k := range hubs {
			add(solver.Access, int32(i), k, f.collected[i*len(hubs)+a], f.delivered[i*len(hubs)+a])
		}
	}
	for a, k := range hubs {
		net.Hubs.AuditLoad(&audit, k, f.load[a], "hub", "carries")
		for b := a + 1; b < len(hubs); b++ {
			add(solver.Backbone, k, hubs[b], f.between[a*len(hubs)+b], f.between[b*len(hubs)+a])
		}
	}
	return audit, err
}

// routing is the traffic on each leg, with a column for each hub.
type routing struct{ collected, delivered, between, load []float64 }

func (p *Problem) route(hubs []int32, trips *solver.Trips) routing {
	net, n, count := p.Network.Data(), p.Network.Nodes(), len(hubs)
	f := routing{make([]float64, n*count), make([]float64, n*count), make([]float64, count*count), make([]float64, count)}
	d := func(from, to int32) float64 { return net.Distance[int(from)*n+int(to)] }
	reach, first := make([]float64, count), make([]int, count)
	least, lasts := make([]float64, n), make([]int, n)
	for i := range int32(n) {
		for b, l := range hubs {
			reach[b], first[b] = net.CollectRate*d(i, l), b
			for a, k := range hubs {
				if cost := net.CollectRate*d(i, k) + net.BackboneRate*d(k, l); cost < reach[b] || cost == reach[b] && k == i {
					reach[b], first[b] = cost, a
				}
			}
		}
		for b, l := range hubs {
			for j, distance := range net.Distance[int(l)*n : int(l+1)*n] {
				if cost := reach[b] + net.DistributeRate*distance; cost <= least[j] && (cost < least[j] || int(l) == j) || b == 0 {
					lasts[j], least[j] = b, cost
				}
			}
		}
		for j, amount := range net.Flow[int(i)*n : int(i+1)*n] {
			last := lasts[j]
			if k, l := hubs[first[last]], hubs[last]; amount > 0 {
				trips.Add(i, amount, net.AccessTime(i, k)+net.HubTime(k, -1, l)+net.AccessTime(l, int32(j)))
			}
			f.collected[int(i)*count+first[last]] += amount
			f.between[first[last]*count+last] += amount
			f.delivered[j*count+last] += amount
			if f.load[last] += amount; first[last] != last {
				f.load[first[last]] += amount
			}
		}
	}
	return f
}
