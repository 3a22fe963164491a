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
}

// outline is what one pass over a table without a list's header shows.
type outline struct {
	head        []Row    // without titles
	rows        int      // from head[0] on
	left, width int      // the first column with anything in it, and one past the last
	firsts      []string // the cells of column left, as far as a matrix could go
}

func (g *grid) survey() (outline, error) {
	head, err := g.head()
	if err != nil {
		return outline{}, err
	}
	o := outline{head: dropTitles(head), left: maxColumns}
	for _, row := range o.head {
		o.left = min(o.left, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	}
	if g.source.Range != "" {
		o.left = 0
	}
	for row, err := range g.body(o.head[0].Line) {
		if err != nil {
			return o, err
		}
		for end := len(row.Cells); end > o.width; end-- {
			if row.Cells[end-1] != "" {
				o.width = end
			}
		}
		if o.rows++; o.rows <= maxColumns {
			o.firsts = append(o.firsts, row.Cell(o.left))
		}
	}
	if o.rows == 0 {
		return o, g.Errorf("the table has no values")
	}
	return o, nil
}

func isText(cell string) bool {
	return !Blank(cell) && cell != "x" && cell != "X" && !looksNumeric(cell)
}

func count(cells []string, is func(string) bool) (n int) {
	for _, cell := range cells {
		if is(cell) {
			n++
		}
	}
	return n
}

func mostlyText(cells []string) bool { return count(cells, isText) > count(cells, looksNumeric) }

func from(row Row, column int) []string { return row.Cells[min(column, len(row.Cells)):] }

// readUnheaded reads a table that has no header of a list: a matrix, or a bare list.
func (g *grid) readUnheaded() error {
	o, err := g.survey()
	if err != nil {
		return err
	}
	list, err := g.isList(o)
	if err != nil {
		return err
	}
	if list {
		records, err := g.Records(Origin, Destination, g.Value)
		if err != nil {
			return err
		}
		return g.readList(records)
	}
	s, err := g.findShape(o)
	if err != nil {
		return err
	}
	return g.readMatrix(s)
}

// isList tells a bare list, which has three or four columns, from a matrix that happens to be as narrow.
func (g *grid) isList(o outline) (bool, error) {
	columns, top := o.width-o.left, o.head[0]
	if g.source.Layout != "" || g.source.Labels != nil || columns < 3 || columns > 4 || top.Cell(o.left) == "" {
		return false, nil
	}
	if last := o.head[len(o.head)-1]; isText(last.Cell(o.left+1)) || g.From.isTotal(last.Cell(o.left)) && isText(o.head[len(o.head)/2].Cell(o.left+1)) {
		return true, nil
	}
	isPlace := func(cell string) bool {
		return g.To.Find(cell) >= 0 || g.From.Find(cell) >= 0 || slices.Contains(o.firsts[1:], cell)
	}
	if labels := from(top, o.left+1); isText(top.Cell(o.left)) {
		return 2*count(labels, isPlace) <= count(labels, func(cell string) bool { return cell != "" }) && !mostlyText(o.firsts[1:]), nil
	}
	places, zeros := true, true
	for i, row := range o.head {
		for column, names := range []*Names{g.From, g.To} {
			cell := row.Cell(o.left + column)
			places = places && (names.Find(cell) >= 0 || len(names.List) == 0 && isWhole(cell))
		}
		x, _ := Plain(row.Cell(o.left + i))
		zeros = zeros && x == 0
	}
	fits := o.rows == columns && (len(g.From.List) == 0 || len(g.From.List) == columns)
	if g.From != g.To {
		fits = o.rows == len(g.From.List) && columns == len(g.To.List) || o.rows == len(g.To.List) && columns == len(g.From.List)
	}
	if fits && places && !zeros {
		return false, g.Errorf(`this could be a matrix, or a list of origin, destination and %s: set layout = "matrix" or layout = "list", as in { file = %s, layout = "list" }`,
			g.noun(), spell.Quote(g.source.File))
	}
	return !fits && (places || o.rows > columns+1), nil
}

// findShape tells labels from values. Words are labels. Numbers may be, and then the places' count or names decide.
func (g *grid) findShape(o outline) (shape, error) {
	head := o.head
	s := shape{labelColumn: -1, left: o.left, width: o.width, rows: o.rows}
	takeHeader := func() {
		s.labels, head, s.rows = head[0], head[1:], s.rows-1
	}
	labelled, err := g.hasNumberLabels(o)
	if err != nil {
		return s, err
	}
	if labelled || mostlyText(from(head[0], o.left+1)) {
		takeHeader()
		// A second header has ids below the names, or names below the ids.
		if len(head) > 1 {
			corner := head[0].Cell(o.left)
			if second := from(head[0], o.left+2); count(second, isText) > 4*count(second, looksNumeric) {
				takeHeader()
			} else if g.From.Find(corner) < 0 && !slices.Contains(from(s.labels, o.left), corner) && isCorner(corner) ||
				corner == "" && mostlyText(o.firsts) {
				head, s.rows = head[1:], s.rows-1
			}
		}
	}
	if len(head) == 0 {
		return s, g.Errorf("there is a header, and nothing below it")
	}
	s.top = head[0].Line
	column := func(at int) (cells []string) {
		for _, row := range head {
			cells = append(cells, row.Cell(at))
		}
		return cells
	}
	for at := o.left + 1; at < o.width && s.labels.Line > 0; at++ {
		label, cells := s.labels.Cell(at), column(at)
		isPlace := g.From.Find(label) >= 0 || g.To.Find(label) >= 0 || slices.Contains(o.firsts, label)
		if label != "" && !isPlace && count(cells, looksNumeric) == 0 && count(cells, isText) > 0 {
			s.asides = append(s.asides, at)
		}
	}
	for _, at := range s.asides {
		if cells := column(at); !mostlyText(column(o.left)) && !isCorner(s.labels.Cell(o.left)) && s.labels.Cell(o.left) != "" &&
			2*count(cells, func(cell string) bool { return slices.Contains(s.labels.Cells, cell) || g.From.Find(cell) >= 0 }) > len(cells) {
			s.labelColumn = at
			return s, nil
		}
	}
	corner := s.labels.Cell(o.left)
	namesFirst := slices.Contains(o.firsts[1:], corner) || g.To.Find(corner) >= 0
	onlyColumnLabels := corner != "" && !labelled && (namesFirst || !isCorner(corner) && len(g.To.List) == 0 && s.rows == o.width-o.left)
	if !mostlyText(column(o.left)) && (s.labels.Line == 0 || onlyColumnLabels) {
		return s, nil
	}
	s.labelColumn, s.left = o.left, o.left+1
	if corner != "" && namesFirst && s.labels.Cell(o.width-1) == "" {
		s.labels.Cells = slices.Insert(s.labels.Cells, 0, "") // a header without a corner cell, as R writes it
	} else if second := s.labels.Cell(s.left); s.labels.Line > 0 && (second == "" || isCorner(second) && g.To.Find(second) < 0) {
		if !mostlyText(column(o.left)) && mostlyText(column(s.left)) {
			s.labelColumn++
		}
		s.left++
	}
	return s, nil
}

// isCorner reports whether a cell is one of the words that head a column of labels.
func isCorner(cell string) bool {
	return Name.rank(cell) >= 0 || ID.rank(cell) >= 0 || len(cell) > 1 && Origin.rank(cell) >= 0 ||
		slices.Contains([]string{"fromto", "od", "origindestination", "rowlabels"}, spell.Key(cell))
}

// hasNumberLabels reports whether a first row and a first column of numbers are labels.
func (g *grid) hasNumberLabels(o outline) (bool, error) {
	if g.source.Labels != nil {
		return *g.source.Labels, nil
	}
	corner := o.head[0].Cell(o.left)
	keep := func(cells []string) []string {
		return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" || g.From.isTotal(cell) })
	}
	across, down := keep(from(o.head[0], o.left+1)), keep(o.firsts[1:])
	distinct := func(cells []string) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
	}
	if len(across) == 0 || len(down) == 0 || mostlyText(across) || !distinct(across) || !distinct(down) {
		return false, nil
	}
	if mostlyText(down) {
		return corner == "" || isCorner(corner), nil
	}
	if isText(corner) {
		return true, nil
	}
	if len(g.From.List) > 0 {
		columns := o.width - o.left
		bare := o.rows == len(g.From.List) && columns == len(g.To.List) || o.rows == len(g.To.List) && columns == len(g.From.List)
		known := func(cell string) bool { return g.From.Find(cell) >= 0 || g.To.Find(cell) >= 0 }
		return !bare && 2*count(append(across, down...), known) > len(across)+len(down), nil
	}
	zero, _ := Plain(corner)
	if zero != 0 || count(across, isWhole) < len(across) || !slices.Equal(slices.Sorted(slices.Values(across)), slices.Sorted(slices.Values(down))) {
		return false, nil
	}
	// The first row repeats the first column: those are labels, or the matrix is symmetric.
	first, _ := Plain(across[0])
	last, _ := Plain(across[len(across)-1])
	counting := first <= 1 && int(last-first) == len(across)-1
	if counting && corner == "" || !counting && corner != "" {
		return counting, nil
	}
	return false, g.Errorf("the first row and column could be labels or values: set labels = true or labels = false, as in { file = %s, labels = true }",
		spell.Quote(g.source.File))
}
