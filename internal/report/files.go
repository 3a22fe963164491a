// Package report turns an outcome into what people read: the files of a result's folder, and a summary for a terminal.
package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"unicode/utf8"

	"hubd/internal/job"
	"hubd/internal/result"
	"hubd/internal/run"
	"hubd/internal/table"
)

// The files of a result's folder. The plan's names have a prefix, so that they meet no table of the job's own.
const (
	ResultFile     = "result.json"
	pageFile       = "report.html"
	hubsFile       = "plan-hubs.csv"
	sitesFile      = "plan-sites.csv"
	assignmentFile = "plan-assignment.csv"
	linksFile      = "plan-links.csv"
	geoFile        = "plan.geojson"
)

// FileNames lists every file that Files may return.
var FileNames = []string{ResultFile, pageFile, hubsFile, sitesFile, assignmentFile, linksFile, geoFile}

// Files renders an outcome. One without a plan has only result.json.
func Files(o run.Outcome) (files map[string][]byte, err error) {
	r := &o.Result
	files = map[string][]byte{}
	if files[ResultFile], err = r.JSON(); err != nil || r.Cost == nil {
		return files, err
	}
	if r.Sites != nil {
		files[sitesFile] = sheet(siteRows(r, "site"))
	} else {
		files[hubsFile] = sheet(siteRows(r, "hub"))
	}
	files[assignmentFile], files[linksFile] = sheet(assignmentRows(r, o.Job)), sheet(linkRows(r))
	if o.Job.Sites.Globe != nil && o.Job.Clients.Globe != nil {
		if files[geoFile], err = geoJSON(r, o.Job); err != nil {
			return nil, err
		}
	}
	files[pageFile], err = page(o)
	return files, err
}

// sheet writes CSV. Text beyond ASCII gets a byte-order mark, without which Excel garbles it.
func sheet(rows [][]string) []byte {
	var text bytes.Buffer
	csv.NewWriter(&text).WriteAll(rows) // a buffer cannot fail
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		return append([]byte("\ufeff"), text.Bytes()...)
	}
	return text.Bytes()
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func optional(x *float64) string {
	if x == nil {
		return ""
	}
	return number(*x)
}

func siteRows(r *result.Result, noun string) [][]string {
	rows := [][]string{{noun, "load", "capacity", "cost"}}
	for _, site := range r.Open() {
		rows = append(rows, []string{table.Escape(site.Name), number(site.Load), optional(site.Capacity), number(site.Cost)})
	}
	return rows
}

// assignmentRows is the plan in the form that a job's start takes.
func assignmentRows(r *result.Result, j *job.Job) [][]string {
	if r.Sites == nil {
		rows, servers := [][]string{{"node", "hub"}}, r.Servers()
		for _, node := range j.Clients.List {
			for _, hub := range servers[node] {
				rows = append(rows, []string{table.Escape(node), table.Escape(hub)})
			}
		}
		return rows
	}
	rows := [][]string{{"site", "customer", "amount"}}
	for _, l := range r.Links {
		rows = append(rows, []string{table.Escape(l.From), table.Escape(l.To), number(l.Flow)})
	}
	for _, site := range r.Sites {
		if site.Load == 0 {
			rows = append(rows, []string{table.Escape(site.Name), "", "0"})
		}
	}
	return rows
}

func linkRows(r *result.Result) [][]string {
	used := map[string]int{}
	for _, l := range r.Links {
		maps.Copy(used, l.Modules)
	}
	modules := slices.Sorted(maps.Keys(used))
	rows := [][]string{{"kind", "from", "to", "flow", "return_flow", "distance", "capacity", "cost"}}
	for _, name := range modules {
		rows[0] = append(rows[0], "modules: "+name)
	}
	for _, l := range r.Links {
		row := []string{l.Kind, table.Escape(l.From), table.Escape(l.To), number(l.Flow), number(l.ReturnFlow), number(l.Distance),
			optional(l.Capacity), number(l.Cost)}
		for _, name := range modules {
			row = append(row, strconv.Itoa(l.Modules[name]))
		}
		rows = append(rows, row)
	}
	return rows
}

type feature[Coordinates, Properties any] struct {
	Type     string `json:"type"`
	Geometry struct {
		Type        string      `json:"type"`
		Coordinates Coordinates `json:"coordinates"`
	} `json:"geometry"`
	Properties Properties `json:"properties"`
}

func encodeFeature[Coordinates, Properties any](shape string, at Coordinates, properties Properties) (json.RawMessage, error) {
	f := feature[Coordinates, Properties]{Type: "Feature", Properties: properties}
	f.Geometry.Type, f.Geometry.Coordinates = shape, at
	return json.Marshal(f)
}

type placeProperties struct {
	Name     string   `json:"name"`
	Kind     string   `json:"kind"` // hub, node, site or customer
	ServedBy []string `json:"served_by,omitempty"`
	Load     *float64 `json:"load,omitempty"`
	Capacity *float64 `json:"capacity,omitempty"`
}

func geoJSON(r *result.Result, j *job.Job) (data []byte, err error) {
	at := func(places *job.Places, name string) [2]float64 {
		p := places.Globe[places.Find(name)]
		if p.X > 180 {
			p.X -= 360
		}
		return [2]float64{p.X, p.Y}
	}
	var features []json.RawMessage
	add := func(f json.RawMessage, fault error) {
		if features = append(features, f); fault != nil {
			err = fault
		}
	}
	for _, site := range r.Open() {
		add(encodeFeature("Point", at(j.Sites, site.Name), placeProperties{site.Name, j.SiteNoun(), nil, &site.Load, site.Capacity}))
	}
	servers, hubs := r.Servers(), r.OpenNames()
	for _, name := range j.Clients.List {
		if r.Sites != nil || !slices.Contains(hubs, name) {
			add(encodeFeature("Point", at(j.Clients, name), placeProperties{Name: name, Kind: j.ClientNoun(), ServedBy: servers[name]}))
		}
	}
	for _, l := range r.Links {
		add(encodeFeature("LineString", [2][2]float64{at(j.Sites, l.From), at(j.Clients, l.To)}, l))
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(struct {
		Type     string            `json:"type"`
		Features []json.RawMessage `json:"features"`
	}{"FeatureCollection", features})
}
