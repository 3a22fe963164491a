package solver

import "math"

const earthRadius = 6371.0088 // km

// Point is a position: x and y, or longitude and latitude in degrees.
type Point struct{ X, Y float64 }

// Geometry is the positions from which a problem's distances come.
type Geometry struct {
	Sites, Clients []Point
	Globe          bool    // great circles in km, and not straight lines
	Scale          float64 // multiplies every distance
}

// Distance is how far a client lies from a site.
func (g *Geometry) Distance(site, client int32) float64 {
	return g.Between(g.Sites[site], g.Clients[client])
}

// Between is how far two points lie apart.
func (g *Geometry) Between(a, b Point) float64 {
	if g.Globe {
		return greatCircle(a, b) * g.Scale
	}
	return straightLine(a, b) * g.Scale
}

// Span is at least the longest distance, and at most twice the longest between any two of the places.
func (g *Geometry) Span() float64 {
	farthest := func(points []Point) (most float64) {
		for _, p := range points {
			most = max(most, g.Between(g.Sites[0], p))
		}
		return most
	}
	return farthest(g.Sites) + farthest(g.Clients)
}

func straightLine(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func greatCircle(a, b Point) float64 {
	const radian = math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	haversine := north*north + math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(max(haversine, 0), 1)))
}
