package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"hubd/internal/spell"
)

// MaxNumber bounds every number that is read, so that no product or sum of them overflows.
const MaxNumber = 1e30

// Plain reads digits with at most one point, and a sign: the form of nearly every cell. It is exact, since both the
// digits and the power of ten are.
func Plain(cell string) (float64, bool) {
	digits, count, scale, negative := int64(0), 0, -1, false
	for i := range len(cell) {
		switch c := cell[i]; {
		case c >= '0' && c <= '9':
			digits = digits*10 + int64(c-'0')
			count++
		case c == '.' && scale < 0:
			scale = count
		case c == '-' && i == 0:
			negative = true
		default:
			return 0, false
		}
	}
	if count == 0 || count > 15 {
		return 0, false
	}
	if negative {
		digits = -digits
	}
	if scale < 0 {
		return float64(digits), true
	}
	return float64(digits) / powersOfTen[count-scale], true
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseNumber reads a number with the given decimal mark. Thousands marks must stand in their right places.
func parseNumber(cell string, decimal byte) (float64, bool) {
	if cell == "" || cell[0] >= 'A' && cell[0] <= 'z' {
		return 0, false
	}
	cell = strings.Trim(strings.NewReplacer("−", "-", "’", "'").Replace(norm.NFKC.String(cell)), " €$£¥°")
	sign := ""
	switch {
	case strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")"):
		sign, cell = "-", cell[1:len(cell)-1]
	case strings.HasPrefix(cell, "-"), strings.HasPrefix(cell, "+"):
		sign, cell = cell[:1], cell[1:]
	case strings.HasSuffix(cell, "-"):
		sign, cell = "-", cell[:len(cell)-1]
	}
	cell, exponent, scientific := strings.Cut(strings.ToLower(cell), "e")
	whole, fraction, _ := strings.Cut(cell, string(decimal))
	if at := strings.IndexAny(whole, ",. '"); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for i, group := range groups {
			// Groups of two are Indian usage, as in 12,34,567.
			inner := i > 0 && i < len(groups)-1
			if i == 0 && (at == 0 || at > 3 || group[0] == '0') || i > 0 && len(group) != 3 && !(inner && len(group) == 2 && whole[at] == ',') {
				return 0, false
			}
		}
		whole = strings.Join(groups, "")
	}
	if whole+fraction == "" || strings.Trim(whole+fraction, "0123456789") != "" || strings.ContainsAny(whole+fraction+exponent, "_xp") {
		return 0, false
	}
	if scientific {
		fraction += "e" + exponent
	}
	x, err := strconv.ParseFloat(sign+whole+"."+fraction, 64)
	return x + 0, err == nil
}

func looksNumeric(cell string) bool {
	if _, ok := Plain(cell); ok {
		return true
	}
	_, point := parseNumber(cell, '.')
	_, comma := parseNumber(cell, ',')
	return point || comma
}

// decimalMark tells what a cell says about the decimal mark: '.' or ',' where only that one reads it, else 0.
// It is ambiguous where the two marks give two numbers, as in 1,234.
func decimalMark(cell string) (mark byte, ambiguous bool) {
	if !strings.ContainsAny(cell, ".,") {
		return 0, false
	}
	x, point := parseNumber(cell, '.')
	y, comma := parseNumber(cell, ',')
	switch {
	case point && comma:
		return 0, x != y
	case point:
		return '.', false
	case comma:
		return ',', false
	}
	return 0, false
}

// Blank reports whether a cell holds no value. Accountants write a dash for that.
func Blank(cell string) bool { return cell == "" || cell == "-" || cell == "–" || cell == "—" }

var gapWords = strings.Fields("nan inf +inf infinity +infinity infinite ∞ na n/a null none")

// isGap reports whether a cell is what a program writes for a distance that it does not have.
func isGap(cell string) bool {
	return cell != "" && (cell[0] > '9' || cell[0] == '+') && slices.ContainsFunc(gapWords, func(word string) bool { return strings.EqualFold(word, cell) })
}

