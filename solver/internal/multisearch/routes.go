package multisearch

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

	onward, inward, reached []float64 // scratch
}

func (m *model) newRoutes() *routes {
	return &routes{model: m, unit: make([]float64, m.n*m.n), onward: make([]float64, m.n), inward: make([]float64, m.n)}
}

func (r *routes) row(matrix []float64, i int32) []float64 { return matrix[int(i)*r.n : int(i+1)*r.n] }

// measureReach fills reached with a row for each hub: the cheapest way to it from each node.
func (r *routes) measureReach(e *solver.Effort) {
	r.reached = r.reached[:0]
	for b, l := range r.hubs {
		r.reached = append(r.reached, r.row(r.collection, l)...)
		for _, k := range r.hubs {
			lower(r.row(r.reached, int32(b)), r.row(r.collection, k), r.Network.BackboneRate*r.row(r.Network.Distance, k)[l])
		}
	}
	e.Spent += int64(len(r.hubs) * len(r.hubs) * (r.n/4 + 5))
}

// stand computes everything anew.
func (r *routes) stand(hubs []int32, e *solver.Effort) {
	r.hubs, r.cost = append(r.hubs[:0], hubs...), 0
	for _, k := range hubs {
		r.cost += r.sites.Cost[k]
	}
	r.measureReach(e)
	for i := range int32(r.n) {
		unit := r.row(r.unit, i)
		for j := range unit {
			unit[j] = math.MaxFloat64
		}
		for b, l := range hubs {
			lower(unit, r.row(r.delivery, l), r.reached[b*r.n+int(i)])
		}
		for j, amount := range r.row(r.Network.Flow, i) {
			r.cost += amount * unit[j]
		}
	}
	e.Spent += int64(r.n * (len(hubs) + 8) * (r.n/5 + 5))
}

// through calls visit for each origin with its routes through hub h: those on which h collects, and those on which it
// only delivers.
func (r *routes) through(h int32, e *solver.Effort, visit func(i int32, o *origin)) {
	net, o := r.Network, &origin{onward: r.onward, delivery: r.row(r.delivery, h)}
	copy(o.onward, o.delivery)
	copy(r.inward, r.row(r.collection, h))
	for _, k := range r.hubs {
		lower(o.onward, r.row(r.delivery, k), net.BackboneRate*r.row(net.Distance, h)[k])
		lower(r.inward, r.row(r.collection, k), net.BackboneRate*r.row(net.Distance, k)[h])
	}
	for i := range int32(r.n) {
		o.flow, o.unit, o.toHub, o.viaOthers = r.row(net.Flow, i), r.row(r.unit, i), r.row(r.collection, h)[i], r.inward[i]
		visit(i, o)
	}
	e.Spent += int64(r.n * (r.n/3 + len(r.hubs)/2 + 10))
}

// priceOpen returns the cost with hub h open too.
func (r *routes) priceOpen(h int32, e *solver.Effort) float64 {
	total := r.sites.Cost[h]
	for _, k := range r.hubs {
		total += r.sites.Cost[k]
	}
	r.through(h, e, func(_ int32, o *origin) { total += o.cost() })
	return total
}

// open opens hub h, at the cost that priceOpen gave.
func (r *routes) open(h int32, cost float64, e *solver.Effort) {
	r.through(h, e, func(_ int32, o *origin) {
		lower(o.unit, o.onward, o.toHub)
		lower(o.unit, o.delivery, o.viaOthers)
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
	r.measureReach(e)
	other.through(h, e, func(i int32, o *origin) {
		unit := r.row(r.unit, i)
		for j, was := range unit {
			if bar := was * (1 + 1e-12); o.toHub+o.onward[j] > bar && o.viaOthers+o.delivery[j] > bar {
				continue
			}
			least := math.MaxFloat64
			for b, l := range r.hubs {
				least = min(least, r.reached[b*r.n+int(i)]+r.delivery[int(l)*r.n+j])
			}
			unit[j], r.cost = least, r.cost+o.flow[j]*(least-was)
			rerouted++
		}
	})
	if len(r.hubs) == 0 {
		r.cost = math.Inf(1)
	}
	e.Spent += int64(r.n*r.n + 2*len(r.hubs)*rerouted)
}
