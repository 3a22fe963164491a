package table

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"hubd/internal/spell"
)

// Records is a table with a record in each row and a role for some columns.
type Records struct {
	*Table
	Names *Names // places that rows may name, so that none is taken for a total or a note; may be empty

	roles   []Role
	columns map[string]int
	header  Row // Line is 0 where there is none
	first   int // the line of the first record
	width   int
	sample  []Row // the first records
}

// Records finds the header, below any titles, and the columns with these roles. Where there is no header, only the
// columns that the source gives by letter have a role.
func (t *Table) Records(roles ...Role) (*Records, error) {
	head, err := t.head()
	if err != nil {
		return nil, err
	}
	r := &Records{Table: t, Names: &Names{}, roles: roles, columns: map[string]int{}}
	var keys []string
	for _, role := range roles {
		keys = append(keys, role.Key)
	}
	for _, key := range slices.Sorted(maps.Keys(t.source.Columns)) {
		if !slices.Contains(keys, key) {
			return nil, t.Errorf("columns has the key %s; this table's are %s", spell.Quote(key), spell.QuoteAll(keys))
		}
	}
	at, most := -1, 0
	for i, row := range head {
		if slices.ContainsFunc(row.Cells, looksNumeric) && len(t.source.Columns) == 0 && r.matches(row) < 2 {
			continue
		}
		if matches := r.matches(row); matches > most {
			at, most = i, matches
		}
	}
	if at >= 0 && head[at].filled() == 1 && t.separator == ' ' && t.source.Separator == "" {
		t.separator = oneColumn // a list of names that hold spaces
		return t.Records(roles...)
	}
	if at >= 0 {
		r.header, head = head[at], head[at+1:]
		r.width = len(r.header.Cells)
	} else {
		head = dropTitles(head)
		r.width = len(head[0].Cells)
	}
	if err := r.assignColumns(); err != nil {
		return nil, err
	}
	if len(head) > 1 && at >= 0 && r.isUnits(head[0]) {
		t.Warnf("line %d is taken for a row of units, and skipped", head[0].Line)
		head = head[1:]
	}
	if len(head) == 0 {
		return nil, t.Errorf("there is a header, and nothing below it")
	}
	r.first, r.sample = head[0].Line, head
	return r, nil
}

func (r *Records) matches(row Row) (count int) {
	for _, role := range r.roles {
		want, given := r.source.Columns[role.Key]
		if slices.ContainsFunc(row.Cells[:min(len(row.Cells), 200)], func(cell string) bool {
			return cell != "" && (given && sameHeader(cell, want) || !given && role.rank(cell) >= 0)
		}) {
			count++
		}
	}
	return count
}

func sameHeader(a, b string) bool { return strings.EqualFold(clean(a), clean(b)) }

func (r *Records) assignColumns() error {
	for _, role := range r.roles {
		want, given := r.source.Columns[role.Key]
		if !given {
			continue
		}
		column := slices.IndexFunc(r.header.Cells, func(cell string) bool { return sameHeader(cell, want) })
		if number, err := excelize.ColumnNameToNumber(want); column < 0 && err == nil && want == strings.ToUpper(want) && number-r.window.left < r.width {
			column = number - r.window.left
		}
		if want != "" && column < 0 {
			return r.Errorf("there is no column %s%s", spell.Quote(want), spell.Hint(want, r.header.Cells))
		}
		if want != "" {
			r.Assign(role, column)
		}
	}
	for _, role := range r.roles {
		if _, given := r.source.Columns[role.Key]; given {
			continue
		}
		best, bestRank, rival := -1, 0, -1
		for _, column := range r.Unused() {
			switch rank := role.rank(r.header.Cell(column)); {
			case rank < 0:
			case best < 0 || rank < bestRank:
				best, bestRank, rival = column, rank, best
			case rival < 0 || rank == bestRank:
				rival = column
			}
		}
		// Two columns of numbers for one role are a real choice, unless one has the role's own name.
		if rival >= 0 && (role.rank(r.header.Cell(rival)) == bestRank || role.Numeric && bestRank > 0) {
			return r.ErrorAt(r.header.Line, -1, "both %s and %s could be the %s: say which, as in columns = { %s = %q }",
				spell.Quote(r.header.Cell(best)), spell.Quote(r.header.Cell(rival)), role.Key, role.Key, r.letter(best))
		}
		if best >= 0 {
			r.Assign(role, best)
		}
	}
	return nil
}

// Assign gives a column a role.
func (r *Records) Assign(role Role, column int) { r.columns[role.Key] = column }

// Column returns the column with a role, or -1.
func (r *Records) Column(role Role) int {
	if column, found := r.columns[role.Key]; found {
		return column
	}
	return -1
}

// HasHeader reports whether any header was recognised.
func (r *Records) HasHeader() bool { return r.header.Line > 0 }

