package input

import (
	"fmt"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

// readCapFile reads the layout of OR-Library's capacitated warehouse problems.
func (l *Reader) readCapFile() error {
	name := l.network.file.File
	data, err := l.Read(name)
	if err != nil {
		return err
	}
	w, err := l.openWords(data)
	if err != nil {
		return err
	}
	if table.Arrays(w.text) != nil {
		return fmt.Errorf("%s: this is OPL data, and file is for the cap layout: give the sites and the customers as tables, "+
			"and name an array as in distances = { file = %s, sheet = \"d\" }", name, spell.Quote(name))
	}
	m, n := w.count("number of sites"), w.count("number of customers")
	if err := l.limits.admitFacilities(m, n); err != nil {
		w.failf("%w", err)
	}
	if w.err != nil {
		return w.err
	}
	if left, want := w.left(), 2*m+n*(m+1); left != want {
		return w.misfit(left, want, fmt.Sprintf("the header, where %d sites and %d customers need %s", m, n, figure.Text(float64(want))))
	}
	l.Sites, l.Clients = &Places{Names: *table.Numbers(m, name)}, &Places{Names: *table.Numbers(n, name)}
	capacities, costs, demands := make([]float64, m), make([]float64, m), make([]float64, n)
	l.Sites.Figures = map[string][]float64{table.Capacity.Key: capacities, table.Cost.Key: costs}
	l.Clients.Figures = map[string][]float64{table.Demand.Key: demands}
	for i := range m {
		if word := w.next(); word == "capacity" {
			l.Sites.LacksCapacity = true
		} else {
			capacities[i] = w.parse(word, "capacity")
		}
		costs[i] = w.parse(w.next(), "site cost")
	}
	l.Distance = make([]float64, m*n)
	for j := range n {
		demand := w.parse(w.next(), "demand")
		demands[j] = demand
		for i, cost := range w.numbers(m, "cost") {
			if demand > 0 {
				l.Distance[i*n+j] = cost / demand
			}
		}
	}
	l.Facts = append(l.Facts, name+": the OR-Library cap layout")
	return w.err
}
