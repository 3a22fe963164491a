package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"slices"
	"strings"
	"sync"

	"hubd/internal/output/result"
	"hubd/internal/run"
	"hubd/solver/figure"
)

//go:embed page.html
var pageSource string

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"figure": figure.Text, "whole": func(n int) string { return figure.Text(float64(n)) }, "vehicles": vehicles, "search": searchWords, "input": inputWords, "changes": changeWords,
		"join": func(names []string) string { return strings.Join(names, ", ") },
	}).Parse(pageSource))
})

// view is what the page shows.
type view struct {
	*result.Result
	Total        float64
	Site, Client string // the nouns
	Map          *drawing
	Chart        *chart
	Parts        []part
	SiteRows     []siteRow
	LinkTables   []linkTable
}

type part struct {
	Name, Vehicles      string
	Cost, Share, Before float64
}

// gauge is how full something is.
type gauge struct {
	Limited        bool
	Load, Capacity float64
	Percent, Bar   float64
}

func newGauge(load float64, capacity *float64) gauge {
	if capacity == nil {
		return gauge{Load: load}
	}
	return gauge{true, load, *capacity, percent(load, *capacity), min(100, percent(load, *capacity))}
}

type siteRow struct {
	result.Site
	Colour string
	Serves int
	Gauge  gauge
}

type linkTable struct {
	Title string
	Rows  []linkRow
	Total int // of links, where the rows are only the first
}

type linkRow struct {
	result.Link
	Gauge gauge
}

// mostRows bounds a table on the page. The CSV has every row.
const mostRows = 2000

func page(o run.Outcome) ([]byte, error) {
	r := &o.Result
	v := view{Result: r, Total: *r.Cost, Site: o.Job.Nouns.Site, Client: o.Job.Nouns.Client, Map: newDrawing(r, o.Job), Chart: newChart(o.History)}
	for _, name := range r.Parts {
		p := part{Name: name, Vehicles: vehicles(fleetOf(r, name)), Cost: r.Breakdown[name], Share: percent(r.Breakdown[name], v.Total)}
		if r.Start != nil {
			p.Before = r.Start.Breakdown[name]
		}
		v.Parts = append(v.Parts, p)
	}
	served := servedCounts(r)
	for at, site := range r.Open() {
		v.SiteRows = append(v.SiteRows, siteRow{site, colour(at), served[site.Name], newGauge(site.Load, site.Capacity)})
	}
	for _, kind := range linkKinds(r) {
		links := slices.DeleteFunc(slices.Clone(r.Links), func(l result.Link) bool { return l.Kind != kind })
		t := linkTable{Title: kind, Total: len(links)}
		for _, l := range links[:min(len(links), mostRows)] {
			t.Rows = append(t.Rows, linkRow{l, newGauge(max(l.Flow, l.ReturnFlow), l.Capacity)})
		}
		v.LinkTables = append(v.LinkTables, t)
	}
	var text bytes.Buffer
	err := pageTemplate().Execute(&text, v)
	return text.Bytes(), err
}

// linkKinds lists the kinds of link in use, the last first: a result lists its many short links before its trunks.
func linkKinds(r *result.Result) (kinds []string) {
	for _, l := range slices.Backward(r.Links) {
		if !slices.Contains(kinds, l.Kind) {
			kinds = append(kinds, l.Kind)
		}
	}
	return kinds
}
