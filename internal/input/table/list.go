package table

import (
	"slices"

	"hubd/internal/spell"
	"hubd/solver/figure"
)

// readList reads rows of origin, destination and value.
func (g *grid) readList(r *Records) error {
	if g.source.Transpose != nil && *g.source.Transpose {
		return g.Errorf("this is a list, and transpose is for a matrix: to swap its ends, name them with columns")
	}
	r.Names = g.From
	if err := g.completeColumns(r); err != nil {
		return err
	}
	g.fact("a list")
	if len(g.From.List) == 0 {
		if err := g.learnFromList(r); err != nil {
			return err
		}
	}
	g.allocate()
	origin, destination, value := r.Column(Origin), r.Column(Destination), r.Column(g.Value)
	last, blanks := max(origin, destination, slices.Max(r.Columns(g.Value))), 0
	for row, err := range r.All() {
		if err != nil {
			return err
		}
		if len(row.Cells) <= last && g.workbook == nil {
			return g.ErrorAt(row.Line, -1, "the row ends after %s, and the list needs %d: complete it, or delete it",
				figure.Count(len(row.Cells), "cell"), last+1)
		}
		from, err := g.find(g.From, "origin", row.Cell(origin), row.Line)
		if err != nil {
			return err
		}
		to, err := g.find(g.To, "destination", row.Cell(destination), row.Line)
		if err != nil {
			return err
		}
		if !r.IsBlank(row, value) {
			err = g.set(from, to, row, value, r)
		} else if g.isFlow() && from != to && row.Cell(value) == "" && blanks == 0 {
			blanks++
			g.Warnf("a blank flow counts as 0; the first is at %s", g.place(row.Line, value))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g *grid) learnFromList(r *Records) error {
	origin, destination := r.Column(Origin), r.Column(Destination)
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
	return nil
}

// completeColumns gives the roles that no header names to the columns that are left, where there is no choice.
func (g *grid) completeColumns(r *Records) error {
	filled := func() []int {
		return only(r.Unused(), func(column int) bool { return slices.ContainsFunc(columnOf(r.sample, column), isFilled) })
	}
	if left := filled(); r.Column(Origin) < 0 && r.Column(Destination) < 0 && len(left) >= 2 {
		r.Assign(Origin, left[0])
		r.Assign(Destination, left[1])
	}
	for _, role := range []Role{Origin, Destination} {
		if words := r.UnusedOfKind(false); r.Column(role) < 0 && len(words) == 1 {
			r.Assign(role, words[0])
		}
		if r.Column(role) < 0 {
			return r.Missing(role)
		}
	}
	return g.completeValue(r, filled())
}

// completeValue takes the only column of numbers that is left, or one of two in a file of both flows and distances.
func (g *grid) completeValue(r *Records, left []int) error {
	if numbers := r.UnusedOfKind(true); len(numbers) == 1 {
		left = numbers
	}
	if r.HasHeader() {
		left = slices.DeleteFunc(r.UnusedOfKind(true), func(column int) bool {
			header := r.Header(column)
			return g.isFlow() && Distance.IsUsual(header) || !g.isFlow() && Flow.IsUsual(header) || ID.IsUsual(header)
		})
	}
	guessed := r.Column(g.Value) < 0
	switch {
	case !guessed:
	case len(left) == 1, len(left) == 2 && !r.HasHeader() && g.Shared && g.isFlow():
		r.Assign(g.Value, left[0])
	case len(left) == 2 && !r.HasHeader() && g.Shared:
		r.Assign(g.Value, left[1])
	default:
		r.Infer(g.Value)
	}
	if guessed && r.HasHeader() && r.Column(g.Value) >= 0 {
		r.WarnOfIgnoredNumbers()
	}
	if r.Column(g.Value) < 0 {
		return r.Missing(g.Value)
	}
	r.takeUnknownHeader()
	return nil
}

// refuseCoordinates refuses a list that has no names for its ends: "From_Lat,From_Lon,To_Lat,To_Lon,Tonnes".
func (g *grid) refuseCoordinates(head []Row) error {
	for _, row := range head {
		if row.hasFigures() {
			continue
		}
		headers := only(row.Cells[:min(len(row.Cells), headerCells)], func(cell string) bool { return isCoordinate(cell) && !g.isKnown(cell) })
		const perPair = 4 // two for each end
		if len(headers) >= perPair {
			return g.ErrorAt(row.Line, -1, `the table gives its places by coordinates (%s), and hubd needs their names: `+
				`add the columns "origin" and "destination", and put the coordinates into the table of places`, spell.QuoteAll(headers))
		}
	}
	return nil
}
