package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/solver/figure"
)

const mapWidth, mapMargin, tallestMap = 960.0, 36.0, 760.0

// pixel is a length in a picture.
type pixel float64

func (p pixel) String() string { return strconv.FormatFloat(float64(p), 'f', 1, 64) }

// drawing is the map, in the order in which it is painted.
type drawing struct {
	Height         pixel
	Invented       bool
	Weight         string // what a line's width stands for
	Spokes, Trunks []line
	Unused         []dot // sites that stay closed
	Clients, Sites []dot
	Labels         []label
	taken          []box
}

type line struct {
	X1, Y1, X2, Y2, Width pixel
	Colour, Title         string
}

type dot struct {
	X, Y, R             pixel
	Name, Colour, Title string
}

type label struct {
	X, Y         pixel
	Text, Anchor string
	Major        bool
}

type box struct{ left, top, right, bottom pixel }

// palette holds colours that are told apart easily, also by most colour-blind readers; more are spread round the wheel.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#b5489a", "#c99700", "#3aa6dd", "#7a4fc9", "#8c564b", "#6a9a1f", "#e0446b", "#1b7f86", "#00a3b8",
	"#f08a3c", "#27358f", "#e88bc4", "#4d5e12", "#9c1b2e", "#43c6b0", "#a99be6", "#b39b72"}

func colour(index int) string {
	if index < len(palette) {
		return palette[index]
	}
	channel := func(shift float64) int {
		return int(125 + float64(index%3*15) + 85*math.Cos(float64(index)*2.39996+shift))
	}
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(2.094), channel(4.189))
}

func coloursOf(r *result.Result) map[string]string {
	colours := map[string]string{}
	for at, site := range r.Open() {
		colours[site.Name] = colour(at)
	}
	return colours
}

func newDrawing(r *result.Result, j *job.Job) *drawing {
	sites, clients, invented := positions(j)
	d := &drawing{Invented: invented}
	place := d.fit(slices.Concat(sites, clients))
	colours, served := coloursOf(r), servedCounts(r)
	crowding := min(1, math.Sqrt(60/float64(len(clients))))
	main := d.drawLinks(r, crowding, func(l result.Link) line {
		from, to := place(sites[j.Sites.Find(l.From)]), place(clients[j.Clients.Find(l.To)])
		return line{X1: from.X, Y1: from.Y, X2: to.X, Y2: to.Y}
	})
	for _, site := range r.Open() {
		p := place(sites[j.Sites.Find(site.Name)])
		p.R, p.Name, p.Colour = pixel(6+3*crowding), site.Name, colours[site.Name]
		for slices.ContainsFunc(d.Sites, func(o dot) bool { return math.Hypot(float64(o.X-p.X), float64(o.Y-p.Y)) < float64(p.R) }) {
			p.X, p.Y = p.X+p.R/2, p.Y+p.R/2 // out from under another
		}
		p.Title = fmt.Sprintf("%s: serves %d, load %s", site.Name, served[site.Name], figure.Text(site.Load))
		d.Sites = append(d.Sites, p)
	}
	for at, name := range j.Sites.List {
		if p := place(sites[at]); !j.SitesAreClients() && colours[name] == "" {
			p.R, p.Title = 4, name+": stays closed"
			d.Unused = append(d.Unused, p)
		}
	}
	heaviest := slices.Max(j.Traffic) + 1e-300
	for at, name := range j.Clients.List {
		if p := place(clients[at]); !j.SitesAreClients() || colours[name] == "" {
			p.R, p.Name, p.Colour = pixel(1.2+crowding*(1.5+4*math.Sqrt(j.Traffic[at]/heaviest))), name, cmp.Or(colours[main[name]], "#999999")
			p.Title = name + ": " + cmp.Or(main[name], "no traffic")
			d.Clients = append(d.Clients, p)
		}
	}
	d.drawLabels()
	return d
}

// fit sets the height, and returns the function that puts a point on the map.
func (d *drawing) fit(points []input.Point) func(input.Point) dot {
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = input.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, input.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	scale := min((mapWidth-3*mapMargin)/(high.X-low.X+1e-30), (tallestMap-2*mapMargin)/(high.Y-low.Y+1e-30))
	d.Height = pixel(max(200, (high.Y-low.Y)*scale+2*mapMargin))
	return func(p input.Point) dot {
		return dot{X: pixel(mapWidth/2 + (p.X-(low.X+high.X)/2)*scale), Y: d.Height/2 - pixel((p.Y-(low.Y+high.Y)/2)*scale)}
	}
}

