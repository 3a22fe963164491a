package basemap

import (
	"encoding/binary"
	"math"

	"github.com/paulmach/orb"
)

// The stored form is the land's lines and then the borders'. Each list is its length, and then for each line its length
// and each point's step from the one before, in grid units. All are varints.
const grid = 0.004 // degrees

// Encode returns the stored form.
func Encode(o Outlines) (data []byte) {
	var last [2]int64
	for _, lines := range [][]orb.LineString{o.Land, o.Borders} {
		data = binary.AppendVarint(data, int64(len(lines)))
		for _, line := range lines {
			data = binary.AppendVarint(data, int64(len(line)))
			for _, point := range line {
				for axis, degrees := range point {
					at := int64(math.Round(degrees / grid))
					data, last[axis] = binary.AppendVarint(data, at-last[axis]), at
				}
			}
		}
	}
	return data
}

// Decode reads what Encode wrote.
func Decode(data []byte) (o Outlines) {
	next := func() int64 {
		value, size := binary.Varint(data)
		data = data[size:]
		return value
	}
	var last [2]int64
	for _, lines := range []*[]orb.LineString{&o.Land, &o.Borders} {
		for range next() {
			line := make(orb.LineString, next())
			for at := range line {
				last[0] += next()
				last[1] += next()
				line[at] = orb.Point{float64(last[0]) * grid, float64(last[1]) * grid}
			}
			*lines = append(*lines, line)
		}
	}
	return o
}
