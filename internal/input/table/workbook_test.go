package table

import (
	"strings"
	"testing"

	"hubd/internal/input/xlsx/xlsxtest"
)

func cells(csv string) string { return strings.ReplaceAll(csv, ",", "|") }

func book(sheets ...xlsxtest.Sheet) string { return xlsxtest.Book{Sheets: sheets}.File() }

func TestAVisibleSheetGoesBeforeAHiddenOne(t *testing.T) {
	now, old := xlsxtest.Sheet{Name: "2026", Cells: cells(list)}, "from|to|amount\nA|B|9\nB|A|9"
	hidden := xlsxtest.Sheet{Name: "Flows", State: "hidden", Cells: cells(list)}
	check(t, []example{
		{name: "hidden", content: book(xlsxtest.Sheet{Name: "Flows", State: "hidden", Cells: old}, now), want: flows, says: "is passed over"},
		{name: "very hidden", content: book(xlsxtest.Sheet{Name: "Flows", State: "veryHidden", Cells: old}, now), want: flows},
		{name: "named", content: book(xlsxtest.Sheet{Name: "2026", Cells: old}, hidden), source: Source{Sheet: "flows"}, want: flows},
		{name: "beside a cover", content: book(xlsxtest.Sheet{Name: "Cover", Cells: "Notes"}, hidden), want: flows, says: "the sheet is hidden"},
		{name: "beside places", content: book(xlsxtest.Sheet{Name: "Cities", Cells: old}, hidden), want: flows, says: "the sheet is hidden"},
		{name: "a hidden row", content: xlsxtest.Of(strings.Replace(cells(list), "\nBonn", "\n~Bonn", 1)), want: flows, says: "hidden rows are read"},
		{name: "a hidden column", want: flows, says: "from column C on",
			content: book(xlsxtest.Sheet{Name: "S", Cells: cells(matrix), Before: `<cols><col min="3" max="3" hidden="1"/></cols>`})},
	})
}

func TestFormulasCountOnlyWhereTheyWereCalculated(t *testing.T) {
	scripted := func(cells string) string {
		return xlsxtest.Book{Sheets: []xlsxtest.Sheet{{Name: "S", Cells: cells}}, Recalculates: true}.File()
	}
	const zeros = "from|to|amount\nA|B|=0\nB|A|=0"
	check(t, []example{
		{name: "no value", content: xlsxtest.Of("|A|B\nA|0|=\nB|2|0"), want: "cell C2: the formula has no saved value"},
		{name: "a script's zeros", content: scripted(zeros), want: "cell C2: the formula has no saved value"},
		{name: "a script's zero for a name", content: scripted("from|to|amount\nA|=0|1"), want: "cell B2: the formula has no saved value"},
		{name: "a script's total", content: scripted(cells(list) + "Total||=0"), places: three, want: flows},
		{name: "in an ignored column", content: scripted("from|to|amount|share\nA|B|1|=0"), want: "[A B] [0 1 0 0]"},
		{name: "all zeros", content: xlsxtest.Of(zeros), want: "[A B] [0 0 0 0]", says: "2 formulas saved as 0"},
		{name: "a true zero", content: xlsxtest.Of("from|to|amount\nA|B|=0\nB|A|=3"), want: "[A B] [0 0 3 0]"},
		{name: "empty text", content: xlsxtest.Of(`|A|B` + "\nA|0|" + `<c t="str"><f>A1</f><v></v></c>` + "\nB|2|0"), want: "[A B] [0 0 2 0]", says: "count as blanks"},
	})
}

func TestATrueNumberSaysNothingAboutText(t *testing.T) {
	two := func(first, second string) string {
		return xlsxtest.Of("from|to|amount\nA|B|" + first + "\nB|A|" + second)
	}
	check(t, []example{
		{name: "undecided", content: two("1.5", "1,234"), want: "may be 1234 or 1.234"},
		{name: "the key", content: two("1.125", "1,234"), source: Source{Decimal: ","}, want: "[A B] [0 1.125 1.234 0]"},
		{name: "decided by other text", content: two("'1.234", "2,5"), want: "[A B] [0 1234 2.5 0]"},
		{name: "a number beside a comma", content: two("1.234", "2,5"), want: "[A B] [0 1.234 2.5 0]"},
		{name: "a point alone", content: two("'1.234", "2.5"), want: "[A B] [0 1.234 2.5 0]", says: "stored as text"},
		{name: "a date", content: two("1", "46143@16"), want: `cell C3: the flow "2026-05-01" is a date`},
		{name: "a time", content: two("1", "0.5@20"), want: `cell C3: the flow "12:00" is a date or a time`},
		{name: "a date above", content: xlsxtest.Of("46143@14\n" + cells(matrix)), want: flows},
	})
}

func TestMergedCells(t *testing.T) {
	merged := func(cells string, areas ...string) string {
		return book(xlsxtest.Sheet{Name: "S", Cells: cells, Merged: areas})
	}
	check(t, []example{
		{name: "an origin", content: merged("from|to|amount\nA|B|1\n|A|2", "A2:A3"), want: "[A B] [2 1 0 0]"},
		{name: "a title", content: merged("Sum|=21||a night\n\n"+cells(list), "B1:C1"), want: flows},
		{name: "a header above units", content: merged("from|to|amount\n||kg\n"+cells(pairs), "A1:A2", "B1:B2"), want: flows, says: "a row of units"},
		{name: "captions at both sides", want: flows,
			content: merged("||To\n||Alba|Bonn|Cork\nFrom|Alba|0|1|2\n|Bonn|3|0|4\n|Cork|5|6|0", "C1:E1", "A3:A5")},
		{name: "a figure", content: merged("|A|B\nA|7\nB|2|0", "B2:C2"), want: "[A B] [7 0 2 0]", says: "the merged cells B2:C2 hold one flow"},
	})
}
