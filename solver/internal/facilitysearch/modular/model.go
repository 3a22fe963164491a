// Package modular makes and improves plans of a supply network with modules.
package modular

import (
	"context"
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/facility/supply"
	"hubd/solver/internal/siteset"
	"hubd/solver/link"
)

// model holds the tables that every worker reads.
type model struct {
	*supply.Network
	sites      solver.Sites
	m, n       int
	candidates []int32
	total      int64
	capacity   []int64 // in whole units, and at most the total demand
	breeder    siteset.Breeder

	// unit[i*n+j] is the cost of a unit from site i to customer j, with modules paid by the unit as if they ran full.
	// Without modules it is exact; with them the transportation problem gives a lower bound.
	unit    []float64
	dearest float64

	modular      bool
	mixes        *link.Table
	below, above []int32 // for small amounts: the next lower step of the modules' cost, and the top of this one
}

// Memory estimates the bytes that the network, its model and that many workers take.
func Memory(p *supply.Network, workers int) int64 {
	m, n := int64(len(p.Sites.Names)), int64(len(p.Customers))
	open := min(m, int64(p.Sites.Max), solver.MaxOpen)
	return 24*m*n + int64(workers)*(16*open*n+24*open*open+300*n+50*m*open)
}

// New builds the tables of the search.
func New(ctx context.Context, p *supply.Network) (solver.Model, error) {
	m := &model{Network: p, sites: p.Sites.Capped(), m: len(p.Sites.Names), n: len(p.Customers), candidates: p.Sites.Candidates(),
		total: p.TotalDemand(), modular: len(p.Fleet.Modules) > 0, unit: make([]float64, len(p.Distance))}
	m.breeder = siteset.Breeder{Rules: &m.sites, Again: 0.3, Apart: m.apart}
	for _, capacity := range p.Sites.Capacity {
		m.capacity = append(m.capacity, int64(min(math.Floor(capacity), float64(m.total))))
	}
	for at, distance := range p.Distance {
		if m.unit[at] = p.Rate * distance; m.modular {
			module := p.Fleet.Thriftiest(distance)
			m.unit[at] += module.Price(distance) / module.Capacity
		}
		if at%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	m.dearest = slices.Max(m.unit)
	longest := slices.Max(p.Distance)
	if m.mixes = link.NewTable(p.Fleet, float64(slices.Max(p.Demand)), longest); m.modular {
		return m, m.findSteps(ctx, longest/6)
	}
	return m, nil
}

func (m *model) findSteps(ctx context.Context, distance float64) error {
	size := min(slices.Max(m.Demand), 1<<14) + 1
	m.below, m.above = make([]int32, size), make([]int32, size)
	for q := int32(1); q < size && ctx.Err() == nil; q++ {
		if m.below[q] = m.below[q-1]; m.mixes.Cost(float64(q), distance) > m.mixes.Cost(float64(q-1), distance) {
			m.below[q] = q - 1
		}
	}
	m.above[size-1] = size - 1
	for q := size - 2; q >= 0; q-- {
		if m.above[q] = m.above[q+1]; m.below[q+1] == q {
			m.above[q] = q
		}
	}
	return ctx.Err()
}

// apart compares two sites' distances to a sample of the customers, since a job need not have coordinates.
func (m *model) apart(a, b int32) (sum float64) {
	for j := 0; j < m.n; j += 1 + m.n/48 {
		sum += math.Abs(m.Network.Distance[int(a)*m.n+j] - m.Network.Distance[int(b)*m.n+j])
	}
	return sum
}

func (m *model) linkCost(customer, site, amount int32) float64 {
	if amount == 0 {
		return 0
	}
	distance := m.Network.Distance[int(site)*m.n+int(customer)]
	return m.Rate*distance*float64(amount) + m.mixes.Cost(float64(amount), distance)
}

func (m *model) room(sites []int32) (room int64) {
	for _, i := range sites {
		room += m.capacity[i]
	}
	return room
}

func (m *model) Sites() *solver.Sites { return &m.sites }

func (m *model) Clients() int {
	if m.modular {
		return m.n
	}
	return 0
}

func (m *model) Settled() bool { return m.sites.Fixed() && (!m.modular || m.sites.Max == 1) }

func (m *model) Quota() int64 { return 20_000 * int64(min(m.n+m.m, 600)) }

// Distance goes by the sites, and with modules also by the shipments.
func (m *model) Distance(a, b solver.Plan) float64 {
	if !m.modular || len(a.Genes) == 0 {
		return solver.SiteDistance(a, b)
	}
	shared := 0
	for x, y := a.Genes, b.Genes; len(x) > 0 && len(y) > 0; {
		order := slices.Compare(x[:2], y[:2])
		if order == 0 {
			shared += 6
		}
		if order <= 0 {
			x = x[3:]
		}
		if order >= 0 {
			y = y[3:]
		}
	}
	return 1 - float64(shared)/float64(len(a.Genes)+len(b.Genes))
}
