package lp

// Part is what one rule adds to a program. Any field may be empty. A variable has its cost in the part that owns it.
type Part struct {
	Comment  string // explains the part's variables
	Costs    func() // calls Term
	Rows     func() // calls Row
	Integers func() // calls Word
	Binaries func() // calls Word
}

// Longest is the variable for the time of the longest trip.
const Longest = "longest"

// Program writes the parts' sections. With minimiseTime the objective is Longest, and not the cost.
func (w *Writer) Program(minimiseTime bool, parts ...Part) {
	each := func(section func(Part) func()) {
		for _, part := range parts {
			if write := section(part); write != nil {
				write()
			}
		}
	}
	for _, part := range parts {
		if part.Comment != "" {
			w.Comment(part.Comment)
		}
	}
	if minimiseTime {
		w.Comment("The objective is the time of the longest trip. The cost, which comes second, is left out.")
		w.Section("Minimize\n time:")
		w.Term(1, Longest)
	} else {
		w.Section("Minimize\n cost:")
		each(func(p Part) func() { return p.Costs })
	}
	w.Section("Subject To")
	each(func(p Part) func() { return p.Rows })
	w.Section("General")
	each(func(p Part) func() { return p.Integers })
	w.Section("Binary")
	each(func(p Part) func() { return p.Binaries })
}

// Fix writes a row that gives a variable its value.
func (w *Writer) Fix(row, variable string, value float64) {
	w.Row(row, func() { w.Term(1, variable) }, "=", value)
}

// AtMost writes a row that holds a variable to a multiple of another.
func (w *Writer) AtMost(row, variable string, factor float64, other string) {
	w.Row(row, func() { w.Term(1, variable); w.Term(-factor, other) }, "<=", 0)
}
