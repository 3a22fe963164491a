package table

import (
	"archive/zip"
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"hubd/internal/spell"
	"hubd/solver/figure"
)

// openWorkbook reads one sheet into memory.
func (t *Table) openWorkbook(data []byte, options Options) (err error) {
	defer func() {
		// The library indexes by numbers that it finds in the file.
		if cause := recover(); cause != nil {
			err = t.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	if err := t.checkUnpackedSize(data, options.UnpackLimit); err != nil {
		return err
	}
	// With equal limits nothing is unpacked to disk.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: options.UnpackLimit, UnzipXMLSizeLimit: options.UnpackLimit,
	})
	if err != nil {
		return t.Errorf("this is no xlsx workbook, or a damaged one: %w", err)
	}
	defer book.Close()
	if t.sheet, err = t.chooseSheet(book, options.SheetWords); err != nil {
		return err
	}
	rows, err := t.readSheet(book, t.sheet, options.UnpackLimit/16)
	if err != nil {
		return err
	}
	t.fact("xlsx")
	t.rows = func(yield func(Row, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}
	if err := t.checkFormulas(book, rows); err != nil {
		return err
	}
	t.respellNumbers(book, rows)
	return nil
}

// checkUnpackedSize trusts the sizes in the archive's index, since the zip reader fails on a part that exceeds its own.
func (t *Table) checkUnpackedSize(data []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return t.Errorf("the workbook is cut off or damaged: %w", err)
	}
	left := uint64(limit)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return t.Errorf("the workbook unpacks to more than the limit of %s; save the sheet as CSV", figure.Megabytes(limit))
		}
		left -= part.UncompressedSize64
	}
	return nil
}

// chooseSheet takes the named sheet, else the only one with numbers, else the only one whose name fits the table's role.
func (t *Table) chooseSheet(book *excelize.File, words []string) (string, error) {
	sheets := book.GetSheetList()
	if want := t.source.Sheet; want != "" {
		if at := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(clean(s), clean(want)) }); at >= 0 {
			return sheets[at], nil
		}
		return "", t.Errorf("there is no sheet %s%s", spell.Quote(want), spell.Hint(want, sheets))
	}
	if len(sheets) == 0 {
		return "", t.Errorf("this is no xlsx workbook, or it has no sheet")
	}
	numeric := slices.DeleteFunc(slices.Clone(sheets), func(s string) bool { return !hasNumbers(book, s) })
	named := slices.DeleteFunc(slices.Clone(sheets), func(s string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(spell.Key(s), word) })
	})
	for _, choice := range [][]string{sheets, named, numeric} {
		if len(choice) == 1 {
			return choice[0], nil
		}
	}
	return "", t.Errorf("the workbook has the sheets %s: say which, as in { file = %s, sheet = %s }",
		spell.QuoteAll(sheets), spell.Quote(t.source.File), spell.Quote(append(named, sheets...)[0]))
}

func hasNumbers(book *excelize.File, sheet string) bool {
	rows, err := book.Rows(sheet)
	if err != nil {
		return false
	}
	defer rows.Close()
	found := 0
	for line := 0; line < 40 && rows.Next(); line++ {
		if cells, _ := rows.Columns(); slices.ContainsFunc(cells, looksNumeric) {
			found++
		}
	}
	return found > 1
}

func (t *Table) readSheet(book *excelize.File, sheet string, maxCells int64) ([]Row, error) {
	reader, err := book.Rows(sheet)
	if err != nil {
		return nil, t.Errorf("%w", err)
	}
	defer reader.Close()
	var rows []Row
	for line := 1; line <= min(t.window.bottom, excelize.TotalRows) && reader.Next(); line++ {
		cells, err := reader.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, t.ErrorAt(line, -1, "%w", err)
		}
		if maxCells -= int64(len(cells)); maxCells < 0 {
			return nil, t.ErrorAt(line, -1, "the sheet has too many cells; save it as CSV")
		}
		if err := t.ctx.Err(); err != nil {
			return nil, err
		}
		if len(cells) > 0 {
			rows = append(rows, Row{line, cells})
		}
	}
	if err := reader.Error(); err != nil {
		return nil, t.Errorf("%w", err)
	}
	// The row reader takes a break in the XML for the sheet's end. Asking for a cell parses all of it, strictly.
	if _, err := book.GetCellType(sheet, "A1"); err != nil {
		return nil, t.Errorf("the sheet is damaged: %w", err)
	}
	return rows, nil
}

// checkFormulas looks for formulas that were saved without a value, which would read as blanks. Scripts write those.
// They come in bulk, so a sample of the blanks finds them.
func (t *Table) checkFormulas(book *excelize.File, rows []Row) error {
	lookups := 0
	for _, row := range rows {
		for column, cell := range row.Cells {
			if w := t.window; cell != "" || row.Line < w.top || column+1 < w.left || column >= w.right {
				continue
			}
			if lookups++; lookups > 5000 {
				return t.ctx.Err()
			}
			name, _ := excelize.CoordinatesToCellName(column+1, row.Line)
			formula, _ := book.GetCellFormula(t.sheet, name)
			if formula == "" {
				continue
			}
			if kind, _ := book.GetCellType(t.sheet, name); kind != excelize.CellTypeFormula {
				return t.ErrorAt(row.Line, column+1-t.window.left, "the formula has no saved value: open the workbook in a spreadsheet and save it")
			}
			t.Warnf("some formulas are saved as empty text, and count as blanks; if they have values, open the workbook in a spreadsheet and save it")
		}
	}
	return nil
}

// respellNumbers gives the true numbers, which a workbook stores with a point, the decimal comma of its text cells.
func (t *Table) respellNumbers(book *excelize.File, rows []Row) {
	comma := t.source.Decimal == ","
	for _, row := range rows {
		comma = comma || t.source.Decimal == "" && slices.ContainsFunc(row.Cells, func(cell string) bool {
			mark, _ := decimalMark(cell)
			return mark == ','
		})
	}
	if !comma {
		return
	}
	t.decimal = ','
	for _, row := range rows {
		for column, cell := range row.Cells {
			if _, err := strconv.ParseFloat(cell, 64); err != nil || !strings.Contains(cell, ".") {
				continue
			}
			if _, ambiguous := decimalMark(cell); ambiguous {
				name, _ := excelize.CoordinatesToCellName(column+1, row.Line)
				if kind, _ := book.GetCellType(t.sheet, name); kind == excelize.CellTypeSharedString || kind == excelize.CellTypeInlineString {
					continue
				}
			}
			row.Cells[column] = strings.Replace(cell, ".", ",", 1)
		}
	}
}
