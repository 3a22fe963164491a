package table

import (
	"fmt"
	"math"
	"slices"

	"hubd/internal/spell"
	"hubd/solver/figure"
)

// Pairs asks for a value for each pair of places.
type Pairs struct {
	From, To *Names // may be the same. If that is empty, it is filled from the table
	Value    Role   // Flow or Distance

	// Admit is asked before memory is taken for this many places, where the table brings the names.
	Admit func(places int) error
	// Shared says that the file holds both flows and distances, so that four bare columns can be read.
	Shared bool
}

// Matrix is a value for each pair of places.
type Matrix struct {
	Values     []float64 // a row for each of From, with NaN where nothing is given
	Strangers  []string  // places in a distance table that the network does not have
	ByPosition bool      // the table has no labels
}

// grid collects the values of a table of pairs.
type grid struct {
	*Table
	Pairs
	Matrix
	repeats  int
	repeated string // where the first repeat is
}

func (p Pairs) isFlow() bool { return p.Value.Key == Flow.Key }

func (p Pairs) noun() string {
	if p.isFlow() {
		return "flow"
	}
	return "distance"
}

// ReadPairs reads a matrix or a list. Repeated flows add up.
func (t *Table) ReadPairs(p Pairs) (Matrix, error) {
	g := &grid{Table: t, Pairs: p}
	records, err := t.Records(Origin, Destination, p.Value)
	headed := err == nil && records.Column(Origin) >= 0 && records.Column(Destination) >= 0
	switch {
	case err != nil && (len(t.source.Columns) > 0 || t.source.Layout == "list" || g.hasListHeader()):
		return Matrix{}, err
	case t.source.Layout == "list" || t.source.Layout == "" && (headed || len(t.source.Columns) > 0):
		err = g.readList(records)
	default:
		err = g.readUnheaded()
	}
	if err != nil {
		return Matrix{}, err
	}
	if g.repeats > 0 {
		t.Warnf("%s listed more than once, and added up; the first repeat is at %s", figure.Count(g.repeats, "flow"), g.repeated)
	}
	if len(g.Strangers) > 0 {
		t.Warnf("places that are not in %s are ignored: %s", p.From.Origin, spell.QuoteAll(g.Strangers))
	}
	return g.Matrix, nil
}

func (g *grid) hasListHeader() bool {
	head, _ := g.head()
	probe := Records{Table: g.Table, roles: []Role{Origin, Destination}}
	return slices.ContainsFunc(head, func(row Row) bool { return probe.matches(row) == 2 })
}

func (g *grid) allocate() {
	g.Values = make([]float64, len(g.From.List)*len(g.To.List))
	for i := range g.Values {
		g.Values[i] = math.NaN()
	}
}

// learn adds a name that the table brings, unless it has it in another spelling.
func (g *grid) learn(name string, line int) error {
	if _, found := g.From.exact[name]; found || name == "" {
		return nil
	}
	if at := g.From.Find(name); at >= 0 {
		g.Warnf("%s is taken for %s", spell.Quote(name), spell.Quote(g.From.List[at]))
		return nil
	}
	g.From.Origin = g.Name()
	g.From.Add(name)
	if err := g.Admit(len(g.From.List)); err != nil {
		return g.ErrorAt(line, -1, "%w", err)
	}
	return nil
}

// find returns -1, and no error, for a place that only a distance table has.
func (g *grid) find(names *Names, noun, name string, line int) (int, error) {
	at := names.Find(name)
	if at < 0 && (g.isFlow() || name == "") {
		return 0, g.ErrorAt(line, -1, "%w", names.Unknown(noun, name))
	}
	if at < 0 && len(g.Strangers) < 100 && g.From.Find(name) < 0 && g.To.Find(name) < 0 && !slices.Contains(g.Strangers, name) {
		g.Strangers = append(g.Strangers, name)
	}
	return at, nil
}

