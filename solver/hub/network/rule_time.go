package network

import (
	"fmt"
	"math"
	"slices"

	"hubd/solver"
)

// A trip's time is AccessTime(origin, k) + HubTime(k, via, l) + AccessTime(l, destination).

// AccessTime is the time of an access leg, in its direction.
func (p *Network) AccessTime(from, to int32) float64 {
	return solver.Time(p.Leg(from, to), p.AccessSpeed)
}

// BackboneTime is the time of a backbone leg, in its direction.
func (p *Network) BackboneTime(from, to int32) float64 {
	return solver.Time(p.Leg(from, to), p.BackboneSpeed)
}

// DwellTime is the time that a trip spends at a hub.
func (p *Network) DwellTime(hub int32) float64 {
	if p.Dwell == nil {
		return 0
	}
	return p.Dwell[hub]
}

// HubTime is the time from the arrival at a trip's first hub to the departure from its last. Via is a third hub, or -1.
func (p *Network) HubTime(first, via, last int32) float64 {
	switch {
	case first == last:
		return p.DwellTime(first)
	case via == noVia:
		return p.DwellTime(first) + p.BackboneTime(first, last) + p.DwellTime(last)
	}
	return p.DwellTime(first) + p.BackboneTime(first, via) + p.DwellTime(via) + p.BackboneTime(via, last) + p.DwellTime(last)
}

// mostTimed is the most nodes for which impossibleTime tries every pair of hubs, which takes their cube.
const mostTimed = 300

// impossibleTime finds the traffic that is late even if every candidate is a hub and each trip has the choice of them.
func (p *Network) impossibleTime() string {
	n := p.Nodes()
	if p.Service.MaxTime == 0 || p.Service.LateShare >= 1 || n > mostTimed {
		return ""
	}
	trips := p.Service.NewTrips(n)
	var slowest Pair
	candidates := p.Hubs.Candidates()
	allowed := make([][]int32, n)
	for i := range int32(n) {
		allowed[i] = slices.DeleteFunc(slices.Clone(candidates), func(k int32) bool { return !p.Allows(i, k) })
	}
	for i := range int32(n) {
		leaves := p.earliestDepartures(i, allowed[i], candidates)
		for j := range int32(n) {
			amount, time := p.Flow[int(i)*n+int(j)], math.MaxFloat64
			if amount == 0 {
				continue
			}
			if p.Direct != nil && i != j {
				time = p.DirectTime(i, j)
			}
			for _, l := range allowed[j] {
				time = min(time, leaves[l]+p.AccessTime(l, j))
			}
			if time > trips.Longest {
				slowest = Pair{i, j}
			}
			trips.Add(i, amount, time)
		}
	}
	return p.Service.Impossible(&trips, fmt.Sprintf("from %s to %s", p.Hubs.Names[slowest.A], p.Hubs.Names[slowest.B]))
}

// earliestDepartures returns the least time at which a trip from an origin can leave each candidate as its last hub.
func (p *Network) earliestDepartures(origin int32, firsts, candidates []int32) []float64 {
	leaves := slices.Repeat([]float64{math.Inf(1)}, p.Nodes())
	for _, k := range firsts {
		leaves[k] = p.AccessTime(origin, k) + p.DwellTime(k)
	}
	legs := 1
	if p.Transfers || p.Centre != nil {
		legs = 2
	}
	for range legs {
		before := slices.Clone(leaves)
		for _, k := range candidates {
			for _, l := range candidates {
				leaves[l] = min(leaves[l], before[k]+p.BackboneTime(k, l)+p.DwellTime(l))
			}
		}
	}
	return leaves
}
