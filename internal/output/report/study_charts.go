package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"hubd/internal/output/picture"
	"hubd/internal/output/result"
	"hubd/solver/figure"
)

// mostSeries bounds the curves of a chart that are told apart by colour and named.
const mostSeries = 10

func (row scenarioRow) title() string { return row.Name + ": " + figure.Text(*row.Cost) }

// variedCharts has the cost against each key that takes several numbers.
func variedCharts(solved []scenarioRow) (charts []*picture.Chart) {
	keys := map[string]bool{}
	for _, row := range solved {
		for key := range row.Settings {
			keys[key] = true
		}
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if c := variedChart(solved, key); c != nil {
			charts = append(charts, c)
		}
	}
	return charts
}

// variedChart has a curve through the scenarios that agree in all their other keys. It is nil where the key does not vary.
func variedChart(solved []scenarioRow, key string) *picture.Chart {
	type marked struct {
		picture.Point
		title string
	}
	var values, costs picture.Range
	var names []string
	series := map[string][]marked{}
	for _, row := range solved {
		value, err := strconv.ParseFloat(string(row.Settings[key]), 64)
		if err != nil {
			continue
		}
		name := otherSettings(row.Scenario, key)
		if series[name] == nil {
			names = append(names, name)
		}
		series[name] = append(series[name], marked{picture.Point{X: value, Y: *row.Cost}, row.title()})
		values.Add(value)
		costs.Add(*row.Cost)
	}
	if !values.Varies() {
		return nil
	}
	c := picture.NewChart("Cost against "+key, key, values, costs)
	for at, name := range names {
		curve := picture.Curve{Name: name, Colour: picture.Colour(at)}
		if len(names) > mostSeries {
			curve, c.Note = picture.Curve{Colour: inTimeColour}, "Each line joins scenarios that agree in their other keys."
		}
		slices.SortStableFunc(series[name], func(a, b marked) int { return cmp.Compare(a.X, b.X) })
		var points []picture.Point
		for _, m := range series[name] {
			points = append(points, m.Point)
			c.AddDot(m.Point, "", curve.Colour, m.title)
		}
		c.AddCurve(curve, points, false)
	}
	return c
}

func otherSettings(s result.Scenario, key string) string {
	var others []string
	for _, other := range slices.Sorted(maps.Keys(s.Settings)) {
		if other != key {
			others = append(others, other+" = "+string(s.Settings[other]))
		}
	}
	return strings.Join(others, ", ")
}

// serviceCharts has the cost against the longest trip and against the share in time, where they vary.
func serviceCharts(solved []scenarioRow) (charts []*picture.Chart) {
	for _, measure := range []struct {
		name string
		of   func(*result.Service) *float64
	}{
		{"the longest trip", func(s *result.Service) *float64 { return &s.Longest }},
		{"the share in time", func(s *result.Service) *float64 { return s.ShareInTime }},
	} {
		rows := slices.DeleteFunc(slices.Clone(solved), func(row scenarioRow) bool { return measure.of(row.Service) == nil })
		var values, costs picture.Range
		for _, row := range rows {
			values.Add(*measure.of(row.Service))
			costs.Add(*row.Cost)
		}
		if !values.Varies() {
			continue
		}
		c := picture.NewChart("Cost against "+measure.name, measure.name, values, costs)
		for _, row := range rows {
			if len(rows) > mostNumbered {
				row.Number = ""
			}
			c.AddDot(picture.Point{X: *measure.of(row.Service), Y: *row.Cost}, row.Number, inTimeColour, row.title())
		}
		charts = append(charts, c)
	}
	return charts
}
