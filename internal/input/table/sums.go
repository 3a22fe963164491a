package table

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// weight is what a column says about a row that claims to be a total.
type weight int

const (
	mayAgree   weight = iota // an ignored column, which may hold a mean or anything else
	mustAgree                // figures that are read
	coordinate               // a total has none, or their sum
	notSummed                // labels
)

// tally is the sum of some rows.
type tally struct {
	sums []float64
	rows int
}

func (t *tally) add(figures []float64, rows int) {
	t.sums = append(t.sums, make([]float64, max(len(figures)-len(t.sums), 0))...)
	for i, x := range figures {
		if !math.IsNaN(x) {
			t.sums[i] += x
		}
	}
	t.rows += rows
}

func (t tally) sum(column int) float64 {
	if column < len(t.sums) {
		return t.sums[column]
	}
	return 0
}

// ledger is a table reduced to its suspects, and the sums of the rows between them.
type ledger struct {
	weights  []weight // nil where every figure must agree
	suspects []suspect
	between  []tally // before each suspect, and after the last
}

// maxSuspectCells bounds a ledger's memory.
const maxSuspectCells = 1 << 21

func newLedger(weights []weight) *ledger { return &ledger{weights: weights, between: make([]tally, 1)} }

// enter adds the table's next row.
func (l *ledger) enter(s suspect) {
	if s.wording == noTotal {
		l.between[len(l.between)-1].add(s.figures, 1)
		return
	}
	s.figures = slices.Clone(s.figures)
	l.suspects, l.between = append(l.suspects, s), append(l.between, tally{})
}

func (l *ledger) weight(column int) weight {
	if column < len(l.weights) {
		return l.weights[column]
	}
	return mustAgree
}

// proof is what the figures say of a suspect.
type proof struct {
	summed           int     // how many rows it is the sum of; 0 if it is no sum
	empty            bool    // it has no figure but 0
	last             bool    // nothing follows it
	placed           bool    // it has coordinates of its own
	stated, expected float64 // a figure that is not the sum of those above
}

// prove compares each suspect with the rows since the last total, all above it, those right below it, and all others.
// It returns how many are sums.
func (l *ledger) prove() (proved int) {
	var plain, withPlaces, above, group tally
	for i, rows := range l.between {
		plain.add(rows.sums, rows.rows)
		if i < len(l.suspects) && l.suspects[i].wording == totalOrPlace {
			withPlaces.add(l.suspects[i].figures, 1)
		}
	}
	withPlaces.add(plain.sums, plain.rows)
	for i := range l.suspects {
		s := &l.suspects[i]
		above.add(l.between[i].sums, l.between[i].rows)
		group.add(l.between[i].sums, l.between[i].rows)
		l.inspect(s, above)
		s.last = i == len(l.suspects)-1 && l.between[i+1].rows == 0
		for _, rows := range []tally{group, above, l.between[i+1], plain, withPlaces} {
			if rows.rows > s.summed && l.isSum(s, rows) {
				s.summed = rows.rows
			}
		}
		if s.summed > 1 || s.summed == 1 && (s.wording == plainTotal || !s.complete) {
			group = tally{}
			proved++
		} else {
			above.add(s.figures, 1)
			group.add(s.figures, 1)
		}
	}
	return proved
}

func (l *ledger) inspect(s *suspect, above tally) {
	s.empty = true
	for column, x := range s.figures {
		if math.IsNaN(x) || l.weight(column) == notSummed {
			continue
		}
		s.empty = s.empty && x == 0
		switch sum := above.sum(column); {
		case l.weight(column) == coordinate:
			s.placed = s.placed || !agrees(x, sum, above.rows) || above.rows < 2
		case !agrees(x, sum, above.rows) && (l.weight(column) == mustAgree || s.stated == s.expected):
			s.stated, s.expected = x, sum
		}
	}
}

// isSum wants one figure that is a sum, and none against it. A plain total may have mean coordinates.
func (l *ledger) isSum(s *suspect, rows tally) (found bool) {
	for column, x := range s.figures {
		switch w := l.weight(column); {
		case math.IsNaN(x), w == notSummed:
		case agrees(x, rows.sum(column), rows.rows):
			found = found || x != 0
		case w == mustAgree, w == coordinate && s.wording != plainTotal:
			return false
		}
	}
	return found
}

// roundingShare is the most, relatively, that a total may differ from the sum of figures that were rounded for show.
// More would accept stale totals, and less would refuse small tables.
const roundingShare = 0.01

// agrees allows for half a last digit in each figure. That digit is a unit for whole numbers, and else at most a tenth.
func agrees(total, sum float64, rows int) bool {
	digit := 0.1
	if total == math.Round(total) && sum == math.Round(sum) {
		digit = 1
	}
	const floatError = 1e-9
	rounding := min(digit/2*float64(rows), roundingShare*math.Abs(sum))
	return math.Abs(total-sum) <= max(rounding, floatError*math.Abs(sum))
}

// provenBest tries the decimal point, and then the comma: a total of 1,250 may be the only figure with a mark.
func provenBest(books func(mark byte) ([]*ledger, error)) (best []*ledger, err error) {
	most := -1
	for _, mark := range []byte{'.', ','} {
		ledgers, err := books(mark)
		if err != nil {
			return nil, err
		}
		proved, suspects := 0, 0
		for _, l := range ledgers {
			proved, suspects = proved+l.prove(), suspects+len(l.suspects)
		}
		if proved > most {
			best, most = ledgers, proved
		}
		if proved == suspects {
			break
		}
	}
	return best, nil
}

// figures reads some cells of a row into the buffer, with NaN for what is no number.
func (t *Table) figures(row Row, left, right int, mark byte, buffer []float64) []float64 {
	buffer = buffer[:0]
	for column := left; column < right; column++ {
		buffer = append(buffer, t.figure(row, column, mark))
	}
	return buffer
}

// figure uses the mark only for a cell that either mark could read.
func (t *Table) figure(row Row, column int, mark byte) float64 {
	cell := row.Cell(column)
	if strings.Contains(cell, ".") && t.isStored(row, column) {
		mark = '.'
	}
	x, ok := parseCell(cell, mark)
	if !ok {
		told, _ := decimalMark(cell)
		x, ok = parseCell(cell, cmp.Or(told, mark))
	}
	if !ok {
		return math.NaN()
	}
	return x
}
