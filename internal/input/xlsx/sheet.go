package xlsx

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"hubd/solver/figure"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Text    Kind = iota // also a date, a time, a truth value or an error, written out
	Number              // with a decimal point, whatever the workbook's language
	NoValue             // a formula that was saved without its value
)

// Cell is a cell that holds something.
type Cell struct {
	Text    string
	Column  int32 // from 1
	Kind    Kind
	Formula bool
}

// Row is a row with such cells, from left to right.
type Row struct {
	Line   int
	Hidden bool
	Cells  []Cell
}

// Area is a rectangle of cells, counted from 1.
type Area struct{ Left, Top, Right, Bottom int }

// ParseArea reads a range such as "C3:CE83".
func ParseArea(text string) (a Area, ok bool) {
	from, to, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), ":")
	var errFrom, errTo error
	a.Left, a.Top, errFrom = excelize.CellNameToCoordinates(from)
	a.Right, a.Bottom, errTo = excelize.CellNameToCoordinates(to)
	return a, errFrom == nil && errTo == nil && a.Left <= a.Right && a.Top <= a.Bottom
}

func (a Area) String() string {
	return fmt.Sprintf("%s%d:%s%d", Letter(a.Left), a.Top, Letter(a.Right), a.Bottom)
}

// Holds reports whether a cell lies in the area.
func (a Area) Holds(line, column int) bool {
	return line >= a.Top && line <= a.Bottom && column >= a.Left && column <= a.Right
}

// Letter names a column.
func Letter(column int) string {
	name, _ := excelize.ColumnNumberToName(column)
	return name
}

// Content is what a sheet holds.
type Content struct {
	Rows          []Row // from top to bottom
	Merged        []Area
	HiddenColumns []Area
}

var errEnough = errors.New("the last line is read")

// Read reads a sheet. With a last line above 0 it stops there, and does not come to the merged cells.
func (b *Book) Read(ctx context.Context, sheet Sheet, lastLine int) (*Content, error) {
	r := sheetReader{Book: b}
	err := b.walk(sheet.part, func(d *xml.Decoder, element xml.StartElement) error {
		if lastLine > 0 && r.row.Line > lastLine {
			return errEnough
		}
		return cmp.Or(ctx.Err(), r.visit(d, element))
	})
	if err != nil && err != errEnough {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("the sheet is damaged: %w", err))
	}
	if err == nil {
		r.endRow()
	}
	return &r.Content, nil
}

type sheetReader struct {
	*Book
	Content
	row    Row
	column int   // of the last cell
	bytes  int64 // of all cells so far
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isHidden(element xml.StartElement) bool {
	hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
	return hidden
}

func (r *sheetReader) visit(d *xml.Decoder, element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		return r.startRow(element)
	case "c":
		var c storedCell
		if err := d.DecodeElement(&c, &element); err != nil {
			return err
		}
		return r.add(c)
	case "col":
		first, _ := strconv.Atoi(attribute(element, "min"))
		last, _ := strconv.Atoi(attribute(element, "max"))
		if isHidden(element) {
			r.HiddenColumns = append(r.HiddenColumns, Area{first, 1, last, excelize.TotalRows})
		}
	case "mergeCell":
		if area, ok := ParseArea(attribute(element, "ref")); ok {
			r.Merged = append(r.Merged, area)
		}
	case "extLst", "AlternateContent": // drawings have rows and columns of their own
		return d.Skip()
	}
	return nil
}

func (r *sheetReader) startRow(element xml.StartElement) error {
	line, err := strconv.Atoi(cmp.Or(attribute(element, "r"), strconv.Itoa(r.row.Line+1)))
	if err != nil || line <= r.row.Line || line > excelize.TotalRows {
		return fmt.Errorf("the row after row %d has a wrong number", r.row.Line)
	}
	r.endRow()
	r.row, r.column = Row{Line: line, Hidden: isHidden(element)}, 0
	return nil
}

func (r *sheetReader) endRow() {
	if len(r.row.Cells) > 0 {
		r.Rows = append(r.Rows, r.row)
	}
}

// storedCell is a cell as the file has it.
type storedCell struct {
	Name    string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   uint      `xml:"s,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  *richText `xml:"is"`
}

func (r *sheetReader) add(c storedCell) (err error) {
	column := r.column + 1
	if c.Name != "" {
		column, _, err = excelize.CellNameToCoordinates(c.Name)
	}
	if err != nil || column <= r.column || column > excelize.MaxColumns || r.row.Line == 0 {
		return fmt.Errorf("a cell of row %d has a wrong name", r.row.Line)
	}
	r.column = column
	cell := Cell{Column: int32(column), Formula: c.Formula != nil}
	cell.Text, cell.Kind, err = r.value(c)
	if cell.Text != "" || cell.Formula {
		r.row.Cells = append(r.row.Cells, cell)
	}
	// One long text may be shared by any number of cells.
	r.bytes += int64(len(cell.Text))
	if r.bytes > 2*r.limit {
		return fmt.Errorf("its cells hold more than %s of text", figure.Megabytes(2*r.limit))
	}
	return err
}

func (r *sheetReader) value(c storedCell) (string, Kind, error) {
	if c.Inline != nil {
		return c.Inline.String(), Text, nil
	}
	if c.Value == nil || *c.Value == "" && c.Type != "str" {
		return "", NoValue, nil
	}
	value := strings.TrimSpace(*c.Value)
	switch c.Type {
	case "s":
		at, err := strconv.Atoi(value)
		if err != nil || at < 0 || at >= len(r.texts) {
			return "", Text, fmt.Errorf("a text of row %d is missing", r.row.Line)
		}
		return r.texts[at], Text, nil
	case "b":
		return strings.ToUpper(strconv.FormatBool(value == "1" || value == "true")), Text, nil
	case "str", "e", "d":
		return unescape(value), Text, nil
	}
	x, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return value, Text, nil
	}
	if c.Style < uint(len(r.formats)) && r.formats[c.Style] != asNumber {
		if shown, ok := r.showDays(x, r.formats[c.Style]); ok {
			return shown, Text, nil
		}
	}
	return value, Number, nil
}

// richText is text in one piece, or in runs with fonts of their own. It leaves out phonetic guides.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Plain + strings.Join(t.Runs, "")) }

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}
