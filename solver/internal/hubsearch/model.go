// Package hubsearch makes and improves plans of a hub network with single allocation.
package hubsearch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/hub/network"
	"hubd/solver/link"
)

// neighbours is the length of a node's list of nearest hub candidates.
const neighbours = 48

// Exchange is the traffic between two nodes, seen from the first.
type Exchange struct{ Out, In float64 }

// model holds the tables that every worker reads.
type model struct {
	*network.Network
	sites      solver.Sites // Network.Hubs, with Max held to what the search can open
	n          int
	candidates []int32

	// flow[i*n+j] is rounded to a grid of 2^-50 of the total, on which every sum is exact: loads never drift, and a
	// state depends only on its plan, not on the moves that led there. The diagonal is 0.
	flow []Exchange
	grid float64

	total, meanWeight float64
	weight            []float64 // the load that a node puts on its hub when alone; 0 for nobody
	temper            []float64 // scales a node's temperature: light nodes only fill the gaps that heavy ones leave
	heaviestFirst     []int32
	shared            float64   // 1 where traffic inside a cluster counts once and not twice, else 0
	room              []float64 // capacity with its slack
	limited           bool      // some capacity could bind

	access  []float64 // access[k*n+i] is the cost of node i's link to hub k
	nearest [][]int32 // the hub candidates nearest to each node

	// For weighing all hubs at once: access transposed, and the distances.
	offers, spans []float32

	// The backbone's modules: none, one type (perModule > 0, which has a vector kernel), or a mix.
	modular   bool
	perModule float64
	mixes     *link.Table

	// A linear stand-in for the backbone's price, per unit of flow, to tell hopeful moves from hopeless ones.
	haulRate, handlingRate float64
	typical                link.Module
}

// Memory estimates the bytes that the network, its model and that many workers take.
func Memory(p *network.Network, workers int) int64 {
	n, hubs := int64(p.Nodes()), int64(min(p.Hubs.Max, p.Nodes(), solver.MaxOpen))
	return 48*n*n + int64(workers)*8*(2*n*hubs+(rowParts+1)*hubs*hubs)
}

// New builds the tables of the search.
func New(ctx context.Context, p *network.Network) (solver.Model, error) {
	n := p.Nodes()
	m := &model{Network: p, sites: p.Hubs.Capped(), n: n, candidates: p.Hubs.Candidates()}
	sent, received := p.Totals()
	for _, amount := range sent {
		m.total += amount
	}
	if !p.Collected {
		m.shared = 1
	}
	m.room = make([]float64, n)
	for k, capacity := range p.Hubs.Capacity {
		m.room[k] = capacity / (1 - link.Slack)
		m.limited = m.limited || !p.Hubs.Barred[k] && capacity < m.total
	}
	longest := slices.Max(p.Distance)
	m.priceBackbone(longest)
	if err := m.roundFlows(ctx); err != nil {
		return nil, err
	}
	if err := m.priceAccess(ctx, sent, received, longest); err != nil {
		return nil, err
	}
	return m, m.findNeighbours(ctx)
}

// round puts an amount of traffic on the grid. One above 0 stays so.
func (m *model) round(amount float64) float64 {
	big := m.grid * (1 << 52) // adding it pushes the bits below the grid out
	if rounded := (amount + big) - big; rounded > 0 || amount == 0 {
		return rounded
	}
	return m.grid
}

