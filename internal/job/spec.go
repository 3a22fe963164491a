package job

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"hubd/internal/spell"
	"hubd/internal/strict"
	"hubd/internal/table"
	"hubd/solver/link"
)

// Format is the version of the job format.
const Format = 1

// The models.
const (
	HubModel      = "hub"
	FacilityModel = "facility"
)

// Spec is a job file, checked as far as that can be done without its data.
type Spec struct {
	File     string // its name, for errors
	Text     []byte // its content
	Model    string
	Multiple bool // a node may use several hubs
	Search   Search

	network   network
	sites     siteRules
	collected bool

	access, backbone, links tariff
}

// network names the data. A source without a File is not given.
type network struct {
	keys                                            *strict.Table
	file, nodes, flows, distances, sites, customers table.Source
	layout                                          string
	flowScale, distanceScale                        float64
}

// siteRules is the section [hubs] or [sites].
type siteRules struct {
	keys           *strict.Table
	cost, capacity perPlace
	least, most    int
	open, closed   []string
}

// perPlace is one number for all places, or a table with one for each. With neither, number is NaN.
type perPlace struct {
	number float64
	source table.Source
}

func (p perPlace) given() bool { return p.source.File != "" || !math.IsNaN(p.number) }

// tariff is the price of one kind of link.
type tariff struct {
	keys           *strict.Table
	rate, backRate float64
	modules        []link.Module
}

// Parse reads a job file.
func Parse(file string, text []byte) (*Spec, error) {
	top, err := strict.Parse(file, text)
	if err != nil {
		return nil, err
	}
	if len(top.Keys()) == 0 {
		return nil, fmt.Errorf(`%s: the job is empty; it needs at least model = "hub" and a [network]`, file)
	}
	format := Format
	if strict.Whole(top, "format", &format, 1, math.MaxInt32); format > Format {
		return nil, top.Errorf("format", "is %d, and this hubd reads up to %d: upgrade it", format, Format)
	}
	s := &Spec{File: file, Text: text}
	top.Choice("model", &s.Model, HubModel, FacilityModel)
	top.Require("model")
	if s.Model == FacilityModel || s.Model == "" && (top.Has("sites") || top.Has("links")) {
		s.parseFacility(top)
	} else {
		s.parseHub(top)
	}
	s.Search = parseSearch(top)
	return s, top.Err()
}

func (s *Spec) parseHub(top *strict.Table) {
	n := parseNetwork(top, "ap", "matrices")
	n.nodes, n.flows = parseSource(n.keys, "nodes"), parseSource(n.keys, "flows")
	n.keys.Positive("flow_scale", &n.flowScale)
	n.requireFileOr([]string{"flows"}, "nodes", "distances")
	s.network, s.sites = n, parseSiteRules(top.Section("hubs"))

	var counts, allocation string
	s.sites.keys.Choice("capacity_counts", &counts, "transit", "collected")
	s.sites.keys.Choice("allocation", &allocation, "single", "multiple")
	s.collected, s.Multiple = counts == "collected", allocation == "multiple"
	s.access = parseTariff(top.Section("access"), "collect_rate")
	s.access.keys.Amount("distribute_rate", &s.access.backRate)
	s.backbone = parseTariff(top.Section("backbone"), "rate")
	if s.Multiple && (len(s.access.modules)+len(s.backbone.modules) > 0 || s.sites.capacity.given()) {
		s.sites.keys.Failf("allocation", `is "multiple", which works with rates alone: remove the modules and the capacity, or use "single"`)
	}
}

func (s *Spec) parseFacility(top *strict.Table) {
	n := parseNetwork(top, "cap")
	n.sites, n.customers = parseSource(n.keys, "sites"), parseSource(n.keys, "customers")
	n.keys.Positive("flow_scale", &n.flowScale)
	n.requireFileOr([]string{"sites", "customers"}, "distances")
	s.network, s.sites = n, parseSiteRules(top.Section("sites"))
	s.links = parseTariff(top.Section("links"), "rate")
}

func parseNetwork(top *strict.Table, layouts ...string) network {
	n := network{keys: top.Section("network"), flowScale: 1, distanceScale: 1}
	n.file, n.distances = parseSource(n.keys, "file"), parseSource(n.keys, "distances")
	n.keys.Choice("layout", &n.layout, layouts...)
	n.keys.Positive("distance_scale", &n.distanceScale)
	return n
}

