// Package result is the format of result.json. Fields are only ever added.
package result

import (
	"bytes"
	"encoding/json"

	"hubd/solver"
)

// Format is the version of the result format.
const Format = 1

// Status is how a job ended.
type Status string

// The statuses.
const (
	Solved     Status = "solved"
	Infeasible Status = "infeasible" // proved, or in a check: the plan breaks a rule
	NotFound   Status = "not_found"  // no feasible plan was found in time
	Failed     Status = "failed"
	Valid      Status = "valid" // only in a check without a plan
)

// Stop is the rule that ended a search.
type Stop string

// The stops.
const (
	TimeLimit   Stop = "time_limit"
	Generations Stop = "generations"
	Stall       Stop = "stall"
	Target      Stop = "target"
	Cancelled   Stop = "cancelled"
)

// Result is the answer to a job.
type Result struct {
	Format     int               `json:"format"`
	Job        string            `json:"job"`
	Model      string            `json:"model,omitempty"`
	Status     Status            `json:"status"`
	Message    string            `json:"message,omitempty"`
	Cost       *float64          `json:"cost,omitempty"` // nil without a plan
	Breakdown  Breakdown         `json:"breakdown,omitzero"`
	Hubs       []Site            `json:"hubs,omitempty"`
	Sites      []Site            `json:"sites,omitempty"`
	Assignment map[string]string `json:"assignment,omitempty"`
	Links      []Link            `json:"links,omitzero"`
	Violations []string          `json:"violations,omitzero"`
	Start      *Start            `json:"start,omitempty"`
	Input      *Input            `json:"input,omitempty"`
	Warnings   []string          `json:"warnings,omitempty"`
	Search     *Search           `json:"search,omitempty"`

	Parts []string `json:"-"` // the keys of Breakdown, in their order
}

// Breakdown is the parts of the cost: hubs, access and backbone, or sites and links.
type Breakdown map[string]float64

// Site is an open hub or site.
type Site struct {
	Name     string   `json:"name"`
	Load     float64  `json:"load"`
	Capacity *float64 `json:"capacity"` // nil where unlimited
	Cost     float64  `json:"cost"`
}

// Link is a connection in use.
type Link struct {
	Kind       string         `json:"kind"`
	From       string         `json:"from"`
	To         string         `json:"to"`
	Flow       float64        `json:"flow"`
	ReturnFlow float64        `json:"return_flow"`
	Distance   float64        `json:"distance"`
	Modules    map[string]int `json:"modules"`
	Capacity   *float64       `json:"capacity"` // of the modules together; nil without any
	Cost       float64        `json:"cost"`
}

// Serves returns the ends of a link by which a site serves a client. Other links join two places of one rank.
func (l Link) Serves() (site, client string, serves bool) {
	switch solver.LinkKind(l.Kind) {
	case solver.Access:
		return l.To, l.From, true
	case solver.Supply:
		return l.From, l.To, true
	}
	return "", "", false
}

// Start compares the plan with the one that the job started from.
type Start struct {
	Cost          float64   `json:"cost"`
	Breakdown     Breakdown `json:"breakdown"`
	Violations    []string  `json:"violations"`
	Saving        float64   `json:"saving"`
	SavingPercent float64   `json:"saving_percent"`
	Opened        []string  `json:"opened"`
	Closed        []string  `json:"closed"`
	Moved         []Move    `json:"moved"`
}

// Move is a node or customer that is served from elsewhere.
type Move struct {
	Name string   `json:"name"`
	From []string `json:"from"`
	To   []string `json:"to"`
}

// Input says what was understood of the job's data.
type Input struct {
	Nodes     int      `json:"nodes,omitempty"`
	Sites     int      `json:"sites,omitempty"`
	Customers int      `json:"customers,omitempty"`
	TotalFlow float64  `json:"total_flow"`
	Tables    []string `json:"tables"`
}

// Search says how the plan was found.
type Search struct {
	Algorithm     string  `json:"algorithm"`
	Seed          int64   `json:"seed"`
	Islands       int     `json:"islands"`
	Generations   int     `json:"generations"`
	Migrations    int     `json:"migrations"`
	TabuRuns      int     `json:"tabu_runs"`
	Machines      int     `json:"machines,omitempty"`   // the parts of a split job that answered
	Immigrants    int     `json:"immigrants,omitempty"` // migrants taken from other machines
	StoppedBy     Stop    `json:"stopped_by"`
	Seconds       float64 `json:"seconds"`
	SecondsToBest float64 `json:"seconds_to_best"`
}

// Failure is the result of a job that could not be run.
func Failure(job string, cause error) Result {
	return Result{Format: Format, Job: job, Status: Failed, Message: cause.Error()}
}

// Open returns the hubs or the sites.
func (r *Result) Open() []Site {
	if r.Sites != nil {
		return r.Sites
	}
	return r.Hubs
}

// OpenNames returns the names of the hubs or the sites.
func (r *Result) OpenNames() (names []string) {
	for _, site := range r.Open() {
		names = append(names, site.Name)
	}
	return names
}

// JSON is the content of result.json.
func (r *Result) JSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(r)
	return text.Bytes(), err
}

// Servers returns the hubs or sites that serve each node or customer, in the order of the links.
func (r *Result) Servers() map[string][]string {
	servers := map[string][]string{}
	for _, site := range r.Hubs {
		servers[site.Name] = []string{site.Name}
	}
	for _, l := range r.Links {
		if site, client, serves := l.Serves(); serves {
			servers[client] = append(servers[client], site)
		}
	}
	return servers
}
