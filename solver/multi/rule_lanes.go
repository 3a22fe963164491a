package multi

import (
	"fmt"
	"slices"

	"hubd/solver"
	"hubd/solver/hub/network"
)

// The rules on lanes hold for each leg that carries traffic. A node with a required hub sends and receives through that
// hub alone, and the hub is open even if the node has no traffic.

func (a *auditor) auditRequiredHubs() {
	names := a.net.Hubs.Names
	for node, hub := range a.net.Lanes.Required {
		if _, open := slices.BinarySearch(a.hubs, hub); hub >= 0 && !open {
			a.Breakf(solver.RequiredRule, "%s must be served from %s, which is no hub", names[node], names[hub])
		}
	}
}

func (a *auditor) auditLane(node, hub int32) {
	a.net.Lanes.Audit(&a.Audit, solver.Lane{Site: hub, Client: node}, a.net.Length(node, hub), a.net.Hubs.Names, a.net.Hubs.Names)
}

func (a *auditor) auditBackboneLane(from, to int32) {
	if !a.net.Lanes.Linkable(from, to) {
		a.Breakf(solver.MissingRule, "%s and %s have a backbone link, and no distance", a.net.Hubs.Names[from], a.net.Hubs.Names[to])
	}
}

// impossibleLanes finds a required hub that may not open, or a node that needs a hub and can have none.
func impossibleLanes(net *network.Network) string {
	for node := int32(0); int(node) < net.Nodes() && net.Lanes.Any(); node++ {
		name := net.Hubs.Names[node]
		if hub := net.Lanes.RequiredSite(node); hub >= 0 && net.Hubs.Barred[hub] {
			return fmt.Sprintf("%s must be served from %s, which may not be a hub", name, net.Hubs.Names[hub])
		}
		if !needsHub(net, node) {
			continue
		}
		if cause := net.Lanes.Unreachable(&net.Hubs, node, name, "hub", func(hub int32) float64 { return net.Length(node, hub) }); cause != "" {
			return cause
		}
	}
	return ""
}
