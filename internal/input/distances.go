package input

import (
	"fmt"
	"math"
	"slices"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver"
)

// mostMeasured is the most pairs of a site and a customer whose distances are kept. Beyond it Data has only the Geometry.
const mostMeasured = 1 << 22

// measure takes the distances from the coordinates, scaled.
func (l *Reader) measure() error {
	g, how := &solver.Geometry{Sites: l.Sites.Plane, Clients: l.Clients.Plane, Scale: l.network.distanceScale}, "straight lines between x and y"
	if g.Sites == nil || g.Clients == nil {
		g.Sites, g.Clients, g.Globe, how = l.Sites.Globe, l.Clients.Globe, true, "great circles, in km"
	} else if l.Sites.Globe != nil {
		l.Warnf("the places have both x, y and lat, lon; the distances come from x and y")
	}
	if g.Sites == nil || g.Clients == nil {
		return l.network.keys.Errorf("distances", "is missing, and there are no coordinates of one kind (x and y, or lat and lon) to measure by")
	}
	l.Facts, l.Geometry = append(l.Facts, "distances: "+how), g
	m, n := len(g.Sites), len(g.Clients)
	if !l.SitesAreClients() && m*n > mostMeasured {
		return nil
	}
	l.Distance = make([]float64, 0, m*n)
	for i, a := range g.Sites {
		for j, b := range g.Clients {
			if l.SitesAreClients() && j < i {
				l.Distance = append(l.Distance, l.Distance[j*n+i])
			} else {
				l.Distance = append(l.Distance, g.Between(a, b))
			}
		}
		if err := l.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

var distanceSheets = []string{"dist", "km", "road", "mile"}

// readNodeDistances takes a missing distance from the way back.
func (l *Reader) readNodeDistances(t *table.Table, shared bool) error {
	names := &l.Sites.Names
	d, strangers, err := t.ReadPairs(table.Pairs{From: names, To: names, Value: table.Distance, Admit: l.limits.admitNodes, Shared: shared})
	if err != nil {
		return err
	}
	n := len(names.List)
	for i := range n {
		for j := range i {
			there, back := &d[i*n+j], &d[j*n+i]
			if math.IsNaN(*there) {
				*there = *back
			} else if math.IsNaN(*back) {
				*back = *there
			}
			if math.IsNaN(*there) {
				return noDistance(t, names.List[j], names.List[i], strangers)
			}
		}
	}
	l.Distance = d
	return l.mirrorZeroHalf(t)
}

// mirrorZeroHalf completes half a matrix whose other half is all zeros, which would else make one direction free.
func (l *Reader) mirrorZeroHalf(t *table.Table) error {
	n, above, below := len(l.Sites.List), 0.0, 0.0
	for i := range n {
		for j := range i {
			above, below = above+l.Distance[j*n+i], below+l.Distance[i*n+j]
		}
	}
	if n > 2 && (above == 0) != (below == 0) {
		t.Warnf("one half of the distances is all 0, so it is taken from the other half")
		for i := range n {
			for j := range i {
				d := l.Distance[j*n+i] + l.Distance[i*n+j]
				l.Distance[j*n+i], l.Distance[i*n+j] = d, d
			}
		}
	}
	return l.ctx.Err()
}

func noDistance(t *table.Table, from, to string, strangers []string) error {
	hint := ""
	for _, name := range []string{from, to} {
		if nearest, edits := spell.Nearest(name, strangers); nearest != "" && (edits <= 2 || len(strangers) == 1 && hint == "") {
			if known, _ := spell.Nearest(nearest, []string{from, to}); known == name {
				hint = fmt.Sprintf("; the table has the unknown place %s (did you mean %s?)", spell.Quote(nearest), spell.Quote(name))
			}
		}
	}
	return t.Errorf("there is no distance between %s and %s%s", spell.Quote(from), spell.Quote(to), hint)
}

// readSiteDistances takes a table with a row for each site, or else one with a row for each customer.
func (l *Reader) readSiteDistances() error {
	t, err := l.Open(l.network.distances, distanceSheets...)
	if err != nil {
		return err
	}
	sites, customers := &l.Sites.Names, &l.Clients.Names
	d, strangers, err := t.ReadPairs(table.Pairs{From: sites, To: customers, Value: table.Distance})
	if err != nil || slices.ContainsFunc(d, math.IsNaN) {
		t.Warnings = nil
		back, _, backErr := t.ReadPairs(table.Pairs{From: customers, To: sites, Value: table.Distance})
		if backErr != nil && err != nil {
			return err
		}
		if err != nil {
			d = slices.Repeat([]float64{math.NaN()}, len(back))
		}
		for at, x := range back {
			if there := &d[at%len(sites.List)*len(customers.List)+at/len(sites.List)]; math.IsNaN(*there) {
				*there = x
			}
		}
	}
	if at := slices.IndexFunc(d, math.IsNaN); at >= 0 {
		return noDistance(t, sites.List[at/len(customers.List)], customers.List[at%len(customers.List)], strangers)
	}
	l.Distance = d
	return nil
}

// scaleDistances applies the job's scale to distances that were read, and not measured.
func (l *Reader) scaleDistances() {
	for at := 0; at < len(l.Distance) && l.Geometry == nil; at++ {
		l.Distance[at] *= l.network.distanceScale
	}
}