// Number reads a cell. The noun says what it is, for an error.
func (t *Table) Number(row Row, column int, noun string) (float64, error) {
	cell := row.Cell(column)
	if cell != "" && cell[0] >= utf8.RuneSelf {
		cell = norm.NFKC.String(cell) // full-width digits and marks
		row = Row{row.Line, slices.Replace(slices.Clone(row.Cells), column, column+1, cell)}
	}
	if t.decimal == 0 && strings.ContainsAny(cell, ".,") {
		if err := t.findDecimalMark(row, column, noun); err != nil {
			return 0, err
		}
	}
	if t.decimal != ',' || !strings.Contains(cell, ".") {
		if x, ok := Plain(cell); ok {
			return x, nil
		}
	}
	if t.decimal == '.' && len(cell) > 15 && cell[0] <= '9' && !strings.ContainsAny(cell, "xX_iInN") {
		if x, err := strconv.ParseFloat(cell, 64); err == nil && x <= MaxNumber && x >= -MaxNumber {
			return x, nil
		}
	}
	x, ok := parseNumber(cell, max(t.decimal, ','))
	switch {
	case ok && (x > MaxNumber || x < -MaxNumber):
		return 0, t.ErrorAt(row.Line, column, "the %s %s is beyond the limit of 1e30", noun, cell)
	case ok:
		return x, nil
	case cell == "":
		return 0, t.ErrorAt(row.Line, column, "the %s is missing", noun)
	case looksNumeric(cell):
		return 0, t.ErrorAt(row.Line, column, "the %s %s does not fit the table's decimal mark %q: mend it, or set the table's decimal",
			noun, spell.Quote(cell), string(t.decimal))
	}
	return 0, t.ErrorAt(row.Line, column, "the %s %s is not a number", noun, spell.Quote(cell))
}

// Amount reads a number that may not be negative.
func (t *Table) Amount(row Row, column int, noun string) (float64, error) {
	x, err := t.Number(row, column, noun)
	if err == nil && x < 0 {
		err = t.ErrorAt(row.Line, column, "the %s %s is negative", noun, row.Cell(column))
	}
	return x, err
}

// findDecimalMark goes by the job's word, else by this cell, else by the first cell further on that can tell.
func (t *Table) findDecimalMark(row Row, column int, noun string) error {
	cell := row.Cell(column)
	mark, ambiguous := decimalMark(cell)
	switch {
	case t.source.Decimal != "":
		mark = t.source.Decimal[0]
	case !ambiguous:
	case noun == "latitude" || noun == "longitude":
		mark = cell[strings.IndexAny(cell, ".,")] // never in the thousands
	default:
		for other, err := range t.Rows() {
			if err != nil {
				return err
			}
			for i := 0; i < len(other.Cells) && mark == 0 && other.Line >= row.Line; i++ {
				// A workbook's true numbers have a point whatever the language, and say nothing about its text.
				if mark, _ = decimalMark(other.Cells[i]); t.sheet != "" && !strings.Contains(other.Cells[i], ",") {
					mark = 0
				}
			}
			if mark != 0 || t.sheet != "" && !strings.Contains(cell, ",") {
				break
			}
		}
		// Where the comma is the decimal mark, spreadsheets separate with semicolons or tabs.
		if mark == 0 && !strings.Contains(cell, ",") && t.separator != ';' && t.separator != '\t' {
			mark = '.'
		}
		if mark == 0 {
			point, _ := parseNumber(cell, '.')
			comma, _ := parseNumber(cell, ',')
			return t.ErrorAt(row.Line, column, `the %s %s may be %v or %v, and nothing in the table decides: `+
				`set decimal = "." for the first or decimal = "," for the second, as in { file = %s, decimal = "." }`,
				noun, spell.Quote(cell), point, comma, spell.Quote(t.source.File))
		}
	}
	if t.decimal = mark; mark == ',' {
		t.fact("decimal comma")
	}
	return nil
}
