// Package network is the data of a hub network, its rules, and the audit of a plan with single allocation.
// It knows no search. Decisions describes a plan's genes.
package network

import (
	"slices"

	"hubd/solver"
	"hubd/solver/link"
)

// Network is a hub network to design. The matrices are flat, a row for each origin.
type Network struct {
	Hubs     solver.Sites // one entry for each node
	Flow     []float64
	Distance []float64 // 0 on the diagonal

	// Collected makes a hub's load the traffic that starts in its cluster, not all that starts or ends there.
	// Delivered makes it the traffic that ends there. At most one of the two is set.
	Collected, Delivered bool

	CollectRate, DistributeRate, BackboneRate float64
	Access, Backbone                          link.Fleet

	// Geometry is nil unless the distances come from it.
	Geometry *solver.Geometry

	// A planner's rules. The zero value of each is no rule.
	Lanes                      solver.Lanes
	Service                    solver.Service
	AccessSpeed, BackboneSpeed float64   // 0 stands for 1
	Dwell                      []float64 // the time that a trip spends at each hub

	Transfers bool    // traffic between two hubs may pass a third
	Centre    *int32  // it must pass this one, which must be a hub
	Direct    *Direct // nil unless two nodes may have a link of their own
}

// Nodes counts the nodes.
func (p *Network) Nodes() int { return len(p.Hubs.Names) }

// Totals returns what each node sends and receives, its flow to itself included.
func (p *Network) Totals() (sent, received []float64) {
	n := p.Nodes()
	sent, received = make([]float64, n), make([]float64, n)
	for i := range n {
		for j, amount := range p.Flow[i*n : (i+1)*n] {
			sent[i] += amount
			received[j] += amount
		}
	}
	return sent, received
}

// Leg is the distance from one node to another.
func (p *Network) Leg(from, to int32) float64 { return p.Distance[int(from)*p.Nodes()+int(to)] }

// Length is a link's own distance: the mean of its two directions.
func (p *Network) Length(a, b int32) float64 { return (p.Leg(a, b) + p.Leg(b, a)) / 2 }

// Allows reports whether a node may use a hub, which may be itself.
func (p *Network) Allows(node, hub int32) bool {
	return p.Lanes.Broken(solver.Lane{Site: hub, Client: node}, p.Length(node, hub)) == ""
}

// Implied returns a shallow copy whose Hubs also say what the other rules imply under single allocation: a required hub
// and the centre must be open, and a node that may not serve itself must not be. Searches and bounds take this copy.
func (p *Network) Implied() *Network {
	q := *p
	q.Hubs = p.Lanes.Forcing(p.Hubs)
	if p.Centre != nil {
		q.Hubs.Forced[*p.Centre] = true
	}
	q.Hubs.Barred = slices.Clone(p.Hubs.Barred)
	for k := range int32(p.Nodes()) {
		q.Hubs.Barred[k] = q.Hubs.Barred[k] || !p.Allows(k, k)
	}
	return &q
}
