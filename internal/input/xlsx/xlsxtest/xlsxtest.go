// Package xlsxtest writes small workbooks for tests, cell by cell as the file holds them.
package xlsxtest

import (
	"archive/zip"
	"fmt"
	"html"
	"strconv"
	"strings"

	"hubd/internal/input/xlsx"
)

// Sheet has a line for each row, which "~" at its start hides, and "|" between cells. A cell is a number, a text, or:
//
//	'1.5      a text, though it looks like a number
//	=7, =     a formula with its value, or without one
//	#REF!     an error
//	46143@14  a number with a built-in format, or 46143@yyyy with its own
//	<c .../>  itself
type Sheet struct {
	Name, Cells string
	State       string // "hidden" or "veryHidden"
	Before      string // XML before the rows
	Merged      []string
}

// Book is a workbook.
type Book struct {
	Sheets       []Sheet
	Recalculates bool
	Texts        string // the XML of the shared strings
}

// Of returns the file of a workbook with one sheet.
func Of(cells string) string { return Book{Sheets: []Sheet{{Name: "S", Cells: cells}}}.File() }

// File returns the workbook's file.
func (b Book) File() string {
	var sheets, links string
	var formats []string
	parts := map[string]string{"xl/sharedStrings.xml": "<sst>" + b.Texts + "</sst>"}
	for i, s := range b.Sheets {
		sheets += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="r%d"/>`, html.EscapeString(s.Name), s.State, i)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="types/worksheet" Target="sheet%d.xml"/>`, i, i)
		parts[fmt.Sprintf("xl/sheet%d.xml", i)] = s.xml(&formats)
	}
	codes, styles := "", "<xf/>"
	for i, format := range formats {
		id, err := strconv.Atoi(format)
		if err != nil {
			id = 200 + i
			codes += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, id, html.EscapeString(format))
		}
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, id)
	}
	parts["xl/styles.xml"] = "<styleSheet><numFmts>" + codes + "</numFmts><cellXfs>" + styles + "</cellXfs></styleSheet>"
	parts["xl/workbook.xml"] = fmt.Sprintf(`<workbook xmlns:r="r"><sheets>%s</sheets><calcPr fullCalcOnLoad="%t"/></workbook>`, sheets, b.Recalculates)
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	return Zip(parts)
}

// Zip returns an archive of the parts.
func Zip(parts map[string]string) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, content := range parts {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name}) // nothing fails in memory
		part.Write([]byte(content))
	}
	archive.Close()
	return file.String()
}

func (s Sheet) xml(formats *[]string) string {
	var out strings.Builder
	out.WriteString("<worksheet>" + s.Before + "<sheetData>")
	for y, line := range strings.Split(s.Cells, "\n") {
		line, hidden := strings.CutPrefix(line, "~")
		fmt.Fprintf(&out, `<row r="%d" hidden="%t">`, y+1, hidden)
		for x, cell := range strings.Split(line, "|") {
			out.WriteString(cellXML(xlsx.Letter(x+1)+strconv.Itoa(y+1), cell, formats))
		}
		out.WriteString("</row>")
	}
	out.WriteString("</sheetData><mergeCells>")
	for _, area := range s.Merged {
		fmt.Fprintf(&out, `<mergeCell ref="%s"/>`, area)
	}
	return out.String() + "</mergeCells></worksheet>"
}

func cellXML(name, cell string, formats *[]string) string {
	number, format, formatted := strings.Cut(cell, "@")
	_, err := strconv.ParseFloat(cell, 64)
	switch {
	case cell == "", cell[0] == '<':
		return cell
	case cell[0] == '=':
		return fmt.Sprintf(`<c r="%s"><f>A1</f><v>%s</v></c>`, name, cell[1:])
	case cell[0] == '#' && strings.ToUpper(cell) == cell:
		return fmt.Sprintf(`<c r="%s" t="e"><v>%s</v></c>`, name, cell)
	case formatted:
		*formats = append(*formats, format)
		return fmt.Sprintf(`<c r="%s" s="%d"><v>%s</v></c>`, name, len(*formats), number)
	case err == nil && cell[0] <= '9':
		return fmt.Sprintf(`<c r="%s"><v>%s</v></c>`, name, cell)
	}
	return fmt.Sprintf(`<c r="%s" t="inlineStr"><is><t>%s</t></is></c>`, name, html.EscapeString(strings.TrimPrefix(cell, "'")))
}
