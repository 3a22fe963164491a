package input

import (
	"fmt"
	"math"
	"slices"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

// standInFactor times the longest known distance stands for a missing one, so that a plan which uses it has a price.
const standInFactor = 2

// settleMissing refuses the pairs that have no distance, or marks them where the job forbids their links.
// The strangers are the table's places that the network lacks.
func (l *Reader) settleMissing(t *table.Table, strangers []string) error {
	n := len(l.Clients.List)
	first := slices.IndexFunc(l.Distance, math.IsNaN)
	if first < 0 {
		return nil
	}
	if !l.network.distances.MissingForbidden {
		return l.noDistance(t, l.Sites.List[first/n], l.Clients.List[first%n], strangers)
	}
	unlinked := l.unlinkedPlaces()
	for _, name := range unlinked {
		if hint := misspeltAs(strangers, name); hint != "" {
			return t.Errorf("%s has no distance to any place%s", spell.Quote(name), hint)
		}
	}
	if len(unlinked) > 0 {
		l.Warnf("%s has no distance at all for %s", t.Name(), spell.QuoteAll(unlinked))
	}
	l.markMissing(t)
	return nil
}

// noDistance looks for the cause: a slip in the table, a place that only another table has, or else just this pair.
func (l *Reader) noDistance(t *table.Table, from, to string, strangers []string) error {
	cause := misspeltAs(strangers, from, to)
	unlinked := l.unlinkedPlaces()
	if len(unlinked) > 0 {
		origin := l.Clients.Origin
		if l.Clients.Find(unlinked[0]) < 0 {
			origin = l.Sites.Origin
		}
		cause += fmt.Sprintf("; %s comes from %s, and has no distance at all", spell.Quote(unlinked[0]), origin)
	}
	switch {
	case len(unlinked) > 0 && len(strangers) > 0:
		cause += ". The two must use the same names, and only this table has " + spell.QuoteAll(strangers)
	case l.network.distances.File != "":
		cause += ": add it, or " + t.MissingCure()
	}
	return t.Errorf("there is no distance between %s and %s%s", spell.Quote(from), spell.Quote(to), cause)
}

func (l *Reader) markMissing(t *table.Table) {
	longest, count := 0.0, 0
	for _, d := range l.Distance {
		if d > longest {
			longest = d
		}
	}
	for row := range slices.Chunk(l.Distance, len(l.Clients.List)) {
		missing := make([]bool, len(row))
		for j, d := range row {
			if math.IsNaN(d) {
				missing[j], row[j] = true, standInFactor*longest
				count++
			}
		}
		l.Missing = append(l.Missing, missing)
	}
	if l.SitesAreClients() {
		count /= 2
	}
	l.Facts = append(l.Facts, fmt.Sprintf("%s: no distance, and so no link, for %s", t.Name(), figure.Count(count, "pair")))
}

// unlinkedPlaces lists the places that have no distance to any other.
func (l *Reader) unlinkedPlaces() (names []string) {
	n := len(l.Clients.List)
	sites, clients := make([]bool, len(l.Sites.List)), make([]bool, n)
	for at, d := range l.Distance {
		if i, j := at/n, at%n; !math.IsNaN(d) && (i != j || !l.SitesAreClients()) {
			sites[i], clients[j] = true, true
		}
	}
	for i, linked := range sites {
		if !linked && !l.SitesAreClients() {
			names = append(names, l.Sites.List[i])
		}
	}
	for j, linked := range clients {
		if !linked {
			names = append(names, l.Clients.List[j])
		}
	}
	return names
}

// misspeltAs returns a hint where a stranger is probably one of the names, and else "".
func misspeltAs(strangers []string, names ...string) (hint string) {
	for _, name := range names {
		if _, isNumber := table.Plain(name); isNumber {
			continue // any number is near some other
		}
		nearest, edits := spell.Nearest(name, strangers)
		likely := edits <= 2 || len(strangers) == 1 && len(names) > 1 && hint == ""
		if known, _ := spell.Nearest(nearest, names); nearest != "" && likely && known == name {
			hint = fmt.Sprintf("; the table has the unknown place %s (did you mean %s?)", spell.Quote(nearest), spell.Quote(name))
		}
	}
	return hint
}
