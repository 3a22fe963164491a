package draft

import (
	"slices"

	"hubd/internal/input/table"
)

// use is what a table can be in a job.
type use int

const (
	places use = iota
	customers
	flows
	distances
	costs
	capacities
	plan
	required
	forbidden
	hubFile
	capFile
)

// titles are the words of a title that tell a use. The first that fits counts.
var titles = []struct {
	use   use
	words []string
}{
	{forbidden, []string{"forbid", "never", "exclu"}}, {required, []string{"requir", "must", "mandat"}},
	{distances, table.DistanceWords}, {flows, table.FlowWords}, {capacities, []string{"cap"}}, {costs, []string{"cost"}},
	{customers, table.CustomerWords}, {places, slices.Concat(table.NodeWords, table.SiteWords)}, {plan, table.PlanWords},
}

// useByTitle returns the use that a title tells, among the possible ones if any are given.
func useByTitle(title string, possible ...use) []use {
	for _, t := range titles {
		if (possible == nil || slices.Contains(possible, t.use)) && table.Fits(title, t.words) {
			return []use{t.use}
		}
	}
	return nil
}

func isPlaced(look table.Look) bool {
	return look.Has(table.Latitude) && look.Has(table.Longitude) || look.Has(table.X) && look.Has(table.Y)
}

// usesOf goes by a table's headers, else by its shape and its title. It returns nil where they do not tell.
func usesOf(look table.Look, title string, symmetric func() bool) []use {
	hasEnds := look.Has(table.Origin) && look.Has(table.Destination) || look.HasTwice(table.Latitude)
	switch {
	case look.Rows == 0:
		return nil
	case look.Matrix:
		return usesOfPairs(table.Look{}, title, symmetric)
	case !hasEnds && listsDemands(look, title):
		return []use{customers}
	case !hasEnds && isPlaced(look):
		return []use{places}
	case pairsPlaces(look):
		return append(useByTitle(title, forbidden, required), plan)[:1]
	case hasEnds && useByTitle(title, plan) != nil && !look.Has(table.Distance):
		return []use{plan, flows}
	case hasEnds, look.Words == 2 && look.Numbers == 1 && !describesSites(look):
		return usesOfPairs(look, title, symmetric)
	case describesSites(look) && look.Numbers > 1, look.Numbers == 0 && look.Has(table.Name):
		return []use{places}
	case look.Numbers > 1 && look.Rows > 1:
		return usesOfPairs(look, title, symmetric)
	}
	return usesOfValues(look, title)
}

func describesSites(look table.Look) bool {
	return look.HasUsual(table.Cost) || look.HasUsual(table.Capacity)
}

// listsDemands: "name,lat,lon,tonnes". A volume in a table of depots is something else.
func listsDemands(look table.Look, title string) bool {
	ofSites := describesSites(look) || table.Fits(title, table.SiteWords) && !table.Fits(title, table.CustomerWords)
	named := isPlaced(look) || look.Has(table.Name) || look.Words < 2
	return named && look.Has(table.Demand) && (!ofSites || slices.ContainsFunc(look.Header, isDemand))
}

func isDemand(header string) bool { return table.Fits(header, []string{table.Demand.Key}) }

// pairsPlaces: "city,hub", in names or in numbers.
func pairsPlaces(look table.Look) bool {
	return look.Words == 2 && look.Numbers == 0 || look.Has(table.Hub) && look.Words == 0 && look.Numbers == 2 && !describesSites(look)
}

// usesOfValues is for a table with one column of numbers.
func usesOfValues(look table.Look, title string) []use {
	switch {
	case look.Has(table.Cost):
		return []use{costs, places}
	case look.Has(table.Capacity):
		return []use{capacities, places}
	case look.Rows > 1:
		return useByTitle(title, costs, capacities)
	}
	return nil
}

// usesOfPairs tells flows from distances.
func usesOfPairs(look table.Look, title string, symmetric func() bool) []use {
	byTitle := useByTitle(title, distances, flows)
	switch {
	case look.Has(table.Flow) && look.Has(table.Distance) && look.Numbers > 1:
		return []use{flows, distances}
	case look.Has(table.Distance) && !look.Has(table.Flow):
		return []use{distances}
	case byTitle != nil:
		return byTitle
	case !look.Has(table.Flow) && symmetric():
		return []use{distances}
	}
	return []use{flows}
}
