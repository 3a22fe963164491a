// Package hub is the model "hub": its keys, loading, plans and MILP. With multiple allocation it hands the loaded
// network to package multi.
package hub

import (
	"cmp"
	"fmt"

	"hubd/internal/input"
	"hubd/internal/kind"
	"hubd/internal/kind/multi"
	"hubd/internal/output/lp"
	"hubd/internal/output/result"
	"hubd/internal/output/sheet"
	"hubd/solver"
	"hubd/solver/hub"
	"hubd/solver/hub/network"
)

// Kind describes the model.
var Kind = kind.Kind{
	Name: "hub", Parse: parse,
	Sections: []string{"hubs", "access", "backbone", "direct"},
	Tables:   []string{"hubs", "assignment", "links", "routes"},
}

// instance is a loaded job with single allocation.
type instance struct {
	net   *network.Network
	nodes *input.Places
}

func (in instance) Problem() solver.Problem { return (*hub.Problem)(in.net) }

func (in instance) Sites() *solver.Sites { return &in.net.Hubs }

// Encoding holds the centre, since a star's routes are not in its genes.
func (in instance) Encoding() string { return fmt.Sprint(*cmp.Or(in.net.Centre, new(int32(-1)))) }

func (in instance) WriteMILP(w *lp.Writer) error { return WriteMILP(w, in.net) }

func (in instance) Tables(r *result.Result) []sheet.Table {
	tables := []sheet.Table{kind.SiteTable(r, multi.Nouns), kind.HubTable(r, in.nodes.List), kind.LinkTable(r)}
	if in.net.Transfers || in.net.Direct != nil {
		tables[1] = withPaths(tables[1], r)
	}
	if in.net.Transfers || in.net.Centre != nil {
		tables = append(tables, routeTable(r))
	}
	return tables
}
