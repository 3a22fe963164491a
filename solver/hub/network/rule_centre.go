package network

import "hubd/solver"

// CentreRule is broken where the centre of a star is no hub.
const CentreRule solver.Rule = "centre"

// routeOverCentre sends the traffic between any two other hubs through the centre.
func (p *Network) routeOverCentre(a *solver.Audit, via [][]int32, cluster []int32, d Decisions) {
	centre := *p.Centre
	if d.HubOf[centre] != centre {
		a.Breakf(CentreRule, "%s is the centre, and is no hub", p.Hubs.Names[centre])
		return
	}
	middle := cluster[centre]
	for from, row := range via {
		for to := range row {
			if from != to && int32(from) != middle && int32(to) != middle {
				row[to] = middle
			}
		}
	}
}
