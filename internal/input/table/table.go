// Package table reads tables as people keep them: CSV, TSV, whitespace tables and xlsx, with titles, totals and local
// number formats. Where a file can be read in two ways it says so, and names the key that settles it.
package table

import (
	"bytes"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"hubd/internal/spell"
)

// Source names a table, and settles what its file may leave open. Only File is required.
type Source struct {
	File      string
	Sheet     string
	Range     string            // such as "C3:CE83"
	Columns   map[string]string // role to header, or to a column's letter
	Encoding  string
	Decimal   string // "." or ","
	Separator string
	Layout    string // "matrix" or "list"
	Labels    *bool  // whether a matrix of numbers starts with a row and a column of labels

	MissingForbidden bool // a pair of places may have no distance
}

// Options is what the reader knows besides the file.
type Options struct {
	Known       []string // names that the file probably holds; they can tell its code page
	SheetWords  []string // words that a fitting sheet's name may hold
	UnpackLimit int64    // the most bytes that an xlsx may unpack to
}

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

func (r Row) filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Table is an opened file, or a part of one.
type Table struct {
	Facts    []string // what was understood, for people
	Warnings []string

	ctx       context.Context
	source    Source
	sheet     string // "" for text
	text      string
	separator rune
	lazy      bool // quotes may stand inside unquoted cells
	rows      iter.Seq2[Row, error]
	window    window
	known     []string
	decimal   byte // 0 until needed
}

// window is the part of a table that a range selects, counted from 1.
type window struct{ left, top, right, bottom int }

// maxColumns is Excel's limit, and well above the widest matrix.
const maxColumns = 16384

// Open tells the kind of file from its content.
func Open(ctx context.Context, source Source, data []byte, options Options) (*Table, error) {
	t := &Table{ctx: ctx, source: source, known: options.Known}
	var err error
	if t.window, err = parseRange(source.Range); err != nil {
		return nil, t.Errorf("%w", err)
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = t.openWorkbook(data, options)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = t.Errorf("this is an old .xls or a workbook with a password; save it as a plain .xlsx or as CSV")
	case source.Sheet != "":
		err = t.Errorf("the job names a sheet, but this is no xlsx workbook")
	default:
		err = t.openText(data, options)
	}
	return t, err
}

func parseRange(text string) (window, error) {
	if text == "" {
		return window{1, 1, maxColumns, 1 << 30}, nil
	}
	var w window
	from, to, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), ":")
	var errFrom, errTo error
	w.left, w.top, errFrom = excelize.CellNameToCoordinates(from)
	w.right, w.bottom, errTo = excelize.CellNameToCoordinates(to)
	if errFrom != nil || errTo != nil || w.right < w.left || w.bottom < w.top {
		return w, fmt.Errorf(`range %s is not of the form "C3:CE83"`, spell.Quote(text))
	}
	return w, nil
}

// Rows reads the table from its start, without blank rows and ruled lines. It may be called again.
func (t *Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		cells := 0
		for row, err := range t.rows {
			if cells += 1 + len(row.Cells); err == nil && cells > 10000 {
				cells, err = 0, t.ctx.Err()
			}
			if err != nil {
				yield(Row{}, err)
				return
			}
			if row.Line > t.window.bottom {
				return
			}
			if row.Line < t.window.top || len(row.Cells) < t.window.left {
				continue
			}
			row.Cells = row.Cells[t.window.left-1 : min(len(row.Cells), t.window.right)]
			ruled := true
			for i, cell := range row.Cells {
				row.Cells[i] = clean(cell)
				if t.source.MissingForbidden && isGap(row.Cells[i]) && !slices.Contains(t.known, row.Cells[i]) {
					row.Cells[i] = "-"
				}
				ruled = ruled && isRule(row.Cells[i])
			}
			if !ruled && !yield(row, nil) {
				return
			}
		}
	}
}

func isRule(cell string) bool {
	return cell == "" || len(cell) > 1 && strings.IndexByte("-=_*:+", cell[0]) >= 0 && strings.Trim(cell, "-=_*:+ ") == ""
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

// head copies the first rows.
func (t *Table) head() ([]Row, error) {
	var rows []Row
	for row, err := range t.Rows() {
		if err != nil {
			return nil, err
		}
		if rows = append(rows, Row{row.Line, slices.Clone(row.Cells)}); len(rows) == 40 {
			break
		}
	}
	if len(rows) == 0 {
		return nil, t.Errorf("the table is empty")
	}
	return rows, nil
}

// Name is the file, with its sheet if it has one.
func (t *Table) Name() string {
	if t.sheet != "" {
		return fmt.Sprintf("%s, sheet %s", t.source.File, spell.Quote(t.sheet))
	}
	return t.source.File
}

// Errorf makes an error about the whole table.
func (t *Table) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.Name(), fmt.Errorf(format, args...))
}

// ErrorAt makes an error about a cell, or with column -1 about a row.
func (t *Table) ErrorAt(line, column int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.place(line, column), fmt.Errorf(format, args...))
}

func (t *Table) place(line, column int) string {
	switch {
	case t.sheet != "" && column >= 0:
		return fmt.Sprintf("%s, cell %s%d", t.Name(), t.letter(column), line)
	case t.sheet != "":
		return fmt.Sprintf("%s, row %d", t.Name(), line)
	case column >= 0:
		return fmt.Sprintf("%s, line %d, column %d", t.Name(), line, column+t.window.left)
	}
	return fmt.Sprintf("%s, line %d", t.Name(), line)
}

func (t *Table) letter(column int) string {
	name, _ := excelize.ColumnNumberToName(column + t.window.left)
	return name
}

// Warnf notes something that the user should know, once.
func (t *Table) Warnf(format string, args ...any) {
	if warning := t.Name() + ": " + fmt.Sprintf(format, args...); len(t.Warnings) < 20 && !slices.Contains(t.Warnings, warning) {
		t.Warnings = append(t.Warnings, warning)
	}
}

func (t *Table) fact(format string, args ...any) {
	if fact := fmt.Sprintf(format, args...); !slices.Contains(t.Facts, fact) {
		t.Facts = append(t.Facts, fact)
	}
}
