package table

import (
	"slices"

	"hubd/internal/spell"
)

// shape says where a matrix has its labels and its values.
type shape struct {
	labels      Row   // the columns' labels, each above its values; Line is 0 where there are none
	labelColumn int   // the rows' labels, or -1
	top, left   int   // the first line and the first column of values
	rows, width int   // rows of values, and one past the last column of them
	asides      []int // columns among the values that hold words: remarks, or the rows' labels

	corner, caption string // what stands above the rows' labels, and alone above the columns' labels
}

// shaper finds a matrix's shape, one rule after another.
type shaper struct {
	*grid
	shape
	o        outline
	below    []Row // the first rows that are not yet taken for headers
	numbered bool  // the labels may be numbers
}

// findShape tells labels from values. Words are labels. Numbers may be, and then the places' count or names decide.
func (g *grid) findShape(o outline) (shape, error) {
	numbered, err := g.hasNumberLabels(o)
	if err != nil {
		return shape{}, err
	}
	s := &shaper{grid: g, o: o, below: o.head, numbered: numbered, shape: shape{labelColumn: -1, left: o.left, width: o.width, rows: o.rows}}
	s.takeHeaders()
	if len(s.below) == 0 {
		return s.shape, g.Errorf("%w", ErrNoRecords)
	}
	s.top = s.below[0].Line
	s.findAsides()
	if len(s.asides) > headerCells {
		return s.shape, g.Errorf("the table has words in %d columns, where a matrix has numbers", len(s.asides))
	}
	if inner := s.innerLabels(); inner >= 0 {
		s.takeInnerLabels(inner)
	} else if s.hasFirstColumnOfLabels() {
		s.takeFirstColumn()
	}
	if s.left >= s.width {
		return s.shape, g.Errorf("the table has one column, of words: if its cells are not found, give the separator, as in %s",
			g.with(func(s *Source) { s.Separator = "," }))
	}
	s.readCorner()
	g.skipTitles(o.titles, s.below[0])
	return s.shape, nil
}

func (s *shaper) column(at int) []string { return columnOf(s.below, at) }

func (s *shaper) takeRow() Row {
	row := s.below[0]
	s.below, s.shape.rows = s.below[1:], s.shape.rows-1
	return row
}

// takeHeaders takes the row of labels. A second header has names below the ids, or ids below the names.
func (s *shaper) takeHeaders() {
	if !s.numbered && !mostlyText(s.below[0].from(s.o.left+1)) {
		return
	}
	s.labels = s.takeRow()
	switch {
	case len(s.below) < 2:
	case s.isRowOfNames(s.below[0]):
		s.skip(s.labels, asHeader)
		s.labels = s.takeRow()
	case s.isRowOfIDs(s.below[0]):
		s.skip(s.takeRow(), asHeader)
	}
}

// isRowOfNames: ",,Lyon,Paris" below ",,1,2". A row of "n/a" is none.
func (s *shaper) isRowOfNames(row Row) bool {
	const wordsPerNumber = 4
	cells := row.from(s.o.left + 2)
	return count(cells, isText) > wordsPerNumber*count(cells, looksNumeric) && (!most(cells, isFailedFigure) || most(cells, s.isKnown))
}

// isRowOfIDs: "Name,ID,1,2" or ",,1,2" below ",,Lyon,Paris". It begins with no place, and repeats no id.
func (s *shaper) isRowOfIDs(row Row) bool {
	corner, second := row.Cell(s.o.left), row.Cell(s.o.left+1)
	switch {
	case isText(second) && slices.Contains(s.labels.from(s.o.left+2), second):
		return false
	case corner == "":
		return mostlyText(s.o.firsts)
	}
	return isCorner(corner) && !s.isKnown(corner) && !slices.Contains(s.labels.from(s.o.left+1), corner) && distinct(only(row.Cells, isFilled))
}

func (s *shaper) isPlace(label string) bool {
	return s.isKnown(label) || slices.Contains(s.o.firsts[1:], label)
}

// findAsides finds the columns of words whose header is no place: "Remarks".
func (s *shaper) findAsides() {
	for at := s.o.left + 1; at < s.o.width && s.labels.Line > 0; at++ {
		label, cells := s.labels.Cell(at), s.column(at)
		if label != "" && !s.isPlace(label) && count(cells, looksNumeric) == 0 && count(cells, isText) > 0 {
			s.asides = append(s.asides, at)
		}
	}
}

// placesIn counts the cells of a column that are known places, or label a column.
func (s *shaper) placesIn(column int) int {
	return count(s.column(column), func(cell string) bool {
		return cell != "" && (s.isKnown(cell) || slices.Contains(s.labels.Cells, cell))
	})
}

// innerLabels returns a column of words that names the rows better than the first does, or -1. The first may hold a code,
// a region, or values.
func (s *shaper) innerLabels() int {
	best, most := -1, len(s.below)/2
	if mostlyText(s.column(s.o.left)) || s.numbered {
		most = max(most, s.placesIn(s.o.left))
	}
	for at := s.o.left + 1; at < s.o.width && s.labels.Line > 0; at++ {
		if (slices.Contains(s.asides, at) || s.labels.Cell(at) == "" && mostlyText(s.column(at))) && s.placesIn(at) > most {
			best, most = at, s.placesIn(at)
		}
	}
	return best
}

