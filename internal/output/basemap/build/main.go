// Build makes world.bin from countries-10m.json of the npm package world-atlas 2.0.2, which is Natural Earth as TopoJSON:
//
//	go run ./internal/output/basemap/build countries-10m.json internal/output/basemap/world.bin
package main

import (
	"encoding/json"
	"log"
	"math"
	"os"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"hubd/internal/output/basemap"
)

// tolerance, in degrees, keeps the file below 500 KB.
const tolerance = 0.0095

type topology struct {
	Transform struct{ Scale, Translate [2]float64 }
	Arcs      [][][2]float64
	Objects   map[string]struct {
		Geometries []struct {
			Type string
			Arcs json.RawMessage
		}
	}
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: build TOPOJSON OUTPUT")
	}
	var t topology
	if err := json.Unmarshal(must(os.ReadFile(os.Args[1])), &t); err != nil {
		log.Fatal(err)
	}
	arcs := t.decodeArcs()
	var o basemap.Outlines
	for _, ring := range t.rings("land") {
		if line := join(arcs, ring); len(line) > 3 {
			o.Land = append(o.Land, line)
		}
	}
	uses := make([]int, len(arcs))
	for _, index := range slices.Concat(t.rings("countries")...) {
		arc := max(index, ^index)
		if uses[arc]++; uses[arc] == 2 {
			o.Borders = append(o.Borders, arcs[arc])
		}
	}
	if err := os.WriteFile(os.Args[2], basemap.Encode(o), 0o666); err != nil {
		log.Fatal(err)
	}
}

func must[T []byte | [][][]int](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func (t *topology) decodeArcs() (arcs []orb.LineString) {
	for _, steps := range t.Arcs {
		var line orb.LineString
		var x, y float64
		for _, step := range steps {
			x, y = x+step[0], y+step[1]
			line = extend(line, orb.Point{x*t.Transform.Scale[0] + t.Transform.Translate[0], y*t.Transform.Scale[1] + t.Transform.Translate[1]})
		}
		arcs = append(arcs, simplify.DouglasPeucker(tolerance).LineString(line))
	}
	return arcs
}

// extend appends a point at the turn round the globe that is nearest, so that no line jumps at the antimeridian.
func extend(line orb.LineString, p orb.Point) orb.LineString {
	if len(line) > 0 {
		p[0] += 360 * math.Round((line[len(line)-1][0]-p[0])/360)
	}
	return append(line, p)
}

// rings lists an object's rings as indices of arcs. The complement of an index runs backwards.
func (t *topology) rings(object string) (rings [][]int) {
	for _, g := range t.Objects[object].Geometries {
		text := g.Arcs
		if g.Type == "Polygon" {
			text = slices.Concat([]byte("["), text, []byte("]"))
		}
		var polygons [][][]int
		err := json.Unmarshal(text, &polygons)
		rings = append(rings, slices.Concat(must(polygons, err)...)...)
	}
	return rings
}

// join makes a ring of arcs. One that runs round the globe is Antarctica's coast, and is closed over the pole.
func join(arcs []orb.LineString, ring []int) (line orb.LineString) {
	for _, index := range ring {
		arc := arcs[max(index, ^index)].Clone()
		if index < 0 {
			arc.Reverse()
		}
		for _, p := range arc[min(len(line), 1):] {
			line = extend(line, p)
		}
	}
	if first, last := line[0], line[len(line)-1]; math.Abs(first[0]-last[0]) > 180 {
		line = append(line, orb.Point{last[0], -90}, orb.Point{first[0], -90}, first)
	}
	return line
}
