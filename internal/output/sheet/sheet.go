// Package sheet is a table for a spreadsheet, whose cells know whether they are text or numbers.
package sheet

import (
	"encoding/csv"
	"io"
	"iter"
	"slices"
	"strconv"
	"unicode/utf8"

	"hubd/internal/input/table"
)

// Table is one table of a plan. Its rows are made as they are written, so that a large one takes no memory.
// A row is valid until the next.
type Table struct {
	Name   string // one lower-case word, such as "links"
	Header []string
	Rows   iter.Seq[[]Cell]
}

// Cell is text or a number. The zero value is blank.
type Cell struct {
	Text     string
	Number   float64
	IsNumber bool
}

// Text makes a cell that stays text, whatever it holds.
func Text(text string) Cell { return Cell{Text: text} }

// Number makes a cell with a number.
func Number(x float64) Cell { return Cell{Number: x, IsNumber: true} }

// Optional makes a cell with a number, or for nil a blank one.
func Optional(x *float64) Cell {
	if x == nil {
		return Cell{}
	}
	return Number(*x)
}

// WriteCSV writes the table. With text beyond ASCII it begins with a byte-order mark, without which Excel garbles it.
func (t Table) WriteCSV(out io.Writer) error {
	if t.beyondASCII() {
		if _, err := io.WriteString(out, "\ufeff"); err != nil {
			return err
		}
	}
	w := csv.NewWriter(out)
	w.Write(t.Header) // a fault shows in Error
	var record []string
	for row := range t.Rows {
		record = record[:0]
		for _, cell := range row {
			if cell.IsNumber {
				record = append(record, strconv.FormatFloat(cell.Number, 'f', -1, 64))
			} else {
				record = append(record, table.Escape(cell.Text))
			}
		}
		w.Write(record)
	}
	w.Flush()
	return w.Error()
}

func (t Table) beyondASCII() bool {
	beyond := func(text string) bool { return utf8.RuneCountInString(text) < len(text) }
	for row := range t.Rows {
		if slices.ContainsFunc(row, func(cell Cell) bool { return beyond(cell.Text) }) {
			return true
		}
	}
	return slices.ContainsFunc(t.Header, beyond)
}
