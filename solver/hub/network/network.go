// Package network is the data of a hub network, its rules, and the audit of a plan with single allocation.
// It knows no search. A plan's genes are each node's hub.
package network

import (
	"fmt"

	"hubd/solver"
	"hubd/solver/figure"
	"hubd/solver/link"
)

// Network is a hub network to design. The matrices are flat, a row for each origin.
type Network struct {
	Hubs     solver.Sites // one entry for each node
	Flow     []float64
	Distance []float64 // 0 on the diagonal

	// Collected makes a hub's load the traffic that starts in its cluster, not all that starts or ends there.
	Collected bool

	CollectRate, DistributeRate, BackboneRate float64
	Access, Backbone                          link.Fleet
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

// Impossible says why no plan with single allocation can exist, or returns "" where that cannot be proved at a glance.
func (p *Network) Impossible() string {
	if cause := p.Hubs.Impossible("hub"); cause != "" {
		return cause
	}
	largest, total := 0.0, 0.0
	for _, k := range p.Hubs.Candidates() {
		largest = max(largest, p.Hubs.Capacity[k])
	}
	sent, received := p.Totals()
	heaviest, most := 0, 0.0
	for i, own := range sent {
		total += own
		if !p.Collected {
			own += received[i] - p.Flow[i*p.Nodes()+i]
		}
		if own > most {
			heaviest, most = i, own
		}
		if p.Hubs.Forced[i] && !link.Fits(own, p.Hubs.Capacity[i]) {
			return fmt.Sprintf("node %s must be a hub, but alone carries %s and holds only %s",
				p.Hubs.Names[i], figure.Text(own), figure.Text(p.Hubs.Capacity[i]))
		}
	}
	if !link.Fits(most, largest) {
		return fmt.Sprintf("node %s alone carries %s, and no hub holds more than %s",
			p.Hubs.Names[heaviest], figure.Text(most), figure.Text(largest))
	}
	if room := p.Hubs.Room(); !link.Fits(total, room) {
		return fmt.Sprintf("the traffic is %s in all, and the hubs that may be open together hold only %s",
			figure.Text(total), figure.Text(room))
	}
	return ""
}