// takeInnerLabels passes over the columns before the labels, as far as they are not headed by places.
func (s *shaper) takeInnerLabels(column int) {
	s.labelColumn = column
	if !slices.Contains(s.asides, column) {
		s.asides = append(s.asides, column)
	}
	names := s.column(column)
	for s.left < column && (mostlyText(s.column(s.left)) || s.isCodeHeader(s.labels.Cell(s.left), names)) {
		s.left++
	}
	if s.left == column {
		s.left++
		s.passCodes(names)
	}
}

// isCodeHeader reports whether a header is blank, or a word such as "code" or "No." that is no place.
func (s *shaper) isCodeHeader(header string, names []string) bool {
	return header == "" || (isCorner(header) || ID.isLikely(header)) && !s.isKnown(header) && !slices.Contains(names, header)
}

// passCodes passes over the columns of codes between the labels and the values.
func (s *shaper) passCodes(names []string) {
	for s.labels.Line > 0 && s.left < min(s.o.left+labelColumns, s.o.width-1) && s.isCodeHeader(s.labels.Cell(s.left), names) {
		if s.labels.Cell(s.left) == "" && s.left > s.labelColumn+1 {
			return // more likely a place whose label is lost
		}
		s.left++
	}
}

// lacksCorner reports whether the header begins with a place, and not with a corner cell.
func (s *shaper) lacksCorner() bool {
	first := s.labels.Cell(s.o.left)
	return first != "" && (slices.Contains(s.o.firsts[1:], first) || s.To.Find(first) >= 0)
}

// hasFirstColumnOfLabels: it has words, or it stands below the corner of a header.
func (s *shaper) hasFirstColumnOfLabels() bool {
	corner := s.labels.Cell(s.o.left)
	switch {
	case mostlyText(s.column(s.o.left)):
		return true
	case s.labels.Line == 0:
		return false
	case corner == "", s.numbered:
		return true
	}
	squareWithoutIt := len(s.To.List) == 0 && s.shape.rows == s.o.columns() && !isCorner(corner)
	return !s.lacksCorner() && !squareWithoutIt
}

func (s *shaper) takeFirstColumn() {
	s.labelColumn, s.left = s.o.left, s.o.left+1
	if s.lacksCorner() && s.labels.Cell(s.o.width-1) == "" {
		s.labels.Cells = slices.Insert(slices.Clone(s.labels.Cells), 0, "") // as R writes it
		return
	}
	s.passCodes(s.o.firsts[1:])
	// "1,Lyon" where the columns are other places: the words are the labels, unless the numbers are known to be.
	if second := s.o.left + 1; s.left > second && !mostlyText(s.column(s.o.left)) && mostlyText(s.column(second)) &&
		(!s.numbered || s.placesIn(second) >= s.placesIn(s.o.left)) {
		s.labelColumn = second
	}
}

// readCorner takes the lowest text above the rows' labels, and a lone word above the columns' labels.
func (s *shaper) readCorner() {
	for _, row := range s.o.head[:len(s.o.head)-len(s.below)] {
		if cell := row.Cell(s.labelColumn); cell != "" && !s.isPlace(cell) && !slices.Contains(s.column(s.labelColumn), cell) {
			s.corner = cell
		}
	}
	if n := len(s.o.titles); n > 0 && s.labels.Line > 0 && s.o.titles[n-1].filled() == 1 && s.o.titles[n-1].start() >= s.left {
		s.caption = s.o.titles[n-1].Cell(s.o.titles[n-1].start())
	}
}

// isCorner reports whether a cell is one of the words that head a column of labels.
func isCorner(cell string) bool {
	return Name.IsUsual(cell) || ID.IsUsual(cell) || len(cell) > 1 && (Origin.IsUsual(cell) || Destination.IsUsual(cell)) ||
		slices.Contains([]string{"fromto", "tofrom", "od", "origindestination", "destinationorigin", "rowlabels"}, spell.Key(cell))
}

// hasNumberLabels reports whether a first row and a first column of numbers are labels.
func (g *grid) hasNumberLabels(o outline) (bool, error) {
	if g.source.Labels != nil {
		return *g.source.Labels, nil
	}
	isLabel := func(cell string) bool { return cell != "" && !g.isTotalWord(cell) }
	corner, across, down := o.head[0].Cell(o.left), only(o.head[0].from(o.left+1), isLabel), only(o.firsts[1:], isLabel)
	switch {
	case len(across) == 0, len(down) == 0, mostlyText(across), !distinct(across), !distinct(down):
		return false, nil
	case mostlyText(down):
		return corner == "" || isCorner(corner), nil
	case isText(corner):
		return true, nil
	case len(g.From.List) > 0:
		return !g.fitsBare(o) && most(append(across, down...), g.isKnown), nil
	}
	return g.repeatsLabels(corner, across, down)
}

// repeatsLabels decides where the first row repeats the first column: those are labels, or the matrix is symmetric.
// Labels count up, beside a blank corner. Values do not, and have 0 there.
func (g *grid) repeatsLabels(corner string, across, down []string) (bool, error) {
	zero, _ := Plain(corner)
	if zero != 0 || count(across, isWhole) < len(across) || !slices.Equal(slices.Sorted(slices.Values(across)), slices.Sorted(slices.Values(down))) {
		return false, nil
	}
	first, _ := Plain(across[0])
	last, _ := Plain(across[len(across)-1])
	if counting := first <= 1 && int(last-first) == len(across)-1; counting == (corner == "") {
		return counting, nil
	}
	return false, g.Errorf("the first row and column could be labels or values: set labels = true or labels = false, as in %s",
		g.with(func(s *Source) { s.Labels = new(true) }))
}
