package hub

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"hubd/internal/input/table"
	"hubd/internal/kind"
	"hubd/internal/output/result"
	"hubd/internal/output/sheet"
	"hubd/internal/spell"
	"hubd/solver"
	"hubd/solver/hub/network"
)

// routeTable tells the way from each hub to each other. Where via is blank, the traffic goes straight.
func routeTable(r *result.Result) sheet.Table {
	return sheet.Table{Name: "routes", Header: []string{"from", "to", "via"}, Rows: func(yield func([]sheet.Cell) bool) {
		via := map[[2]string]string{}
		for _, route := range r.Routes {
			via[[2]string{route.From, route.To}] = route.Via
		}
		for _, from := range r.Hubs {
			for _, to := range r.Hubs {
				if from.Name != to.Name && !yield([]sheet.Cell{sheet.Text(from.Name), sheet.Text(to.Name), sheet.Text(via[[2]string{from.Name, to.Name}])}) {
					return
				}
			}
		}
	}}
}

// The columns with which an assignment is a whole plan. Their cells hold JSON: a hub's third hub for each destination
// that has one, as in {"Oslo":"Berlin"}, and the nodes to which a node has a direct link, as in ["Lyon"].
var (
	viaRole    = table.Role{Key: "via", Headers: []string{"thirdhubs"}}
	directRole = table.Role{Key: "direct", Headers: []string{"directlinks"}}
)

// withPaths adds those columns to a table that has a row for each node.
func withPaths(assignment sheet.Table, r *result.Result) sheet.Table {
	via, direct := map[string]map[string]string{}, map[string][]string{}
	for _, route := range r.Routes {
		if via[route.From] == nil {
			via[route.From] = map[string]string{}
		}
		via[route.From][route.To] = route.Via
	}
	for _, l := range r.Links {
		if solver.LinkKind(l.Kind) == solver.Direct {
			direct[l.From], direct[l.To] = append(direct[l.From], l.To), append(direct[l.To], l.From)
		}
	}
	header := append(assignment.Header, "third_hubs", "direct_links")
	return sheet.Table{Name: assignment.Name, Header: header, Rows: func(yield func([]sheet.Cell) bool) {
		for row := range assignment.Rows {
			if node := row[0].Text; !yield(append(row, jsonCell(via[node]), jsonCell(direct[node]))) {
				return
			}
		}
	}}
}

func jsonCell[Names map[string]string | []string](names Names) sheet.Cell {
	if len(names) == 0 {
		return sheet.Cell{}
	}
	text, _ := json.Marshal(names) // text cannot fail
	return sheet.Text(string(text))
}

// addPaths reads a node's two cells.
func (b *planBuilder) addPaths(node, viaCell, directCell string) error {
	var via map[string]string
	var direct []string
	if json.Unmarshal([]byte(cmp.Or(viaCell, "{}")), &via) != nil {
		return fmt.Errorf(`the third hubs %s are not written as in {"Oslo":"Berlin"}`, spell.Quote(viaCell))
	}
	if json.Unmarshal([]byte(cmp.Or(directCell, "[]")), &direct) != nil {
		return fmt.Errorf(`the direct links %s are not written as in ["Lyon"]`, spell.Quote(directCell))
	}
	for _, to := range slices.Sorted(maps.Keys(via)) {
		if err := b.addRoute(node, to, via[to]); err != nil {
			return err
		}
	}
	for _, other := range direct {
		if err := b.addDirect(node, other); err != nil {
			return err
		}
	}
	return nil
}

func (b *planBuilder) addRoute(from, to, via string) error {
	hubs, err := b.findAll(from, to, via)
	if err == nil && !b.isStar { // the centre decides a star's routes
		b.routes = append(b.routes, network.Route{From: hubs[0], To: hubs[1], Via: hubs[2]})
	}
	return err
}

func (b *planBuilder) addDirect(from, to string) error {
	ends, err := b.findAll(from, to)
	if err == nil {
		b.direct[network.Pair{A: slices.Min(ends), B: slices.Max(ends)}] = true
	}
	return err
}

func (b *planBuilder) findAll(names ...string) (nodes []int32, err error) {
	for _, name := range names {
		node, err := kind.Find(b.nodes, "place", name)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}
