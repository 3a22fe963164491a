package network

import (
	"slices"

	"hubd/solver"
	"hubd/solver/figure"
)

// TransfersRule is broken by a route through a third hub where none is allowed.
const TransfersRule solver.Rule = "transfers"

// thirdHubs returns, for each ordered pair of a plan's hubs, the hub that its traffic passes, or -1. All three are
// numbered by their position, which cluster gives.
func (p *Network) thirdHubs(a *solver.Audit, hubs []int32, cluster []int32, d Decisions) [][]int32 {
	via := make([][]int32, len(hubs))
	for c := range via {
		via[c] = slices.Repeat([]int32{noVia}, len(hubs))
	}
	if p.Centre != nil {
		p.routeOverCentre(a, via, cluster, d)
		return via
	}
	if !p.Transfers && len(d.Routes) > 0 {
		a.Breakf(TransfersRule, "the plan has %s through a third hub, and the job allows no transfers", figure.Count(len(d.Routes), "route"))
	}
	for _, r := range d.Routes {
		via[cluster[r.From]][cluster[r.To]] = cluster[r.Via]
	}
	return via
}

// transfer moves the traffic that passes a third hub onto its two legs, and adds it to that hub's load.
// It returns what each backbone link then carries.
func transfer(a *solver.Audit, hubs []int32, between [][]float64, via [][]int32, load []float64) (carried [][]float64) {
	carried = square(len(hubs))
	for from, row := range between {
		for to, amount := range row {
			third := via[from][to]
			if third == noVia || amount == 0 {
				carried[from][to] += amount
				continue
			}
			carried[from][third] += amount
			carried[third][to] += amount
			load[third] += amount
			a.Routes = append(a.Routes, solver.Route{From: hubs[from], To: hubs[to], Via: hubs[third], Flow: amount})
		}
	}
	return carried
}