func (m *model) roundFlows(ctx context.Context) error {
	_, exponent := math.Frexp(m.total)
	m.grid = math.Ldexp(1, max(exponent-50, -1000))
	n := m.n
	m.flow, m.weight = make([]Exchange, n*n), make([]float64, n+1)
	for i := range n {
		if err := ctx.Err(); err != nil {
			return err
		}
		m.weight[i] += m.round(m.Flow[i*n+i])
		for j := range n {
			if j != i {
				f := Exchange{m.round(m.Flow[i*n+j]), m.round(m.Flow[j*n+i])}
				m.flow[i*n+j] = f
				m.weight[i] += f.Out + m.shared*f.In
			}
		}
		m.heaviestFirst = append(m.heaviestFirst, int32(i))
	}
	m.meanWeight = m.total*(1+m.shared)/float64(n) + 1e-300
	for _, weight := range m.weight[:n] {
		share := weight / m.meanWeight
		m.temper = append(m.temper, min(share*math.Sqrt(math.Sqrt(share)), 1.3))
	}
	slices.SortStableFunc(m.heaviestFirst, func(i, j int32) int { return cmp.Compare(m.weight[j], m.weight[i]) })
	return nil
}

func (m *model) priceAccess(ctx context.Context, sent, received []float64, longest float64) error {
	n := m.n
	modules := link.NewTable(m.Access, max(slices.Max(sent), slices.Max(received)), longest)
	m.access, m.offers = make([]float64, n*n), make([]float32, n*n)
	m.spans = make([]float32, n*n)
	for at, d := range m.Network.Distance {
		m.spans[at] = float32(d)
	}
	for _, hub := range m.candidates {
		k := int(hub)
		for i := range n {
			if i%16 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if i != k {
				there, back := m.Network.Distance[i*n+k], m.Network.Distance[k*n+i]
				m.access[k*n+i] = m.CollectRate*sent[i]*there + m.DistributeRate*received[i]*back +
					modules.Cost(max(sent[i], received[i]), (there+back)/2)
				m.offers[i*n+k] = float32(m.access[k*n+i])
			}
		}
	}
	return nil
}

func (m *model) priceBackbone(longest float64) {
	m.haulRate = m.BackboneRate
	if m.modular = len(m.Backbone.Modules) > 0; !m.modular {
		return
	}
	m.mixes = link.NewTable(m.Backbone, m.total, longest)
	if len(m.Backbone.Modules) == 1 {
		m.perModule = (1 - link.Slack) / m.Backbone.Modules[0].Capacity
	}
	// A module carries both directions, so each direction pays half.
	m.typical = m.Backbone.Thriftiest(longest / 3)
	m.haulRate += m.typical.CostPerDistance / m.typical.Capacity / 2
	m.handlingRate = m.typical.Cost / m.typical.Capacity / 2
}

func (m *model) findNeighbours(ctx context.Context) error {
	m.nearest = make([][]int32, m.n)
	for i := range m.nearest {
		if err := ctx.Err(); err != nil {
			return err
		}
		row := m.Network.Distance[i*m.n : (i+1)*m.n]
		list := make([]int32, 0, neighbours+1)
		for _, k := range m.candidates {
			if int(k) == i || len(list) == neighbours && row[k] >= row[list[neighbours-1]] {
				continue
			}
			at, _ := slices.BinarySearchFunc(list, row[k], func(l int32, d float64) int { return cmp.Compare(row[l], d) })
			list = slices.Insert(list, at, k)
			list = list[:min(len(list), neighbours)]
		}
		m.nearest[i] = list
	}
	return nil
}

func (m *model) Sites() *solver.Sites { return &m.sites }

func (m *model) Clients() int { return m.n }

func (m *model) Settled() bool {
	return m.sites.Min == m.n || len(m.sites.Required()) == m.n || m.sites.Max == 1 && m.sites.Fixed()
}

func (m *model) Quota() int64 { return int64(min(m.n, 600)) * 20_000 }

// Distance is the share of the traffic that has another hub.
func (m *model) Distance(a, b solver.Plan) float64 {
	differ, all := 0.0, 1e-300
	for i, k := range a.Genes {
		if all += m.weight[i]; b.Genes[i] != k {
			differ += m.weight[i]
		}
	}
	return differ / all
}

func (m *model) distance(from, to int32) float64 { return m.Network.Distance[int(from)*m.n+int(to)] }

func (m *model) accessCost(node, hub int32) float64 { return m.access[int(hub)*m.n+int(node)] }
