package table

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Row is a row that is not blank. Its cells are trimmed, and valid until the next row is read.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns "" beyond the row's end, and for column -1.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

func (r Row) from(column int) []string { return r.Cells[min(column, len(r.Cells)):] }
func (r Row) filled() int              { return count(r.Cells, isFilled) }
func (r Row) hasFigures() bool         { return slices.ContainsFunc(r.Cells, looksNumeric) }
func (r Row) hasErrors() bool          { return slices.ContainsFunc(r.Cells, isError) }

// start is the first column with anything in it.
func (r Row) start() int { return slices.IndexFunc(r.Cells, isFilled) }

// isLike reports whether two rows have their numbers, and their words, in the same columns.
func (r Row) isLike(other Row) bool {
	for column := range max(len(r.Cells), len(other.Cells)) {
		if a, b := r.Cell(column), other.Cell(column); isFilled(a) != isFilled(b) || looksNumeric(a) != looksNumeric(b) {
			return false
		}
	}
	return true
}

// columnOf returns the rows' cells in one column.
func columnOf(rows []Row, column int) (cells []string) {
	for _, row := range rows {
		cells = append(cells, row.Cell(column))
	}
	return cells
}

// replay yields copies of rows that are in memory.
func replay(rows []Row) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var cells []string
		for _, row := range rows {
			if cells = append(cells[:0], row.Cells...); !yield(Row{row.Line, cells}, nil) {
				return
			}
		}
	}
}

func count[T any](items []T, is func(T) bool) (n int) {
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return n
}

func only[T any](items []T, is func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !is(item) })
}

// most reports whether more than half of the cells that are not empty pass a test.
func most(cells []string, is func(string) bool) bool {
	filled := only(cells, isFilled)
	return 2*count(filled, is) > len(filled)
}

func isFilled(cell string) bool { return cell != "" }

// Blank reports whether a cell holds no value. Accountants write a dash for that.
func Blank(cell string) bool { return cell == "" || cell == "-" || cell == "–" || cell == "—" }

// isCross reports whether a cell is crossed out, as on a diagonal.
func isCross(cell string) bool { return cell == "x" || cell == "X" }

func isText(cell string) bool {
	return !Blank(cell) && !isCross(cell) && !isError(cell) && !looksNumeric(cell)
}

func mostlyText(cells []string) bool { return count(cells, isText) > count(cells, looksNumeric) }

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func isWhole(cell string) bool {
	return cell != "" && strings.Trim(cell, "0123456789") == "" && looksNumeric(cell)
}

// isRule reports whether a cell is empty, or part of a ruled line.
func isRule(cell string) bool {
	return cell == "" || len(cell) > 1 && strings.IndexByte("-=_*:+`", cell[0]) >= 0 && strings.Trim(cell, "-=_*:+` ") == ""
}

// uncalculated stands in the cell of a formula that has no value.
const uncalculated = "#UNCALCULATED!"

// errorCell matches what spreadsheets show for a failed formula, in their many languages.
var errorCell = regexp.MustCompile(`^(#[¡¿]?\p{Lu}[\p{Lu}/0_. ]*[!?]|` +
	`#(\p{Lu}[/.]\p{Lu}|NV|YOK|SAKNAS|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA)|Err:\d{3})$`)

func isError(cell string) bool {
	return cell != "" && (cell[0] == '#' || strings.HasPrefix(cell, "Err:")) && errorCell.MatchString(cell)
}

var dateCell = regexp.MustCompile(`(?i)^(\d{4}-\d\d-\d\d([T ].*)?|\d{1,4}[./-]\d\d?[./-]\d{2,4}|\d+:\d\d(:\d\d)?( ?[ap]m)?|` +
	`\d\d?[-. ]+(` + months + `)\p{L}*([-. ]+\d+)?|(` + months + `)[-. ]+\d\d)$`)

const months = "jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]"

// isDate reports whether a cell shows a date or a time.
func isDate(cell string) bool { return dateCell.MatchString(cell) }

var gapWords = strings.Fields("nan inf +inf infinity +infinity infinite ∞ na n/a null none")

// isGap reports whether a cell is what a program writes for a figure that it does not have.
func isGap(cell string) bool {
	return cell != "" && (cell[0] > '9' || cell[0] == '+') &&
		slices.ContainsFunc(gapWords, func(word string) bool { return strings.EqualFold(word, cell) })
}

// isFailedFigure reports whether a cell stands where a figure should, though it has no digit.
func isFailedFigure(cell string) bool {
	return isError(cell) || isGap(cell) || strings.EqualFold(cell, "tbd") || strings.EqualFold(cell, "unknown") || strings.EqualFold(cell, "n.a.")
}

// clean trims a cell and gives its accents and spaces one spelling.
func clean(cell string) string {
	for i := range len(cell) {
		if cell[i] >= utf8.RuneSelf || cell[i] < ' ' {
			return strings.Join(strings.Fields(invisible.Replace(norm.NFC.String(cell))), " ")
		}
	}
	return strings.TrimSpace(cell)
}

var invisible = strings.NewReplacer("\ufeff", "", "\u200b", "", "\u200e", "", "\u200f", "", "\u00ad", "")
