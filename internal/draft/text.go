package draft

import (
	"fmt"
	"slices"
	"strings"

	"hubd/internal/input/table"
	"hubd/internal/spell"
)

const heading = `# Drafted by hubd init. Each line marked FILL IN is for a figure that the tables do not hold:
# remove its "#", and put yours in place of the example. Keep all figures to one period, such as a night.
`

const hubTariffs = `# collect_rate = 1       # FILL IN, or give vehicles: the cost for each unit and distance, to the hub
# distribute_rate = 1    # FILL IN: the same, from the hub
# modules = [{ name = "van", capacity = 600, cost = 60, cost_per_distance = 0.5 }]   # FILL IN, or give rates

[backbone]  # between hubs
# rate = 0.75            # FILL IN, or give vehicles
# modules = [{ name = "trailer", capacity = 5000, cost = 200, cost_per_distance = 1.7 }]   # FILL IN, or give a rate
`

const facilityTariff = `# rate = 0.01            # FILL IN, or give vehicles: the cost for each unit and distance
# modules = [{ name = "truck", capacity = 33, cost = 180, cost_per_distance = 1.5 }]   # FILL IN, or give a rate
`

// writer writes the job of a choice.
type writer struct {
	choice
	strings.Builder
}

func (c choice) text() string {
	w := &writer{choice: c}
	w.WriteString(heading)
	if c.fault != nil {
		w.comment("MEND FIRST: " + c.fault.Error())
	}
	fmt.Fprintf(w, "model = %q\n\n[network]\n", c.model)
	w.network()
	fmt.Fprintf(w, "\n[%s]\n", siteSection[c.model])
	w.figure(costs, table.Cost, "# cost = 1000            # FILL IN: what it costs to keep one open")
	w.figure(capacities, table.Capacity, "# capacity = 50000       # FILL IN, if one has a limit")
	w.WriteString("# count = 3              # only if their number is fixed\n")
	if c.model == hub {
		w.WriteString("\n[access]  # between a node and its hub\n")
		w.lanes(hubTariffs)
	} else {
		w.WriteString("\n[links]  # from a site to a customer\n")
		w.lanes(facilityTariff)
	}
	w.WriteString("\n[search]\n")
	w.key("start", plan, `# start = "today.csv"    # the network of today, for the saving against it`)
	w.leftovers()
	return w.String()
}

// comment keeps a user's text on its line.
func (w *writer) comment(text string) {
	w.WriteString("# " + spell.Printable(strings.ToValidUTF8(text, "?")) + "\n")
}

// key names the tables of a use, or else writes the line for having none.
func (w *writer) key(key string, u use, otherwise string) {
	var sources []string
	for _, f := range w.tables[u] {
		sources = append(sources, f.source.TOML())
	}
	switch {
	case len(sources) > 1:
		fmt.Fprintf(w, "%s = [\n  %s,\n]\n", key, strings.Join(sources, ",\n  "))
	case len(sources) == 1:
		fmt.Fprintf(w, "%s = %s\n", key, sources[0])
	case otherwise != "":
		w.WriteString(otherwise + "\n")
	}
}

func (w *writer) network() {
	const measured = `# distances = "roads.csv"  # without it they come from the coordinates`
	switch {
	case w.tables[hubFile] != nil, w.tables[capFile] != nil:
		w.key("file", hubFile, "")
		w.key("file", capFile, "")
	case w.model == hub:
		w.key("nodes", places, `# nodes = "places.csv"   # for coordinates, and each hub's cost and capacity`)
		w.key("flows", flows, `# flows = "flows.csv"    # FILL IN: rows of origin, destination and amount, or a matrix`)
		w.key("distances", distances, measured)
	default:
		w.key("sites", places, "")
		w.key("customers", customers, "")
		w.key("distances", distances, measured)
	}
}

// figure asks for the sites' cost or capacity only where no table has it.
func (w *writer) figure(u use, role table.Role, ask string) {
	if slices.ContainsFunc(w.tables[places], func(f *finding) bool { return f.look.HasUsual(role) }) {
		ask = "# The " + role.Key + " comes from the table of places."
	}
	w.key(role.Key, u, ask)
}

func (w *writer) lanes(tariff string) {
	w.key("required", required, "")
	w.key("forbidden", forbidden, "")
	w.WriteString(tariff)
}

func (w *writer) leftovers() {
	first := true
	for i := range w.found {
		f := &w.found[i]
		if w.isUsed(f) {
			continue
		}
		if first {
			w.WriteString("\n# Also in the folder, and not used:\n")
		}
		first = false
		if f.fault != nil {
			w.comment("  " + f.fault.Error())
		} else {
			w.comment("  " + f.source.TOML())
		}
	}
}
