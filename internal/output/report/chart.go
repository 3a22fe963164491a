package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"hubd/internal/run"
	"hubd/solver/figure"
)

// The plot's edges, in a picture of 960 x 260.
const plotLeft, plotRight, plotTop, plotBottom = 110.0, 930.0, 12.0, 228.0

// chart is each island's best cost over time.
type chart struct {
	Curves       []curve
	Times, Costs []tick
}

type curve struct{ Name, Colour, Path string }

type tick struct {
	At   pixel
	Text string
}

// newChart shows the range in which the search spent its time, so the first, costly plans run off the top.
// It returns nil where no island had a plan.
func newChart(history []run.Sample) *chart {
	var costs []float64
	for _, s := range history {
		costs = append(costs, slices.DeleteFunc(slices.Clone(s.Costs), func(cost float64) bool { return cost < 0 })...)
	}
	if len(costs) == 0 {
		return nil
	}
	slices.Sort(costs)
	low, first, end := costs[0], history[0].Seconds*0.9, history[len(history)-1].Seconds+1e-9
	span := max(costs[len(costs)*98/100]-low, low*0.002, 1e-9)
	low, span = low-span*0.06, span*1.15
	x := func(seconds float64) pixel {
		return pixel(plotLeft + (plotRight-plotLeft)*math.Sqrt(max(0, seconds-first)/(end-first)))
	}
	y := func(cost float64) pixel { return pixel(max(-10, plotBottom-(plotBottom-plotTop)*(cost-low)/span)) }
	c := &chart{}
	for island := range history[len(history)-1].Costs {
		var path strings.Builder
		for _, s := range history {
			switch {
			case island >= len(s.Costs) || s.Costs[island] < 0:
			case path.Len() == 0:
				fmt.Fprintf(&path, "M%v %v", x(s.Seconds), y(s.Costs[island]))
			default:
				fmt.Fprintf(&path, "H%vV%v", x(s.Seconds), y(s.Costs[island]))
			}
		}
		c.Curves = append(c.Curves, curve{fmt.Sprintf("island %d", island+1), colour(island), path.String()})
	}
	for _, share := range []float64{0.01, 0.06, 0.2, 0.5, 0.95} {
		rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2e", first+share*(end-first)), 64)
		c.Times = append(c.Times, tick{x(rounded), fmt.Sprintf("%v s", figure.Text(rounded))})
	}
	step := math.Pow(10, math.Floor(math.Log10(span/2.5)))
	for _, factor := range []float64{2, 2.5, 2} {
		if span/step > 6 {
			step *= factor
		}
	}
	for count := math.Ceil(low / step); count*step < low+span; count++ {
		c.Costs = append(c.Costs, tick{y(count * step), figure.Text(count * step)})
	}
	return c
}
