package report

import (
	"encoding/json"
	"slices"

	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/result"
)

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
	at := func(places *input.Places, name string) [2]float64 {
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
		add(encodeFeature("Point", at(j.Sites, site.Name), placeProperties{site.Name, j.Nouns.Site, nil, &site.Load, site.Capacity}))
	}
	servers, hubs := r.Servers(), r.OpenNames()
	for _, name := range j.Clients.List {
		if !j.SitesAreClients() || !slices.Contains(hubs, name) {
			add(encodeFeature("Point", at(j.Clients, name), placeProperties{Name: name, Kind: j.Nouns.Client, ServedBy: servers[name]}))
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
