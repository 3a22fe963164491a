package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"hubd/internal/output/picture"
	"hubd/internal/output/result"
	"hubd/internal/run"
	"hubd/solver/figure"
)

const (
	lateColour, inTimeColour, boundColour = "#c62f3e", "#3c7fb5", "#1d2733"

	shownSamples = 0.9 // the share of a history's figures that the chart holds; the first, costly plans run off the top
	namedIslands = 8   // up to which the legend names each
)

// historyChart shows each island's best over time, and the bound. It returns nil where no island had a plan.
func historyChart(r *result.Result, history []run.Sample) *picture.Chart {
	var figures []float64
	var bound []picture.Point
	islands := map[int][]picture.Point{}
	for _, s := range history {
		for island, cost := range s.Costs {
			if cost >= 0 {
				figures, islands[island] = append(figures, cost), append(islands[island], picture.Point{X: s.Seconds, Y: cost})
			}
		}
		if s.Bound > 0 && r.Bound != nil {
			bound = append(bound, picture.Point{X: s.Seconds, Y: s.Bound})
		}
	}
	if len(figures) == 0 {
		return nil
	}
	slices.Sort(figures)
	span, title := picture.RangeOf(r.Objective(), figures[int(float64(len(figures))*shownSamples)]), "The best cost over time"
	if r.Service.Minimised {
		title = "The longest trip over time"
	}
	if bound != nil {
		span.Add(bound[len(bound)/2].Y)
	}
	c := picture.NewChart(title, "seconds", picture.RangeOf(0, history[len(history)-1].Seconds), span)
	for _, island := range slices.Sorted(maps.Keys(islands)) {
		curve := picture.Curve{Colour: picture.Colour(island)}
		if len(islands) <= namedIslands {
			curve.Name = fmt.Sprintf("island %d", island+1)
		}
		c.AddCurve(curve, islands[island], true)
		if last := islands[island][len(islands[island])-1]; last.Y <= span.High {
			c.AddDot(last, "", curve.Colour, fmt.Sprintf("island %d: %s", island+1, figure.Text(last.Y)))
		}
	}
	if bound != nil {
		c.AddCurve(picture.Curve{Name: "lower bound", Colour: boundColour, Dashed: true}, bound, true)
	}
	return c
}

// spreadChart shows the share of the traffic by the time of its trip. It returns nil where no trip takes any.
func spreadChart(r *result.Result) *picture.Chart {
	const joined = 2 // bins in a bar
	all, width, limit := 0.0, joined*r.Spread.Step, r.Service.MaxTime
	var bars []float64
	for bins := range slices.Chunk(r.Spread.Traffic, joined) {
		bars, all = append(bars, bins[0]+bins[1]), all+bins[0]+bins[1]
	}
	if width == 0 || all == 0 {
		return nil
	}
	end, top := (math.Floor(r.Service.Longest/width)+1)*width, percent(slices.Max(bars), all)
	showsLimit := limit > 0 && limit < 2*end
	times := picture.RangeOf(0, end)
	if showsLimit {
		times.Add(limit)
	}
	c := picture.NewChart("Percent of the traffic, by the time of its trip", "time, which is distance where the job has no speeds", times, picture.RangeOf(0, top))
	for at, amount := range bars {
		from, colour := float64(at)*width, inTimeColour
		if limit > 0 && from >= limit && len(r.Service.Late) > 0 {
			colour = lateColour
		}
		if amount > 0 {
			c.AddBar(from, from+width, percent(amount, all), colour, fmt.Sprintf("%s to %s: %.1f%%", figure.Text(from), figure.Text(from+width), percent(amount, all)))
		}
	}
	if showsLimit {
		c.AddCurve(picture.Curve{Name: "the limit of " + figure.Text(limit), Colour: lateColour, Dashed: true}, []picture.Point{{X: limit}, {X: limit, Y: top}}, false)
	}
	return c
}
