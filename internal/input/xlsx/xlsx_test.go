package xlsx_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"hubd/internal/fixture"
	"hubd/internal/input/xlsx"
	"hubd/internal/input/xlsx/xlsxtest"
)

func read(t *testing.T, file string) (*xlsx.Content, error) {
	book, err := xlsx.Open([]byte(file), 1<<24)
	if err != nil {
		return nil, err
	}
	return book.Read(t.Context(), book.Sheets[0], 0)
}

func TestCellsAreReadAsTheSheetShowsThem(t *testing.T) {
	const texts = `<si><t>plain</t></si><si><r><t>Zü</t></r><r><t>rich</t></r><rPh><t>guide</t></rPh></si>`
	for cell, want := range map[string]string{
		"1234.5678@4": "1234.5678", "12@0.0 km": "12", `12@#,##0 "days"`: "12", `12@General\ \h`: "12", "12@[Red]0": "12", "0.5@9": "0.5",
		"46143@14": "2026-05-01", "46143@[$-407]d. mmmm": "2026-05-01", "46143.5@yyyy-mm-dd hh:mm": "2026-05-01", "46143@mmm": "2026-05-01",
		"0.0625@20": "1:30", "1.5@[h]:mm": "36:00", "0.0625@mm:ss.00": "1:30",

		`<c t="s"><v>1</v></c>`: "Zürich", `<c t="b"><v>1</v></c>`: "TRUE", `<c t="str"><f>A2</f><v>a_x0020_b</v></c>`: "a b",
	} {
		content := fixture.Must(read(t, xlsxtest.Book{Sheets: []xlsxtest.Sheet{{Cells: cell}}, Texts: texts}.File()))
		if got := content.Rows[0].Cells[0].Text; got != want {
			t.Errorf("%s reads as %q, want %q", cell, got, want)
		}
	}
}

func TestFormattedBlanksTakeNoMemory(t *testing.T) {
	var rows strings.Builder
	for line := 1; line <= 500; line++ {
		fmt.Fprintf(&rows, "7|<c r=\"XFD%d\" s=\"0\"/>\n", line)
	}
	file := xlsxtest.Of(rows.String())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	content := fixture.Must(read(t, file))
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; len(content.Rows) != 500 || taken > 5<<20 {
		t.Errorf("%d rows took %d bytes", len(content.Rows), taken)
	}
}

func TestOtherAndDamagedFilesAreRefused(t *testing.T) {
	for want, file := range map[string]string{
		`a zip archive of "net.txt"`: xlsxtest.Zip(map[string]string{"net.txt": "3"}),
		"save it as .xlsx":           xlsxtest.Zip(map[string]string{"content.xml": ""}),
		"incomplete or damaged":      xlsxtest.Of("1")[:200],
		"the sheet is damaged":       xlsxtest.Of("1|<c><v>2</c>"),
		"a text of row 1 is missing": xlsxtest.Of(`<c t="s"><v>3</v></c>`),
		"MB of text": xlsxtest.Book{
			Sheets: []xlsxtest.Sheet{{Cells: strings.Repeat(`<c t="s"><v>0</v></c>|`, 4000)}}, Texts: "<si><t>" + strings.Repeat("a", 10000) + "</t></si>",
		}.File(),
		"has a wrong name": xlsxtest.Of(`1|2|<c r="A1"><v>3</v></c>`),
	} {
		if _, err := read(t, file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
