package input

import (
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
)

// Network is the section [network], which names the data. A source without a File is not given.
type Network struct {
	sources
	keys                     *strict.Table
	flowScale, distanceScale float64
}

// sources is the part of a Network that decides what is read.
type sources struct {
	file, nodes, flows, distances, sites, customers table.Source
	layout                                          string
}

// ParseNodes reads the section for nodes that exchange traffic.
func ParseNodes(top *strict.Table) Network {
	n := parseNetwork(top, "ap", "matrices")
	n.nodes, n.flows = ParseSource(n.keys, "nodes"), ParseSource(n.keys, "flows")
	n.requireFileOr([]string{"flows"}, "nodes", "distances")
	return n
}

// ParseSupply reads the section for sites that serve customers.
func ParseSupply(top *strict.Table) Network {
	n := parseNetwork(top, "cap")
	n.sites, n.customers = ParseSource(n.keys, "sites"), ParseSource(n.keys, "customers")
	n.requireFileOr([]string{"sites", "customers"}, "distances")
	return n
}

func parseNetwork(top *strict.Table, layouts ...string) Network {
	n := Network{keys: top.Section("network"), flowScale: 1, distanceScale: 1}
	n.file, n.distances = ParseSource(n.keys, "file"), ParseSource(n.keys, "distances")
	n.keys.Choice("layout", &n.layout, layouts...)
	n.keys.Positive("distance_scale", &n.distanceScale)
	n.keys.Positive("flow_scale", &n.flowScale)
	return n
}

func (n Network) requireFileOr(required []string, optional ...string) {
	if !n.keys.Has("file") {
		if n.keys.Require(required...); n.keys.Has("layout") {
			n.keys.Failf("layout", "is for a benchmark file, and the job names none")
		}
		return
	}
	for _, key := range append(required, optional...) {
		if n.keys.Has(key) {
			n.keys.Failf(key, "cannot stand beside network.file, which holds all the data")
		}
	}
}
