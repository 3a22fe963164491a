// Package hub is the single-allocation hub model: every node sends and receives all its traffic through one hub.
// A plan's genes are each node's hub.
package hub

import (
	"fmt"

	"hubd/internal/figure"
	"hubd/solver"
	"hubd/solver/link"
)

// Problem is a hub network to design. The matrices are flat, a row for each origin.
type Problem struct {
	Hubs     solver.Sites // one entry for each node
	Flow     []float64
	Distance []float64 // 0 on the diagonal

	// Collected makes a hub's load the traffic that starts in its cluster, not all that starts or ends there.
	Collected bool

	CollectRate, DistributeRate, BackboneRate float64
	Access, Backbone                          link.Fleet
}

// Nodes counts the nodes.
func (p *Problem) Nodes() int { return len(p.Hubs.Names) }

// Totals returns what each node sends and receives, its flow to itself included.
func (p *Problem) Totals() (sent, received []float64) {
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

// Impossible implements solver.Problem.
func (p *Problem) Impossible() string {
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

// Memory implements solver.Problem.
func (p *Problem) Memory(workers int) int64 {
	n, hubs := int64(p.Nodes()), int64(min(p.Hubs.Max, p.Nodes(), solver.MaxOpen))
	return 48*n*n + int64(workers)*8*(2*n*hubs+(rowParts+1)*hubs*hubs)
}
