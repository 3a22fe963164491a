package shipsearch

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/shipsearch/flow"
)

const (
	failuresInRound = 16  // moves that a round of descent tries in vain: more find more, and cost a flow each
	mostRounds      = 200 // of a descent, in case rounding lets it go in circles
	nearMissDraws   = 4   // moves of which the best is taken as a near miss
)

// change takes a row to a level, which may be shut. The price is a guess at the site's.
type change struct {
	row   int32
	level int
	price float64
}

// locator chooses the sites of a region and their levels, by the cost of their flow.
type locator struct {
	*model
	ranking
	region     *region
	e          *solver.Effort
	level      []int // of each row
	now, trial *flow.Flow
	pacer      flow.Pacer
	value      float64 // of now
	outside    int     // open sites beyond the region
	keepsSites bool    // only levels may change
	margin     int64   // the room that each site is to keep free
}

// stand solves the flow of the region's open sites, each at the level for its load or at its top level.
func (l *locator) stand(atTop bool, e *solver.Effort) {
	r := l.region
	l.e, l.level, l.outside, l.keepsSites = e, l.level[:0], len(r.plan.Sites)-len(r.area.open), false
	for row, i := range r.siteOf {
		level := shut
		switch {
		case i == nobody:
			level = 0
		case row < len(r.area.open) && atTop:
			level = l.topLevel(i)
		case row < len(r.area.open):
			level = l.levelFor(i, r.loads[row])
		}
		l.level = append(l.level, level)
	}
	l.setMargin(0)
}

// setMargin solves the flow anew, with so much room kept free at each site. Whole demands may not fit sites that a flow
// just fills, and a margin leads the search to roomier ones.
func (l *locator) setMargin(margin int64) {
	l.margin = margin
	var sites []flow.Site
	for row, level := range l.level {
		if level != shut {
			sites = append(sites, l.siteAt(int32(row), level))
		}
	}
	l.now.Reset(&l.region.Problem, sites, l.e)
	l.solve(l.now, math.Inf(1))
	l.value = l.now.Value()
}

func (l *locator) siteAt(row int32, level int) flow.Site {
	i := l.region.siteOf[row]
	if i == nobody {
		return flow.Site{Row: row, Most: l.total + 1}
	}
	built := l.levels[i][level]
	margin := min(l.margin, max(0, built.capacity-l.least[i])/2)
	return flow.Site{Row: row, Least: l.least[i], Most: built.capacity - margin, Fixed: built.cost}
}

func (l *locator) solve(f *flow.Flow, bar float64) bool {
	return f.Solve(bar, l.e) && l.pacer.Pace(f, bar, l.e)
}

// openCount counts the region's open sites.
func (l *locator) openCount() int {
	if l.region.nowhere != nobody {
		return len(l.now.Depots) - 1
	}
	return len(l.now.Depots)
}

// countAllows reports whether so many more sites may be open.
func (l *locator) countAllows(more int) bool {
	count := l.openCount() + more
	return count >= 1 && count+l.outside >= l.sites.Min && count+l.outside <= l.sites.Max
}

// mayClose reports whether the rules let an open row close.
func (l *locator) mayClose(row int32) bool {
	i := l.region.siteOf[row]
	return i != nobody && !l.sites.Forced[i] && !l.keepsSites
}

// try solves the flow after some changes, and reports whether it costs less than bar.
func (l *locator) try(changes []change, bar float64) bool {
	f := l.trial
	f.Copy(l.now, l.e)
	for _, c := range changes {
		if c.level != shut {
			f.Open(l.siteAt(c.row, c.level), c.price, l.e)
		}
	}
	// From the last depot down, since Close fills the gap with the last one.
	for a := len(l.now.Depots) - 1; a >= 0; a-- {
		if slices.ContainsFunc(changes, func(c change) bool { return c.row == l.now.Depots[a].Row }) {
			f.Close(a, l.e)
		}
	}
	return l.solve(f, bar)
}

// keep takes up the changes that were last tried.
func (l *locator) keep(changes []change) {
	l.now, l.trial, l.value = l.trial, l.now, l.trial.Value()
	for _, c := range changes {
		l.level[c.row] = c.level
	}
}

// force makes some changes, whatever they cost.
func (l *locator) force(changes []change) {
	l.try(changes, math.Inf(1))
	l.keep(changes)
}

// descend makes moves while one of the most promising pays. It leaves the frozen rows as they are.
func (l *locator) descend(frozen []change) {
	for round, improved := 0, true; improved && round < mostRounds && !l.e.Stopped(); round++ {
		improved = false
		touched, failures := slices.Clone(frozen), 0
		for _, m := range l.rank(0) {
			if failures == failuresInRound || l.e.Stopped() {
				break
			}
			if m.touches(touched) || !l.fits(&m) {
				continue
			}
			if l.try(m.list(), l.value-1e-10*math.Abs(l.value)) {
				l.keep(m.list())
				improved, touched = true, append(touched, m.list()...)
			} else {
				failures++
			}
		}
	}
}

// nearMiss makes the best of a few promising moves, if one costs less than bar, and returns its changes.
func (l *locator) nearMiss(bar float64, dice *solver.Effort) (changes []change) {
	moves := l.rank(bar - l.value)
	for range min(nearMissDraws, len(moves)) {
		if m := moves[dice.Early(len(moves))]; l.try(m.list(), bar) {
			changes, bar = m.list(), l.trial.Value()
		}
	}
	if changes != nil {
		l.force(changes)
	}
	return changes
}

// towards returns the changes that open just these of the region's sites, or nil where the count forbids that. A new site
// gets the level for the load that it has elsewhere.
func (l *locator) towards(open []bool, loads []int64) (changes []change) {
	more := 0
	for row, i := range l.region.siteOf {
		switch {
		case i == nobody || open[i] == (l.level[row] != shut):
		case open[i]:
			changes, more = append(changes, change{row: int32(row), level: l.levelFor(i, loads[i])}), more+1
		default:
			changes, more = append(changes, change{row: int32(row), level: shut}), more-1
		}
	}
	if !l.countAllows(more) {
		return nil
	}
	return changes
}

// mutation returns random changes that keep the rules on the choice of sites: it opens, closes, moves or resizes a site.
func (l *locator) mutation(dice *solver.Effort) (changes []change) {
	r := l.region
	var closable, resizable, openable []int32
	for row, i := range r.siteOf {
		switch row := int32(row); {
		case i == nobody:
		case l.level[row] == shut:
			openable = append(openable, row)
		default:
			if l.mayClose(row) {
				closable = append(closable, row)
			}
			if l.topLevel(i) > 0 {
				resizable = append(resizable, row)
			}
		}
	}
	pick := func(rows []int32) int32 { return rows[dice.Intn(len(rows))] }
	built := func(row int32) change { return change{row: row, level: dice.Intn(len(l.levels[r.siteOf[row]]))} }
	switch roll := dice.Intn(6); {
	case roll == 0 && len(resizable) > 0:
		return []change{built(pick(resizable))}
	case roll <= 2 && len(closable) > 0 && l.countAllows(-1):
		return []change{{row: pick(closable), level: shut}}
	case (roll == 3 || len(closable) == 0) && len(openable) > 0 && l.countAllows(1):
		return []change{built(pick(openable))}
	case len(closable) > 0 && len(openable) > 0:
		return []change{{row: pick(closable), level: shut}, built(pick(openable))}
	case len(resizable) > 0:
		return []change{built(pick(resizable))}
	}
	return nil
}
