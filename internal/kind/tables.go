package kind

import (
	"maps"
	"slices"

	"hubd/internal/output/result"
	"hubd/internal/output/sheet"
)

// SiteTable lists a result's open sites.
func SiteTable(r *result.Result, nouns Nouns) sheet.Table {
	header := []string{nouns.Site, "load", "capacity", "cost"}
	if r.Open()[0].Size != "" {
		header = append(header, "size")
	}
	return sheet.Table{Name: nouns.Site + "s", Header: header, Rows: func(yield func([]sheet.Cell) bool) {
		for _, site := range r.Open() {
			row := []sheet.Cell{sheet.Text(site.Name), sheet.Number(site.Load), sheet.Optional(site.Capacity), sheet.Number(site.Cost), sheet.Text(site.Size)}
			if !yield(row[:len(header)]) {
				return
			}
		}
	}}
}

// AmountTable lists the places that have an amount, such as that which is late, in the order of the places.
func AmountTable(name, noun string, places []string, amounts map[string]float64) sheet.Table {
	return sheet.Table{Name: name, Header: []string{noun, name}, Rows: func(yield func([]sheet.Cell) bool) {
		for _, place := range places {
			if amount, has := amounts[place]; has && !yield([]sheet.Cell{sheet.Text(place), sheet.Number(amount)}) {
				return
			}
		}
	}}
}

// HubTable lists each node with each hub that serves it, in the form that a job's start takes.
func HubTable(r *result.Result, nodes []string) sheet.Table {
	return sheet.Table{Name: "assignment", Header: []string{"node", "hub"}, Rows: func(yield func([]sheet.Cell) bool) {
		servers := r.Servers()
		for _, node := range nodes {
			for _, hub := range servers[node] {
				if !yield([]sheet.Cell{sheet.Text(node), sheet.Text(hub)}) {
					return
				}
			}
		}
	}}
}

// LinkTable lists a result's links, with a column for each module type in use.
func LinkTable(r *result.Result) sheet.Table {
	used := map[string]int{}
	for _, l := range r.Links {
		maps.Copy(used, l.Modules)
	}
	modules := slices.Sorted(maps.Keys(used))
	header := []string{"kind", "from", "to", "flow", "return_flow", "distance", "capacity", "cost"}
	for _, name := range modules {
		header = append(header, "modules: "+name)
	}
	return sheet.Table{Name: "links", Header: header, Rows: func(yield func([]sheet.Cell) bool) {
		var row []sheet.Cell
		for _, l := range r.Links {
			row = append(row[:0], sheet.Text(l.Kind), sheet.Text(l.From), sheet.Text(l.To), sheet.Number(l.Flow), sheet.Number(l.ReturnFlow),
				sheet.Number(l.Distance), sheet.Optional(l.Capacity), sheet.Number(l.Cost))
			for _, name := range modules {
				row = append(row, sheet.Number(float64(l.Modules[name])))
			}
			if !yield(row) {
				return
			}
		}
	}}
}
