package table

import (
	"fmt"
	"slices"
	"strings"

	"hubd/internal/spell"
	"hubd/solver/figure"
)

// reason is why a row is not read.
type reason string

const (
	asTitle  reason = "titles"
	asUnits  reason = "units"
	asHeader reason = "further headers"
	asNote   reason = "notes"
	asTotal  reason = "totals"
)

// skipped counts the rows that were left out for one reason.
type skipped struct {
	why        reason
	rows, last int    // last is a line: a table is read several times, and a row counts once
	first      string // its place and its first cell
}

func (t *Table) skip(row Row, why reason) {
	at := slices.IndexFunc(t.skipped, func(s skipped) bool { return s.why == why })
	if at < 0 {
		first := t.place(row.Line, -1) + ", " + spell.Quote(row.Cell(row.start()))
		at, t.skipped = len(t.skipped), append(t.skipped, skipped{why: why, first: first})
	}
	if s := &t.skipped[at]; row.Line > s.last {
		s.rows, s.last = s.rows+1, row.Line
	}
}

func (t *Table) describeSkipped() (facts []string) {
	for _, s := range t.skipped {
		from := ""
		if s.rows > 1 {
			from = "from "
		}
		facts = append(facts, fmt.Sprintf("skipped %s of %s (%s%s)", figure.Count(s.rows, "row"), s.why, from, s.first))
	}
	return facts
}

// skipTitles leaves out the rows above a table. It warns of one that could be a record, like the first.
func (t *Table) skipTitles(titles []Row, first Row) {
	for _, row := range titles {
		t.skip(row, asTitle)
	}
	couldBeRecord := func(row Row) bool {
		return row.isLike(first) && !isComment(row) || row.filled() > 1 && t.known[row.Cell(row.start())] || row.hasErrors()
	}
	if doubtful := only(titles, couldBeRecord); len(doubtful) > 0 {
		t.Warnf("%s (%s) is taken for a title, and skipped with all else above %s; if it is data, move it below the header",
			t.place(doubtful[0].Line, -1), spell.Quote(doubtful[0].Cell(doubtful[0].start())), t.place(first.Line, -1))
	}
}

// isComment: "# exported in May". A row with a figure or a failed formula is none.
func isComment(row Row) bool {
	return strings.HasPrefix(row.Cell(row.start()), "#") && !row.hasFigures() && !row.hasErrors()
}

// isFooter: "Source: sales", or a few words below a blank row, alone in their row.
func isFooter(row Row, afterGap bool) bool {
	first := row.Cell(row.start())
	return (strings.Contains(first, ": ") || afterGap && strings.Contains(first, " ")) && row.filled() == 1 && isText(first)
}

// isNote reports whether a row is a comment or a footer, and not about one of these places.
func (t *Table) isNote(row Row, afterGap bool, names *Names) bool {
	first := row.Cell(row.start())
	return (isComment(row) || isFooter(row, afterGap)) && names.FindEscaped(first) < 0 && !t.known[first]
}

// dropTitles splits off the rows above a table that has no known header, and leaves at least one row.
func dropTitles(rows []Row) (titles, table []Row) {
	widest, top := 0, 0
	for _, row := range rows {
		widest = max(widest, row.filled())
	}
	for top < len(rows)-1 && isTitle(rows[top], rows[top+1:], widest) {
		top++
	}
	return rows[:top], rows[top:]
}

// isTitle reports whether a row is a comment, or is narrower than the table and no part of it.
func isTitle(row Row, below []Row, widest int) bool {
	const narrow = 3 // a title has fewer cells
	lead := row.Cell(row.start())
	switch {
	case isComment(row):
		return true
	case row.filled() >= min(narrow, widest):
		return false
	case row.Cell(0) == "" && row.filled() == widest-1 && below[0].hasFigures():
		return false // the header of a tiny matrix, with its blank corner
	case looksNumeric(lead), Blank(lead), isError(lead):
		// A year or a date is a title above a header. Above figures it is the tip of a triangle.
		wide := slices.IndexFunc(below, func(row Row) bool { return row.filled() >= narrow })
		return wide >= 0 && !below[wide].hasFigures() && count(below[wide].Cells, isText) >= narrow
	}
	return true
}
