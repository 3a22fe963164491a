// Package picture lays out the maps and the charts of a report. It gives shapes in pixels, which the report's templates write as SVG.
package picture

import (
	"fmt"
	"math"
	"strconv"
)

// Pixel is a length in a picture.
type Pixel float64

func (p Pixel) String() string {
	return strconv.FormatFloat(math.Round(float64(p)*10)/10+0, 'f', -1, 64)
}

// Spot is a position in a picture, with y downwards.
type Spot struct{ X, Y Pixel }

func (s Spot) String() string { return s.X.String() + " " + s.Y.String() }

// palette holds colours that are told apart easily, also by most colour-blind readers; more are spread round the wheel.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#b5489a", "#c99700", "#3aa6dd", "#7a4fc9", "#8c564b", "#6a9a1f", "#e0446b",
	"#1b7f86", "#f08a3c", "#27358f", "#e88bc4", "#4d5e12", "#9c1b2e", "#43c6b0", "#a99be6", "#b39b72", "#00a3b8"}

const goldenAngle = 2.39996

// Colour returns one of an endless list of colours.
func Colour(index int) string {
	if index < len(palette) {
		return palette[index]
	}
	lightness := 125 + float64(index%3*15)
	channel := func(third float64) int {
		return int(lightness + 85*math.Cos(float64(index)*goldenAngle+third*2*math.Pi/3))
	}
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(1), channel(2))
}

// Colours gives each name a colour when it is first asked for, so that a site has the same one on every map of a page.
type Colours map[string]string

// Of returns a name's colour.
func (c Colours) Of(name string) string {
	if c[name] == "" {
		c[name] = Colour(len(c))
	}
	return c[name]
}
