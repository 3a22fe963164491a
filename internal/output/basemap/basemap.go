// Package basemap has the world's coasts and borders: Natural Earth at 1:10 million, which is in the public domain,
// simplified. Points are longitude and latitude, in degrees.
package basemap

import (
	_ "embed"
	"iter"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"
)

// Credit is for a page that shows the outlines.
const Credit = "Coasts and borders: Natural Earth."

//go:embed world.bin
var world []byte

// Outlines is a part of the world.
type Outlines struct {
	Land    []orb.LineString // closed; one inside another is water
	Borders []orb.LineString
}

// View returns what lies within bounds, without details smaller than the tolerance. The longitudes of the bounds may run
// past 180, and those of the outlines then do too.
func View(bounds orb.Bound, tolerance float64) (view Outlines) {
	all, simplifier := Decode(world), simplify.DouglasPeucker(tolerance)
	for line := range inView(all.Land, bounds, tolerance) {
		if ring := simplifier.LineString(orb.LineString(clip.Ring(bounds, orb.Ring(line)))); len(ring) > 3 {
			view.Land = append(view.Land, ring)
		}
	}
	for line := range inView(all.Borders, bounds, 0) {
		view.Borders = append(view.Borders, simplifier.MultiLineString(clip.LineString(bounds, line))...)
	}
	return view
}

// inView yields a copy of each line for each turn round the globe at which it may show, unless it is too small.
func inView(lines []orb.LineString, bounds orb.Bound, smallest float64) iter.Seq[orb.LineString] {
	return func(yield func(orb.LineString) bool) {
		for _, line := range lines {
			own := line.Bound()
			if own.Top() < bounds.Bottom() || own.Bottom() > bounds.Top() || max(own.Right()-own.Left(), own.Top()-own.Bottom()) < smallest {
				continue
			}
			for shift := 360 * math.Ceil((bounds.Left()-own.Right())/360); own.Left()+shift < bounds.Right(); shift += 360 {
				shifted := line.Clone()
				for at := range shifted {
					shifted[at][0] += shift
				}
				if !yield(shifted) {
					return
				}
			}
		}
	}
}
