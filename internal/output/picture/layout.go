package picture

import (
	"math"
	"slices"

	"hubd/internal/input"
)

const landmarks = 64

// layOut scales a sample of the sites into the plane, and then moves every place to fit its distances from those.
// Places are numbered sites first and then, unless they are the same, clients.
func layOut(j *input.Data) []input.Point {
	m, n := len(j.Sites.List), len(j.Clients.List)
	count, apart := n, func(site, place int) float64 { return (j.Distance[site*n+place] + j.Distance[place*n+site]) / 2 }
	if j.Sites != j.Clients {
		count, apart = m+n, func(site, place int) float64 {
			if place >= m {
				return j.Distance[site*n+place-m]
			}
			widest := 0.0 // two sites lie at least as far apart as their distances to any customer differ
			for c := 0; c < n; c += 1 + n/300 {
				widest = max(widest, math.Abs(j.Distance[site*n+c]-j.Distance[place*n+c]))
			}
			return widest
		}
	}
	var marks []int
	var from [][]float64 // each landmark's distance to every place
	for site := 0; site < m; site += 1 + m/landmarks {
		row := make([]float64, count)
		for place := range row {
			row[place] = apart(site, place)
		}
		marks, from = append(marks, site), append(from, row)
	}
	points := classicalScaling(marks, from)
	for round := range 40 {
		for place := range points {
			if round > 0 || place%2 == 0 { // the first round breaks ties
				points[place] = relax(place, points, marks, from)
			}
		}
	}
	return pullInOutliers(points)
}

// classicalScaling finds the two main axes of the landmarks by power iteration, and projects every place on them.
func classicalScaling(marks []int, from [][]float64) []input.Point {
	k := len(marks)
	mean, grand := make([]float64, k), 0.0
	for a := range k {
		for _, mark := range marks {
			mean[a] += from[a][mark] * from[a][mark] / float64(k)
		}
		grand += mean[a] / float64(k)
	}
	var axes [2][]float64
	var values [2]float64
	for axis := range axes {
		v := make([]float64, k)
		for a := range v {
			v[a] = math.Sin(float64((a + 1) * (axis + 1)))
		}
		for range 100 {
			next := make([]float64, k)
			for a := range k {
				for b, mark := range marks {
					product := (mean[a] + mean[b] - grand - from[a][mark]*from[a][mark]) / 2
					if axis == 1 {
						product -= values[0] * axes[0][a] * axes[0][b]
					}
					next[a] += product * v[b]
				}
			}
			values[axis] = 0
			for _, x := range next {
				values[axis] = math.Hypot(values[axis], x)
			}
			for a := range v {
				v[a] = next[a] / (values[axis] + 1e-300)
			}
		}
		axes[axis] = v
	}
	points := make([]input.Point, len(from[0]))
	for place := range points {
		var at [2]float64
		for axis, v := range axes {
			for a := range k {
				at[axis] += v[a] * (mean[a] - from[a][place]*from[a][place]) / 2 / math.Sqrt(values[axis]+1e-6*values[0]+1e-300)
			}
		}
		points[place] = input.Point{X: at[0], Y: at[1]}
	}
	return points
}

// relax is one step of stress majorisation for one place. Near landmarks weigh more, and those at distance 0 nothing,
// since data has zeros for pairs that it does not know.
func relax(place int, points []input.Point, marks []int, from [][]float64) input.Point {
	var sum input.Point
	weights := 0.0
	for a, mark := range marks {
		want, anchor := from[a][place], points[mark]
		if mark == place || want == 0 {
			continue
		}
		dx, dy := points[place].X-anchor.X, points[place].Y-anchor.Y
		if dx == 0 && dy == 0 {
			dy, dx = math.Sincos(float64(place))
		}
		stretch := want / math.Hypot(dx, dy)
		sum.X, sum.Y, weights = sum.X+(anchor.X+dx*stretch)/want, sum.Y+(anchor.Y+dy*stretch)/want, weights+1/want
	}
	if weights == 0 {
		return points[place]
	}
	return input.Point{X: sum.X / weights, Y: sum.Y / weights}
}

// pullInOutliers draws the farthest tenth closer, so that a few remote islands do not squeeze all the rest.
func pullInOutliers(points []input.Point) []input.Point {
	var xs, ys, radii []float64
	for _, p := range points {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	centre := input.Point{X: xs[len(xs)/2], Y: ys[len(ys)/2]}
	for _, p := range points {
		radii = append(radii, math.Hypot(p.X-centre.X, p.Y-centre.Y))
	}
	edge := slices.Sorted(slices.Values(radii))[len(radii)*9/10]
	for at, radius := range radii {
		if radius > edge && edge > 0 {
			shrink := edge * (1 + 0.25*math.Log1p((radius/edge-1)/0.25)) / radius
			points[at] = input.Point{X: centre.X + (points[at].X-centre.X)*shrink, Y: centre.Y + (points[at].Y-centre.Y)*shrink}
		}
	}
	return points
}
