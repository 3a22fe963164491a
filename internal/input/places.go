package input

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver"
)

// Point is a position: x and y, or longitude and latitude in degrees.
type Point = solver.Point

// Places is a table of nodes, sites or customers. A list is nil where the table has no such column.
type Places struct {
	table.Names
	Plane, Globe  []Point
	Figures       map[string][]float64 // the columns of numbers, by their role's key; NaN for a blank
	Barred        []bool               // no candidate
	LacksCapacity bool                 // a benchmark file leaves the capacities to the job
}

// readPlaces reads a table of places with some of the roles cost, capacity, candidate and demand.
func (l *Reader) readPlaces(source table.Source, most int, roles []table.Role, sheetWords ...string) (*Places, error) {
	t, err := l.Open(source, sheetWords...)
	if err != nil {
		return nil, err
	}
	r, err := t.Records(append([]table.Role{table.Name, table.ID, table.Latitude, table.Longitude, table.X, table.Y}, roles...)...)
	if err != nil {
		return nil, err
	}
	if err := completePlaceColumns(r); err != nil {
		return nil, err
	}
	if wanted := slices.ContainsFunc(roles, func(role table.Role) bool { return role.Key == table.Demand.Key }); wanted && r.Column(table.Demand) < 0 {
		return nil, r.Missing(table.Demand)
	}
	p := &Places{Names: table.Names{Origin: t.Name()}, Figures: map[string][]float64{}}
	label := r.Column(table.Name)
	if label < 0 {
		label = r.Column(table.ID)
	}
	p.Numbered = label < 0
	var ids []string
	for row, err := range r.All() {
		if err != nil {
			return nil, err
		}
		name := row.Cell(label)
		if p.Numbered {
			name = strconv.Itoa(len(p.List) + 1)
		}
		switch {
		case name == "":
			return nil, r.ErrorAt(row.Line, label, "the name is missing")
		case len(p.List) == most:
			return nil, r.ErrorAt(row.Line, -1, "there are more places than the limit of %d", most)
		case !p.Add(name):
			return nil, r.ErrorAt(row.Line, -1, "%s is listed twice", spell.Quote(name))
		}
		ids = append(ids, row.Cell(r.Column(table.ID)))
		if err := p.readPosition(r, row); err != nil {
			return nil, err
		}
		if err := p.readFigures(r, row, roles); err != nil {
			return nil, err
		}
	}
	if len(p.List) == 0 {
		return nil, t.Errorf("the table lists no place")
	}
	p.Alias(ids)
	return p, nil
}

// completePlaceColumns takes the first column of words for the names where no header says so, and wants coordinates in pairs.
func completePlaceColumns(r *table.Records) error {
	if words := r.UnusedOfKind(false); r.Column(table.Name) < 0 && r.Column(table.ID) < 0 && len(words) > 0 {
		r.Assign(table.Name, words[0])
	}
	if !r.HasHeader() && r.Column(table.X) < 0 && r.Column(table.Latitude) < 0 && len(r.UnusedOfKind(true)) > 0 {
		return r.Errorf(`the table has no header that tells what its numbers are: add one such as "name,lat,lon", ` +
			`or say which is which, as in columns = { name = "A", lat = "B", lon = "C" }`)
	}
	for _, pair := range [][2]table.Role{{table.X, table.Y}, {table.Y, table.X}, {table.Latitude, table.Longitude}, {table.Longitude, table.Latitude}} {
		if r.Column(pair[0]) >= 0 && r.Column(pair[1]) < 0 {
			return r.Missing(pair[1])
		}
	}
	return nil
}

func (p *Places) readPosition(r *table.Records, row table.Row) (err error) {
	read := func(role table.Role, noun string, limit float64) (x float64) {
		if err == nil {
			x, err = r.Number(row, r.Column(role), noun)
		}
		if math.Abs(x) > limit {
			err = r.ErrorAt(row.Line, r.Column(role), "the %s %v is not between -%v and %v", noun, x, limit, limit)
		}
		return x
	}
	if r.Column(table.X) >= 0 {
		p.Plane = append(p.Plane, Point{X: read(table.X, "x", table.MaxNumber), Y: read(table.Y, "y", table.MaxNumber)})
	}
	if r.Column(table.Latitude) >= 0 {
		p.Globe = append(p.Globe, Point{X: read(table.Longitude, "longitude", 360), Y: read(table.Latitude, "latitude", 90)})
	}
	return err
}

var (
	yes = strings.Fields("1 10 true yes y x ja oui si wahr vrai")
	no  = strings.Fields("0 00 false no n nein non falsch faux")
)

func (p *Places) readFigures(r *table.Records, row table.Row, roles []table.Role) error {
	for _, role := range roles {
		at, x := r.Column(role), math.NaN()
		if at < 0 || !role.Numeric {
			continue
		}
		cell, isDemand := row.Cell(at), role.Key == table.Demand.Key
		unlimited := role.Key == table.Capacity.Key && slices.Contains([]string{"unlimited", "inf", "infinity"}, spell.Key(cell))
		if !table.Blank(cell) && !unlimited || isDemand {
			var err error
			if x, err = r.Amount(row, at, role.Key); err != nil {
				return err
			}
		}
		p.Figures[role.Key] = append(p.Figures[role.Key], x)
	}
	if at := r.Column(table.Candidate); at >= 0 {
		cell := row.Cell(at)
		word := spell.Key(cell)
		if x, ok := table.Plain(cell); ok && x != 0 && x != 1 || !table.Blank(cell) && !slices.Contains(yes, word) && !slices.Contains(no, word) {
			return r.ErrorAt(row.Line, at, "the candidate column says %s: write yes or no", spell.Quote(cell))
		}
		if table.Blank(cell) {
			r.Warnf("a blank in the candidate column counts as no")
		}
		p.Barred = append(p.Barred, !slices.Contains(yes, word))
	}
	return nil
}