func (n network) requireFileOr(required []string, optional ...string) {
	if !n.keys.Has("file") {
		if n.keys.Require(required...); n.keys.Has("layout") {
			n.keys.Failf("layout", "is for a benchmark file, and the job names none")
		}
		return
	}
	for _, key := range append(required, optional...) {
		if n.keys.Has(key) {
			n.keys.Failf(key, "cannot stand beside network.file, which holds all the data")
		}
	}
}

func parseSource(t *strict.Table, key string) (source table.Source) {
	if !t.IsTable(key) {
		t.Text(key, &source.File)
	} else {
		keys := t.Section(key)
		keys.Text("file", &source.File)
		keys.Text("sheet", &source.Sheet)
		keys.Text("range", &source.Range)
		keys.Text("encoding", &source.Encoding)
		keys.Choice("decimal", &source.Decimal, ".", ",")
		keys.Choice("layout", &source.Layout, "matrix", "list")
		if keys.Text("separator", &source.Separator); utf8.RuneCountInString(source.Separator) > 1 {
			keys.Failf("separator", "must be one character")
		}
		if keys.Has("labels") {
			source.Labels = new(bool)
		}
		keys.Bool("labels", source.Labels)
		columns := keys.Section("columns")
		source.Columns = map[string]string{}
		for _, role := range columns.Keys() {
			var header string
			columns.Text(role, &header)
			source.Columns[role] = header
		}
	}
	if t.Has(key) && source.File == "" {
		t.Failf(key, "names no file")
	}
	return source
}

func parsePerPlace(t *strict.Table, key string) perPlace {
	p := perPlace{number: math.NaN()}
	if t.IsTable(key) || t.IsText(key) {
		p.source = parseSource(t, key)
		if _, numeric := table.Plain(p.source.File); numeric {
			t.Failf(key, "is a number in quotes, which would name a file: remove the quotes")
		}
	} else {
		t.Amount(key, &p.number)
	}
	return p
}

func parseSiteRules(t *strict.Table) siteRules {
	r := siteRules{keys: t, cost: parsePerPlace(t, "cost"), capacity: parsePerPlace(t, "capacity"), least: 1, most: math.MaxInt32}
	strict.Whole(t, "min_count", &r.least, 0, math.MaxInt32)
	strict.Whole(t, "max_count", &r.most, 1, math.MaxInt32)
	if r.least = max(r.least, 1); r.least > r.most {
		t.Failf("min_count", "is above max_count")
	}
	if strict.Whole(t, "count", &r.least, 1, math.MaxInt32); t.Has("count") {
		if r.most = r.least; t.Has("min_count") || t.Has("max_count") {
			t.Failf("count", "cannot stand beside min_count or max_count")
		}
	}
	t.Names("open", &r.open)
	t.Names("closed", &r.closed)
	return r
}

func parseTariff(t *strict.Table, rateKey string) tariff {
	price := tariff{keys: t}
	t.Amount(rateKey, &price.rate)
	for _, entry := range t.Sections("modules", link.MaxTypes) {
		var m link.Module
		entry.Text("name", &m.Name)
		entry.Positive("capacity", &m.Capacity)
		entry.Amount("cost", &m.Cost)
		entry.Amount("cost_per_distance", &m.CostPerDistance)
		entry.Require("name", "capacity")
		if strings.TrimSpace(m.Name) == "" {
			entry.Failf("name", "is blank")
		} else if slices.ContainsFunc(price.modules, func(other link.Module) bool { return other.Name == m.Name }) {
			entry.Failf("name", "is %s, like an earlier module's", spell.Quote(m.Name))
		}
		price.modules = append(price.modules, m)
	}
	return price
}

// DataFiles lists the files that the job names, each once.
func (s *Spec) DataFiles() []string {
	n := s.network
	var files []string
	for _, source := range []table.Source{n.file, n.nodes, n.flows, n.distances, n.sites, n.customers,
		s.sites.cost.source, s.sites.capacity.source, s.Search.start} {
		if source.File != "" && !slices.Contains(files, source.File) {
			files = append(files, source.File)
		}
	}
	return files
}

// SiteNoun is "hub" or "site".
func (s *Spec) SiteNoun() string {
	if s.Model == FacilityModel {
		return "site"
	}
	return "hub"
}

// ClientNoun is "node" or "customer".
func (s *Spec) ClientNoun() string {
	if s.Model == FacilityModel {
		return "customer"
	}
	return "node"
}