// drawLinks returns, for each client, the site that carries most of its traffic.
func (d *drawing) drawLinks(r *result.Result, crowding float64, ends func(result.Link) line) map[string]string {
	byVehicles := !slices.ContainsFunc(r.Links, func(l result.Link) bool { return len(l.Modules) == 0 && l.Flow+l.ReturnFlow > 0 })
	weight := func(l result.Link) (sum float64) {
		if !byVehicles {
			return l.Flow + l.ReturnFlow
		}
		for _, count := range l.Modules {
			sum += float64(count)
		}
		return sum
	}
	heaviest := 1e-300
	if d.Weight = "flow"; byVehicles {
		d.Weight, heaviest = "vehicles", 6
	}
	for _, l := range r.Links {
		heaviest = max(heaviest, weight(l))
	}
	colours, main, most := coloursOf(r), map[string]string{}, map[string]float64{}
	for _, l := range r.Links {
		stroke, share := ends(l), math.Sqrt(weight(l)/heaviest)
		stroke.Title = fmt.Sprintf("%s – %s: load %s %s", l.From, l.To, figure.Text(max(l.Flow, l.ReturnFlow)), vehicles(l.Modules))
		site, client, serves := l.Serves()
		if !serves {
			stroke.Width = pixel(0.3 + 7*share*min(1, math.Sqrt(6/float64(len(r.Open())))))
			d.Trunks = append(d.Trunks, stroke)
			continue
		}
		stroke.Width, stroke.Colour = pixel(0.5+5*share*math.Sqrt(crowding)), colours[site]
		if d.Spokes = append(d.Spokes, stroke); l.Flow+l.ReturnFlow >= most[client] {
			main[client], most[client] = site, l.Flow+l.ReturnFlow
		}
	}
	return main
}

// drawLabels names the sites and, on a small map, the clients: each on a side where it covers nothing, if there is one.
func (d *drawing) drawLabels() {
	const mostNamed = 100
	dots := d.Sites
	if len(d.Clients) <= mostNamed {
		dots = slices.Concat(d.Sites, d.Clients)
	}
	for _, p := range slices.Concat(dots, d.Unused) {
		d.taken = append(d.taken, box{p.X - p.R, p.Y - p.R, p.X + p.R, p.Y + p.R})
	}
	for at, p := range dots {
		l, size := label{Text: p.Name, Major: at < len(d.Sites)}, pixel(11)
		if utf8.RuneCountInString(l.Text) > 24 {
			l.Text = string([]rune(l.Text)[:23]) + "…"
		}
		if l.Major {
			size = 16
		}
		width, gap := size*0.6*pixel(utf8.RuneCountInString(l.Text)), p.R+3
		sides := [][2]pixel{{gap + width/2, 0}, {-gap - width/2, 0}, {0, -gap - size/2}, {0, gap + size/2},
			{gap + width/2, -size}, {gap + width/2, size}, {-gap - width/2, -size}, {-gap - width/2, size}}
		frame := func(side [2]pixel) box {
			x, y := p.X+side[0], p.Y+side[1]
			return box{x - width/2, y - size/2, x + width/2, y + size/2}
		}
		free := slices.IndexFunc(sides, func(side [2]pixel) bool { return d.isFree(frame(side)) })
		if free < 0 && l.Major && len(d.Sites) <= 30 {
			free = 2
		}
		if free >= 0 {
			l.X, l.Y, l.Anchor = p.X, p.Y+sides[free][1]+size*0.33, "middle"
			if sides[free][0] > 0 {
				l.X, l.Anchor = p.X+gap, "start"
			} else if sides[free][0] < 0 {
				l.X, l.Anchor = p.X-gap, "end"
			}
			d.Labels, d.taken = append(d.Labels, l), append(d.taken, frame(sides[free]))
		}
	}
}

func (d *drawing) isFree(b box) bool {
	return b.left >= 0 && b.right <= mapWidth && !slices.ContainsFunc(d.taken, func(o box) bool {
		return b.left < o.right && o.left < b.right && b.top < o.bottom && o.top < b.bottom
	})
}
