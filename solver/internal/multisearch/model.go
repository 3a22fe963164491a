// Package multisearch makes and improves plans of a hub network with multiple allocation.
package multisearch

import (
	"cmp"
	"context"
	"slices"

	"hubd/solver"
	"hubd/solver/hub/network"
	"hubd/solver/internal/siteset"
)

type model struct {
	Network    *network.Network
	sites      solver.Sites
	n          int
	candidates []int32

	// What a unit costs between a hub and a node, with a row for each hub.
	collection, delivery []float64

	breeder siteset.Breeder
}

// Memory estimates the bytes that the network, its model and that many workers take.
func Memory(net *network.Network, workers int) int64 {
	n := int64(net.Nodes())
	return 8 * n * n * (4 + 2*int64(workers))
}

// New builds the tables of the search.
func New(ctx context.Context, net *network.Network) (solver.Model, error) {
	m := &model{Network: net, sites: net.Hubs.Capped(), n: net.Nodes(), candidates: net.Hubs.Candidates(), delivery: slices.Clone(net.Distance)}
	m.collection = make([]float64, len(m.delivery))
	for at := range m.delivery {
		m.collection[at] = net.CollectRate * net.Distance[at%m.n*m.n+at/m.n]
		m.delivery[at] *= net.DistributeRate
	}
	m.breeder = siteset.Breeder{Rules: &m.sites, Again: 0.4, Apart: func(a, b int32) float64 { return net.Distance[int(a)*m.n+int(b)] }}
	return m, ctx.Err()
}

func (m *model) Sites() *solver.Sites { return &m.sites }

func (m *model) Clients() int { return 0 }

func (m *model) Settled() bool { return m.sites.Fixed() }

func (m *model) Quota() int64 { return 120 * int64(min(m.n, 400)+10) * int64(min(m.n, 400)+10) }

func (m *model) Distance(a, b solver.Plan) float64 { return solver.SiteDistance(a, b) }

func (m *model) NewWorker() solver.Worker {
	return &worker{model: m, now: m.newRoutes(), trial: m.newRoutes()}
}

// worker makes and improves plans. It is its own walk, whose elements are the nodes.
type worker struct {
	*model
	e          *solver.Effort
	now, trial *routes
	scope      solver.Scope
	moves      []solver.Move
}

func (w *worker) Random(e *solver.Effort) solver.Plan {
	open := make([]bool, w.n)
	open[w.candidates[e.Intn(len(w.candidates))]] = true
	w.sites.Repair(open, e)
	return w.descend(open, nil, e)
}

func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) solver.Plan {
	return w.descend(w.breeder.Child(mother, father, e), mother.Sites, e)
}

// descend moves, closes and opens hubs while that pays. It looks only at hubs near a change from the parent's.
func (w *worker) descend(open []bool, parent []int32, e *solver.Effort) solver.Plan {
	w.e = e
	w.now.stand(solver.Listed(open), e)
	start := solver.Plan{Sites: solver.Listed(open), Cost: w.now.cost}
	var queue []int32
	for k, was := range w.sites.Flags(parent) {
		if was != open[k] {
			queue = w.wakeNear(int32(k), queue)
		}
	}
	e.Shuffle(queue)
	for !e.Stopped() {
		w.moves = w.moves[:0]
		if len(queue) == 0 {
			w.listOpenings()
		} else if slices.Contains(w.now.hubs, queue[0]) {
			w.listDepartures(queue[0])
		}
		last := len(queue) == 0
		queue = queue[min(1, len(queue)):]
		if best := cheapest(w.moves); best.Delta < -1e-11*w.now.cost {
			w.Apply(best)
			queue = w.wakeNear(best.Moved[0], w.wakeNear(best.Moved[1], queue))
		} else if last {
			break
		}
	}
	if w.now.cost == start.Cost {
		return start
	}
	if e.Stopped() { // there is no time to price it anew
		return solver.Plan{Sites: slices.Sorted(slices.Values(w.now.hubs)), Cost: w.now.cost}
	}
	return w.Plan()
}

func cheapest(moves []solver.Move) solver.Move {
	if len(moves) == 0 {
		return solver.Move{}
	}
	return slices.MinFunc(moves, func(a, b solver.Move) int { return cmp.Compare(a.Delta, b.Delta) })
}

// wakeNear queues the three hubs nearest to a node.
func (w *worker) wakeNear(i int32, queue []int32) []int32 {
	hubs := slices.Clone(w.now.hubs)
	w.breeder.ByNearness(hubs, i, w.e)
	for _, k := range hubs[:min(3, len(hubs))] {
		if !slices.Contains(queue, k) {
			queue = append(queue, k)
		}
	}
	return queue
}

func (w *worker) Price(plan solver.Plan) (solver.Plan, error) {
	if err := w.sites.Check(plan.Sites); err != nil {
		return solver.Plan{}, err
	}
	return w.Complete(plan.Sites, nil, &solver.Effort{}), nil
}

func (w *worker) Complete(sites, _ []int32, e *solver.Effort) solver.Plan {
	w.trial.stand(sites, e)
	return solver.Plan{Sites: slices.Clone(sites), Cost: w.trial.cost}
}
