package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"hubd/solver/figure"
)

// The edges of a chart's plot, in a picture of 460 x 260. The report's template repeats them.
const plotLeft, plotRight, plotTop, plotBottom = 76, 444, 10, 218

// Chart is curves, dots and bars over two axes.
type Chart struct {
	Title, XName, Note string
	X, Y               []Tick
	Curves             []Curve
	Dots               []Dot
	Bars               []Bar

	x, y axis
}

// Tick is a figure on an axis.
type Tick struct {
	At   Pixel
	Text string
}

// Curve is a line, with its entry in the legend unless the name is "".
type Curve struct {
	Name, Colour, Path string
	Dashed             bool
}

// Bar is a rectangle from its upper left corner.
type Bar struct {
	Spot
	Width, Height Pixel
	Colour, Title string
}

// Range is the figures that an axis must hold. The zero value holds none.
type Range struct {
	Low, High float64
	Whole     bool // all of them are whole numbers
	any       bool
}

// RangeOf holds some figures.
func RangeOf(figures ...float64) (r Range) {
	r.Add(figures...)
	return r
}

// Add widens the range.
func (r *Range) Add(figures ...float64) {
	for _, x := range figures {
		if !r.any {
			*r = Range{x, x, true, true}
		}
		r.Low, r.High, r.Whole = min(r.Low, x), max(r.High, x), r.Whole && x == math.Trunc(x)
	}
}

// Varies reports whether the figures differ by more than rounding.
func (r Range) Varies() bool { return r.High-r.Low > 1e-9*math.Abs(r.High) }

type axis struct {
	low, high float64
	from, to  Pixel
}

const (
	axisPadding = 0.05  // of the range, at each end
	leastSpan   = 0.002 // of the figures
	mostTicks   = 6
)

func newAxis(r Range, from, to Pixel) (axis, []Tick) {
	span := cmp.Or(max(r.High-r.Low, leastSpan*math.Abs(r.High)), 1)
	middle := (r.Low + r.High) / 2
	a := axis{middle - span*(0.5+axisPadding), middle + span*(0.5+axisPadding), from, to}
	if r.Low == 0 {
		a.low = 0
	}
	step := math.Pow(10, math.Floor(math.Log10(span/mostTicks)))
	for _, factor := range []float64{2, 2.5, 2} { // 1, 2, 5 or 10
		if span/step >= mostTicks {
			step *= factor
		}
	}
	if r.Whole {
		step = max(step, 1)
	}
	var ticks []Tick
	for count := math.Ceil(a.low / step); count*step <= a.high && len(ticks) < 2*mostTicks; count++ {
		ticks = append(ticks, Tick{a.at(count * step), tickText(count*step, step)})
	}
	return a, ticks
}

func tickText(x, step float64) string {
	if step >= 1e4 && math.Abs(x) >= 1e7 {
		return figure.Text(x/1e6) + " M"
	}
	if step >= 0.01 {
		return figure.Text(x)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

func (a axis) at(x float64) Pixel { return a.from + (a.to-a.from)*Pixel((x-a.low)/(a.high-a.low)) }

// NewChart makes the axes.
func NewChart(title, xName string, x, y Range) *Chart {
	c := &Chart{Title: title, XName: xName}
	c.x, c.X = newAxis(x, plotLeft, plotRight)
	c.y, c.Y = newAxis(y, plotBottom, plotTop)
	return c
}

// Point is a pair of figures.
type Point struct{ X, Y float64 }

// spot holds a figure that lies far outside just beyond the plot, where the template cuts it off.
func (c *Chart) spot(p Point) Spot {
	return Spot{c.x.at(p.X), min(max(c.y.at(p.Y), -plotTop), plotBottom+plotTop)}
}

// AddCurve joins points by straight lines or, with steps, holds each figure until the next.
func (c *Chart) AddCurve(curve Curve, points []Point, steps bool) {
	var path strings.Builder
	for at, p := range points {
		switch s := c.spot(p); {
		case at == 0:
			fmt.Fprintf(&path, "M%v", s)
		case steps:
			fmt.Fprintf(&path, "H%vV%v", s.X, s.Y)
		default:
			fmt.Fprintf(&path, "L%v", s)
		}
	}
	curve.Path = path.String()
	c.Curves = append(c.Curves, curve)
}

// AddDot marks a point. The name, if any, is written beside it unless another is in the way.
func (c *Chart) AddDot(p Point, name, colour, title string) {
	const labelRoom = 12
	at := c.spot(p)
	covers := func(other Dot) bool {
		return other.Name != "" && math.Hypot(float64(other.X-at.X), float64(other.Y-at.Y)) < labelRoom
	}
	if name != "" && slices.ContainsFunc(c.Dots, covers) {
		name = ""
	}
	c.Dots = append(c.Dots, Dot{Spot: at, R: 4, Name: name, Colour: colour, Title: title})
}

// AddBar raises a bar from 0, between two figures of x.
func (c *Chart) AddBar(from, to, height float64, colour, title string) {
	corner := c.spot(Point{from, height})
	c.Bars = append(c.Bars, Bar{corner, max(c.x.at(to)-corner.X-1, 0.5), c.y.at(0) - corner.Y, colour, title})
}