// Unused lists the columns without a role.
func (r *Records) Unused() (columns []int) {
	used := slices.Collect(maps.Values(r.columns))
	for column := range r.width {
		if !slices.Contains(used, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// UnusedOfKind lists the columns without a role that hold mostly numbers, or mostly text.
func (r *Records) UnusedOfKind(numeric bool) []int {
	return slices.DeleteFunc(r.Unused(), func(column int) bool {
		count := 0
		for _, row := range r.sample {
			if cell := row.Cell(column); cell != "" && looksNumeric(cell) == numeric {
				count++
			}
		}
		return 2*count <= len(r.sample)
	})
}

// Missing is the error for a role that no column has.
func (r *Records) Missing(role Role) error {
	has := "no header that hubd knows"
	if r.HasHeader() {
		has = "the columns " + spell.QuoteAll(r.header.Cells)
	}
	return r.Errorf(`there is no %s column; the table has %s. Name it %q, or say which it is, as in columns = { %s = "B" }`,
		role.Key, has, role.Key, role.Key)
}

var noValue = []string{"na", "nan", "null", "none", "inf", "infinity", "tbd", "unknown", "ref", "value", "div0", "name"}

// isUnits reports whether a row has words in every column of numbers, and no plain name in the others.
func (r *Records) isUnits(row Row) bool {
	words := 0
	for _, role := range r.roles {
		cell := row.Cell(r.Column(role))
		switch {
		case cell == "":
		case strings.ContainsAny(cell, "0123456789"), role.Numeric && slices.Contains(noValue, spell.Key(cell)):
			return false
		case role.Numeric:
			words++
		case headerKey(cell) != "" && !slices.Contains([]string{"text", "unit", "units", "name", "string"}, headerKey(cell)):
			return false
		}
	}
	return words > 0
}

// describe notes the columns in use, and warns of an unused one that looks like a misspelt role.
func (r *Records) describe() {
	var used, ignored []string
	for _, role := range r.roles {
		if column := r.Column(role); r.header.Cell(column) != "" {
			used = append(used, fmt.Sprintf("%s = %s", role.Key, spell.Quote(r.header.Cell(column))))
		} else if column >= 0 {
			used = append(used, fmt.Sprintf("%s = column %s", role.Key, r.letter(column)))
		}
	}
	r.fact("columns %s", strings.Join(used, ", "))
	for _, column := range r.Unused() {
		header := r.header.Cell(column)
		if header == "" {
			continue
		}
		ignored = append(ignored, header)
		for _, role := range r.roles {
			_, given := r.source.Columns[role.Key]
			_, edits := spell.Nearest(header, []string{role.Key})
			if !given && r.Column(role) < 0 && len(role.Key) > 3 && (edits <= len(role.Key)/4 || strings.Contains(spell.Key(header), role.Key)) {
				r.Warnf("column %s is ignored; if it is the %s, set columns = { %s = %s }", spell.Quote(header), role.Key, role.Key, spell.Quote(header))
			}
		}
	}
	if len(ignored) > 0 {
		r.fact("ignored %s", spell.QuoteAll(ignored))
	}
}

// All yields the records, without comments, notes, totals and repeated headers.
func (r *Records) All() iter.Seq2[Row, error] {
	r.describe()
	var labels []int
	for _, role := range r.roles {
		if column := r.Column(role); column >= 0 && !role.Numeric {
			labels = append(labels, column)
		}
	}
	return func(yield func(Row, error) bool) {
		previous := 0
		for row, err := range r.Rows() {
			if err != nil {
				yield(row, err)
				return
			}
			gap := previous > 0 && row.Line > previous+1
			if previous = row.Line; row.Line < r.first {
				continue
			}
			if r.isAside(row, labels, gap) {
				previous = -1
				continue
			}
			if len(row.Cells) > r.width && (Row{Cells: row.Cells[r.width:]}).filled() > 0 {
				yield(row, r.ErrorAt(row.Line, -1, "the row has %d cells and the table %d columns: does a name or a number hold the separator?",
					len(row.Cells), r.width))
				return
			}
			if !yield(row, nil) {
				return
			}
		}
	}
}

func (r *Records) isAside(row Row, labels []int, afterGap bool) bool {
	known := 0
	for _, column := range labels {
		if _, found := r.Names.exact[row.Cell(column)]; found {
			known++
		}
	}
	if known > 0 && known == len(labels) {
		return false
	}
	if slices.Equal(row.Cells, r.header.Cells) || r.width > 1 && r.Names.isNote(row, afterGap) {
		return true
	}
	if r.Names.isTotal(row.Cell(0)) || slices.ContainsFunc(labels, func(column int) bool { return r.Names.isTotal(row.Cell(column)) }) {
		r.fact("totals skipped")
		return true
	}
	return false
}

// isNote reports whether a row is a comment, or a lone sentence such as a footer.
func (n *Names) isNote(row Row, afterGap bool) bool {
	first := row.Cell(0)
	comment := strings.HasPrefix(first, "#") && !slices.ContainsFunc(row.Cells[1:], looksNumeric)
	sentence := row.filled() == 1 && (strings.Contains(first, ": ") || afterGap && strings.Contains(first, " "))
	return (comment || sentence) && n.FindEscaped(first) < 0
}

// dropTitles skips the rows above a table that are narrower than it, and leaves at least one row.
func dropTitles(rows []Row) []Row {
	widest := 0
	for _, row := range rows {
		widest = max(widest, row.filled())
	}
	for ; len(rows) > 1; rows = rows[1:] {
		row, next := rows[0], rows[1]
		lead := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]
		comment := strings.HasPrefix(lead, "#") && !slices.ContainsFunc(row.Cells, looksNumeric)
		narrow := row.filled() < min(3, widest) && !looksNumeric(lead) && !Blank(lead)
		// The header of a tiny matrix is narrow too, but starts with a blank corner and has numbers below it.
		tinyHeader := row.Cell(0) == "" && row.filled() == widest-1 && slices.ContainsFunc(next.Cells, looksNumeric)
		if !comment && (!narrow || tinyHeader) {
			break
		}
	}
	return rows
}
