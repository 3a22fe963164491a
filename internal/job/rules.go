package job

import (
	"fmt"
	"math"
	"slices"

	"hubd/internal/spell"
	"hubd/internal/table"
	"hubd/solver"
)

// siteRules joins the section [hubs] or [sites] with the columns of the places' table.
func (l *loader) siteRules() (solver.Sites, error) {
	rules, places := l.sites, l.Sites
	n := len(places.List)
	s := solver.Sites{Names: places.List, Forced: make([]bool, n), Barred: make([]bool, n), Min: rules.least, Max: rules.most}
	copy(s.Barred, places.barred)
	for _, list := range []struct {
		key   string
		names []string
		flags []bool
	}{{"closed", rules.closed, s.Barred}, {"open", rules.open, s.Forced}} {
		for _, name := range list.names {
			k := places.Find(name)
			if k < 0 {
				return s, rules.keys.Errorf(list.key, "is wrong: %w", places.Unknown("place", name))
			}
			if list.flags[k] = true; s.Forced[k] && s.Barred[k] {
				return s, rules.keys.Errorf(list.key, "has %s, which is also closed or no candidate", spell.Quote(name))
			}
		}
	}
	if least := max(s.Min, len(s.Required())); least > solver.MaxOpen && least <= n {
		return s, fmt.Errorf("%s: the job asks for %d %ss, and the limit is %d", l.File, least, l.SiteNoun(), solver.MaxOpen)
	}
	var err error
	if s.Cost, err = l.perPlace(rules.cost, places.cost, table.Cost, 0); err != nil {
		return s, err
	}
	if s.Capacity, err = l.perPlace(rules.capacity, places.capacity, table.Capacity, math.Inf(1)); err != nil {
		return s, err
	}
	warned := false
	for k := range n {
		if math.IsNaN(s.Cost[k]) {
			if s.Cost[k] = 0; !s.Barred[k] {
				origin := places.Origin
				if rules.cost.source.File != "" {
					origin = rules.cost.source.File
				}
				return s, fmt.Errorf("%s: %s has no cost: give it one, or close it", origin, spell.Quote(s.Names[k]))
			}
		}
		if math.IsNaN(s.Capacity[k]) {
			if s.Capacity[k] = math.Inf(1); !s.Barred[k] && !warned {
				l.warnf("a place with no figure for its capacity is unlimited; the first is %s", spell.Quote(s.Names[k]))
				warned = true
			}
		}
	}
	return s, nil
}

// perPlace takes the job's number or table, else the places' own column, else the fallback.
func (l *loader) perPlace(given perPlace, column []float64, role table.Role, fallback float64) ([]float64, error) {
	switch {
	case given.source.File != "":
		t, err := l.open(given.source, role.Key[:3])
		if err != nil {
			return nil, err
		}
		return t.ReadValues(&l.Sites.Names, role)
	case given.given():
		fallback = given.number
	case column != nil:
		return column, nil
	}
	return slices.Repeat([]float64{fallback}, len(l.Sites.List)), nil
}