func (g *grid) set(from, to int, row Row, column int) error {
	cell := row.Cell(column)
	if from < 0 || to < 0 || Blank(cell) || g.From == g.To && from == to && (cell == "x" || cell == "X") {
		return nil
	}
	x, err := g.Amount(row, column, g.noun())
	switch {
	case err == nil:
	case g.isFlow() || !isGap(cell):
		return err
	case g.From == g.To && from == to:
		return nil
	default:
		return fmt.Errorf("%w: mend it, or %s", err, g.MissingCure())
	}
	switch value := &g.Values[from*len(g.To.List)+to]; {
	case math.IsNaN(*value):
		*value = x
	case g.isFlow():
		if g.repeats++; g.repeats == 1 {
			g.repeated = g.place(row.Line, -1)
		}
		*value += x
	case *value != x:
		return g.ErrorAt(row.Line, column, "the distance from %s to %s is %v here, and %v before",
			spell.Quote(g.From.List[from]), spell.Quote(g.To.List[to]), x, *value)
	}
	return nil
}

// readList reads rows of origin, destination and value.
func (g *grid) readList(r *Records) error {
	if err := g.completeColumns(r); err != nil {
		return err
	}
	g.fact("a list")
	origin, destination, value := r.Column(Origin), r.Column(Destination), r.Column(g.Value)
	r.Names = g.From
	if len(g.From.List) == 0 {
		for row, err := range r.All() {
			if err == nil {
				err = g.learn(row.Cell(origin), row.Line)
			}
			if err == nil {
				err = g.learn(row.Cell(destination), row.Line)
			}
			if err != nil {
				return err
			}
		}
		g.From.Unsorted = !g.From.sortIfNumbers()
	}
	g.allocate()
	blanks := 0
	for row, err := range r.All() {
		if err != nil {
			return err
		}
		if len(row.Cells) <= max(origin, destination, value) && g.sheet == "" {
			return g.ErrorAt(row.Line, -1, "the row ends after %s: is the file cut off?", figure.Count(len(row.Cells), "cell"))
		}
		from, err := g.find(g.From, "origin", row.Cell(origin), row.Line)
		if err != nil {
			return err
		}
		to, err := g.find(g.To, "destination", row.Cell(destination), row.Line)
		if err != nil {
			return err
		}
		if g.isFlow() && from != to && row.Cell(value) == "" {
			if blanks++; blanks == 1 {
				g.Warnf("a blank flow counts as 0; the first is at %s", g.place(row.Line, value))
			}
		}
		if err := g.set(from, to, row, value); err != nil {
			return err
		}
	}
	return nil
}

// completeColumns gives the roles that no header names to the columns that are left, where there is no choice.
func (g *grid) completeColumns(r *Records) error {
	filled := func() []int {
		return slices.DeleteFunc(r.Unused(), func(column int) bool {
			return !slices.ContainsFunc(r.sample, func(row Row) bool { return row.Cell(column) != "" })
		})
	}
	if r.Column(Origin) < 0 && r.Column(Destination) < 0 && len(filled()) >= 2 {
		r.Assign(Origin, filled()[0])
		r.Assign(Destination, filled()[0])
	}
	for _, role := range []Role{Origin, Destination} {
		if r.Column(role) < 0 {
			return r.Missing(role)
		}
	}
	left := filled()
	if r.HasHeader() {
		left = slices.DeleteFunc(r.UnusedOfKind(true), func(column int) bool {
			header := r.header.Cell(column)
			return g.isFlow() && Distance.rank(header) >= 0 || !g.isFlow() && Flow.rank(header) >= 0 || ID.rank(header) >= 0
		})
	}
	switch {
	case r.Column(g.Value) >= 0:
	case len(left) == 1, len(left) == 2 && !r.HasHeader() && g.Shared && g.isFlow():
		r.Assign(g.Value, left[0])
	case len(left) == 2 && !r.HasHeader() && g.Shared:
		r.Assign(g.Value, left[1])
	default:
		return r.Missing(g.Value)
	}
	// A header in words that hubd does not know has no number above the values, and no place above the places.
	if top := r.sample[0]; !r.HasHeader() && len(r.sample) > 1 && g.From.Find(top.Cell(r.Column(Origin))) < 0 {
		if cell := top.Cell(r.Column(g.Value)); spell.Key(cell) != "" && !hasDigit(cell) && !slices.Contains(noValue, spell.Key(cell)) {
			r.header, r.first = top, r.sample[1].Line
		}
	}
	return nil
}

func hasDigit(cell string) bool {
	return slices.ContainsFunc([]byte(cell), func(c byte) bool { return c >= '0' && c <= '9' })
}
