package multi

import (
	"math"
	"slices"

	"hubd/solver"
)

// routes is the cheapest route of every pair through a set of hubs. From it, opening or closing a hub is priced in
// O(nodes^2), and not O(nodes^2 x hubs).
type routes struct {
	*model
	hubs []int32
	unit []float64 // the cost of a unit of flow, for each pair
	cost float64

	onward, reach []float64 // scratch
}

func (m *model) newRoutes() *routes {
	return &routes{model: m, unit: make([]float64, m.n*m.n), onward: make([]float64, m.n), reach: make([]float64, m.n)}
}

func (r *routes) row(matrix []float64, i int32) []float64 { return matrix[int(i)*r.n : int(i+1)*r.n] }

// reachOf returns the cheapest way from node i to each hub.
func (r *routes) reachOf(i int32) []float64 {
	reach, from := r.reach[:len(r.hubs)], r.row(r.Network.Distance, i)
	for b := range reach {
		reach[b] = math.MaxFloat64
	}
	for _, k := range r.hubs {
		collect, trunk := r.Network.CollectRate*from[k], r.row(r.Network.Distance, k)
		for b, l := range r.hubs {
			reach[b] = min(reach[b], collect+r.Network.BackboneRate*trunk[l])
		}
	}
	return reach
}

// stand computes everything anew.
func (r *routes) stand(hubs []int32, e *solver.Effort) {
	r.hubs, r.cost = append(r.hubs[:0], hubs...), 0
	for _, k := range hubs {
		r.cost += r.sites.Cost[k]
	}
	for i := range int32(r.n) {
		unit := r.row(r.unit, i)
		for j := range unit {
			unit[j] = math.MaxFloat64
		}
		for b, reach := range r.reachOf(i) {
			lower(unit, r.row(r.delivery, hubs[b]), reach)
		}
		for j, amount := range r.row(r.Network.Flow, i) {
			r.cost += amount * unit[j]
		}
	}
	e.Spent += int64(r.n * (len(hubs) + 2) * (r.n/2 + len(hubs)))
}

// lower takes each cost down to a start plus a last leg.
func lower(costs, legs []float64, start float64) {
	for j, leg := range legs[:len(costs)] {
		costs[j] = min(costs[j], start+leg)
	}
}

// through calls visit for each origin with what the routes through hub h cost: to destination j, the lesser of
// toHub + onward[j], where h collects, and viaOthers + delivery[j], where it delivers.
func (r *routes) through(h int32, e *solver.Effort, visit func(i int32, toHub, viaOthers float64, onward, delivery []float64)) {
	net, delivery := r.Network, r.row(r.delivery, h)
	copy(r.onward, delivery)
	for _, l := range r.hubs {
		lower(r.onward, r.row(r.delivery, l), net.BackboneRate*r.row(net.Distance, h)[l])
	}
	for i := range int32(r.n) {
		from := r.row(net.Distance, i)
		viaOthers := net.CollectRate * from[h]
		for _, k := range r.hubs {
			viaOthers = min(viaOthers, net.CollectRate*from[k]+net.BackboneRate*net.Distance[int(k)*r.n+int(h)])
		}
		visit(i, net.CollectRate*from[h], viaOthers, r.onward, delivery)
	}
	e.Spent += int64(r.n * (r.n + 2*len(r.hubs) + 10))
}

// priceOpen returns the cost with hub h open too.
func (r *routes) priceOpen(h int32, e *solver.Effort) float64 {
	total := r.sites.Cost[h]
	for _, k := range r.hubs {
		total += r.sites.Cost[k]
	}
	r.through(h, e, func(i int32, toHub, viaOthers float64, onward, delivery []float64) {
		unit, sum := r.row(r.unit, i), 0.0
		for j, amount := range r.row(r.Network.Flow, i) {
			sum += amount * min(unit[j], toHub+onward[j], viaOthers+delivery[j])
		}
		total += sum
	})
	return total
}

// open opens hub h, at the cost that priceOpen gave.
func (r *routes) open(h int32, cost float64, e *solver.Effort) {
	r.through(h, e, func(i int32, toHub, viaOthers float64, onward, delivery []float64) {
		lower(r.row(r.unit, i), onward, toHub)
		lower(r.row(r.unit, i), delivery, viaOthers)
	})
	r.hubs, r.cost = append(r.hubs, h), cost
}

// without makes r the other routes with hub h closed. Only the pairs that used h are routed anew. With no hub left the
// cost is infinite, and a hub can still be opened.
func (r *routes) without(other *routes, h int32, e *solver.Effort) {
	r.hubs = slices.DeleteFunc(append(r.hubs[:0], other.hubs...), func(k int32) bool { return k == h })
	r.cost = other.cost - r.sites.Cost[h]
	copy(r.unit, other.unit)
	rerouted := 0
	other.through(h, e, func(i int32, toHub, viaOthers float64, onward, delivery []float64) {
		unit, flow, reach := r.row(r.unit, i), r.row(r.Network.Flow, i), r.reachOf(i)
		for j, was := range unit {
			if min(toHub+onward[j], viaOthers+delivery[j]) > was*(1+1e-12) {
				continue
			}
			least := math.MaxFloat64
			for b, l := range r.hubs {
				least = min(least, reach[b]+r.delivery[int(l)*r.n+j])
			}
			unit[j], r.cost = least, r.cost+flow[j]*(least-was)
			rerouted++
		}
	})
	if len(r.hubs) == 0 {
		r.cost = math.Inf(1)
	}
	e.Spent += int64(len(r.hubs) * (r.n*len(r.hubs) + 2*rerouted))
}
