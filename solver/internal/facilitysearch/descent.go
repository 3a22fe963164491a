package facilitysearch

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/transport"
)

// A pass of the descent gives up after so many moves that do not pay, and one more for each open site that is awake.
// More find more, and cost more.
const leastFailures = 8

// longestDescent is the work after which a descent ends where it is, so that a step of a very large search stays short.
const longestDescent = 200_000_000

// locator improves a set of sites on one table.
type locator struct {
	screen
	e       *solver.Effort
	until   int64   // the work at which the descent ends
	useless []bool  // sites that are not worth opening
	awake   []bool  // open sites whose customers have changed since their moves were last tried
	owners  []int32 // each customer's best site at the last survey
	changed []bool  // the sites that a pass has opened or closed
}

func newLocator(t *transport.Table, rules *solver.Sites) *locator {
	s := newScreen(t, rules)
	sites := len(s.bids)
	return &locator{
		screen: s, useless: make([]bool, sites), awake: make([]bool, sites), changed: make([]bool, sites),
		owners: make([]int32, len(s.offers)),
	}
}

// stand loads a set of sites, all of which are then awake.
func (l *locator) stand(sites []int32, prices []float64, e *solver.Effort) {
	l.e = e
	l.Load(sites, prices, e)
	for j := range l.owners {
		l.owners[j] = l.Nowhere
	}
	for i := range l.awake {
		l.awake[i] = true
	}
}

// rest takes the present set for one that no move improves, so that a descent looks only at what changes from now on.
func (l *locator) rest() {
	l.notice()
	clear(l.awake)
}

// notice surveys the offers, and wakes the sites that have won or lost a customer, with their rivals for it.
func (l *locator) notice() {
	l.survey(l.useless, l.e)
	for j, o := range l.offers {
		if l.Demand[j] > 0 && o.site != l.owners[j] {
			l.awake[o.site], l.awake[o.other], l.awake[l.owners[j]], l.owners[j] = true, true, true, o.site
		}
	}
	l.awake[l.Nowhere] = l.awake[l.Nowhere] || l.Shortage() > 0
}

// bar is the value that a better set must stay below.
func (l *locator) bar() float64 { return l.Value() * (1 - 1e-12) }

// change closes and opens sites if the value is then below a bar, and reports whether it did.
func (l *locator) change(closes, opens []int32, bar float64) bool {
	if !l.Try(closes, opens, bar) {
		l.Undo()
		return false
	}
	l.Keep()
	return true
}

// lists returns what a move closes and opens, as Flow.Try takes them.
func (m move) lists() (closes, opens []int32) {
	both := []int32{m.closes, m.opens}
	switch {
	case m.closes == nobody:
		return nil, both[1:]
	case m.opens == nobody:
		return both[:1], nil
	}
	return both[:1], both[1:]
}

// jump changes to another set of sites if its value is below a bar, and reports whether it did.
func (l *locator) jump(open []bool, bar float64) bool {
	var closes, opens []int32
	for i, wanted := range open {
		if is := l.IsOpen(int32(i)); is && !wanted {
			closes = append(closes, int32(i))
		} else if wanted && !is {
			opens = append(opens, int32(i))
		}
	}
	return len(closes)+len(opens) > 0 && l.change(closes, opens, bar)
}

// descend makes moves while one of the most promising pays. It leaves one site as it is, unless that is nobody.
func (l *locator) descend(kept int32) {
	l.until = l.e.Spent + longestDescent
	for improved := true; improved && !l.tired(); {
		l.notice()
		moves, failures := l.rank(0, l.awake, l.e), leastFailures
		for _, i := range l.Open() {
			if l.awake[i] {
				failures++
			}
		}
		clear(l.awake)
		improved = l.pass(moves, failures, kept)
	}
}

// tired reports whether the descent must end. A shortage is worth any work.
func (l *locator) tired() bool { return l.e.Stopped() || l.e.Spent > l.until && l.Shortage() == 0 }

// pass tries moves in their order, and reports whether any paid. Closings, openings and swaps each get their failures,
// since the bounds of one kind may all be too hopeful.
func (l *locator) pass(moves []move, failures int, kept int32) (improved bool) {
	clear(l.changed)
	if kept != nobody {
		l.changed[kept] = true
	}
	left := [...]int{failures / 3, failures / 3, failures}
	for _, m := range moves {
		if l.tired() {
			break
		}
		closes, opens := m.lists()
		kind := len(closes) + 2*len(opens) - 1
		hasChanged := func(i int32) bool { return l.changed[i] }
		if left[kind] == 0 || slices.ContainsFunc(closes, hasChanged) || slices.ContainsFunc(opens, hasChanged) {
			continue
		}
		if !l.allows(closes, opens) {
			l.awake[m.near] = true
		} else if l.change(closes, opens, l.bar()) {
			for _, i := range slices.Concat(closes, opens) {
				l.changed[i], l.awake[i], improved = true, true, true
			}
		} else {
			left[kind]--
		}
	}
	return improved
}

// allows reports whether a change keeps the count within its bounds, and leaves room for the demand or no less than now.
func (l *locator) allows(closes, opens []int32) bool {
	count, more := len(l.Open())-len(closes)+len(opens), l.Room(opens)-l.Room(closes)
	return count >= l.rules.Min && count <= l.rules.Max && (more >= 0 || l.Room(l.Open())+more >= l.Needed)
}

// force changes to another set of sites, whatever its value.
func (l *locator) force(open []bool) { l.jump(open, math.Inf(1)) }
