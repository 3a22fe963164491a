package solver

import (
	"fmt"
	"maps"
)

// Audit is a plan priced from the problem's data: every figure that a result states.
type Audit struct {
	Terms      []Term // the parts of the cost, in the order in which a reader expects them
	Sites      []SiteUse
	HubOf      []int32 // each node's hub; nil unless the model allocates a node to one hub
	Links      []Link
	Routes     []Route   // the pairs of hubs whose traffic passes a third
	Unserved   []float64 // what each client lacks; nil unless demand may be left unserved
	Trips      Trips
	Breaches   []Breach // empty for a feasible plan
	Violations []string // the texts of Breaches

	mixes map[float64]map[string]int // the latest mix of each capacity, which links share
}

// Audited returns a plan's decisions with the figures of their audit. Its Excess counts the violations.
func Audited(p Problem, plan Plan) (Plan, error) {
	a, err := p.Audit(plan)
	if err != nil {
		return Plan{}, err
	}
	plan.Cost, plan.Excess, plan.Longest = a.Cost(), float64(len(a.Violations)), 0
	if MinimisesTime(p) {
		plan.Longest = a.Trips.Longest
	}
	return plan, nil
}

// Term is a named part of a plan's cost.
type Term struct {
	Name string
	Cost float64
}

// Rule names something that a plan must keep, by the job's key for it where there is one.
type Rule string

// The rules of every model.
const (
	CountRule    Rule = "count"
	OpenRule     Rule = "open"
	ClosedRule   Rule = "closed"
	CapacityRule Rule = "capacity"
	DemandRule   Rule = "demand"
)

// Breach is one violation of a rule.
type Breach struct {
	Rule Rule
	Text string
}

// Charge adds to a term of the cost. A term is stated from its first charge on, even one of 0.
func (a *Audit) Charge(term string, cost float64) {
	for at := range a.Terms {
		if a.Terms[at].Name == term {
			a.Terms[at].Cost += cost
			return
		}
	}
	a.Terms = append(a.Terms, Term{term, cost})
}

// NewAudit returns an audit that states these terms, whatever they come to.
func NewAudit(terms ...string) Audit {
	var a Audit
	for _, term := range terms {
		a.Charge(term, 0)
	}
	return a
}

// Cost is the sum of the terms.
func (a *Audit) Cost() (cost float64) {
	for _, term := range a.Terms {
		cost += term.Cost
	}
	return cost
}

// AddLink lists a link, and charges it to the term of its kind. Links with equal modules come to share one map.
func (a *Audit) AddLink(l Link) {
	if known := a.mixes[l.Capacity]; known != nil && maps.Equal(known, l.Modules) {
		l.Modules = known
	} else if a.mixes == nil {
		a.mixes = map[float64]map[string]int{l.Capacity: l.Modules}
	} else {
		a.mixes[l.Capacity] = l.Modules
	}
	a.Links = append(a.Links, l)
	a.Charge(l.Kind.Term(), l.Cost)
}

// Breakf notes a violation.
func (a *Audit) Breakf(rule Rule, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	a.Breaches, a.Violations = append(a.Breaches, Breach{rule, text}), append(a.Violations, text)
}

// SiteUse is an open hub or site.
type SiteUse struct {
	Site     int32
	Load     float64
	Capacity float64 // +Inf where unlimited
	Cost     float64 // all that the site costs
	Size     string  // "" without sizes
}

// Route is the way of all traffic from one hub to another through a third.
type Route struct {
	From, To, Via int32
	Flow          float64
}

// LinkKind tells which tariff prices a link.
type LinkKind string

// The kinds of link.
const (
	Access   LinkKind = "access"   // from a node to a hub
	Backbone LinkKind = "backbone" // between two hubs
	Supply   LinkKind = "supply"   // from a site to a customer
	Direct   LinkKind = "direct"   // between two nodes, past every hub
)

// Term names the part of the cost to which such links belong.
func (k LinkKind) Term() string {
	if k == Supply {
		return "links"
	}
	return string(k)
}

// Link is a connection in use.
type Link struct {
	Kind         LinkKind
	From, To     int32
	Flow, Return float64
	Distance     float64        // the mean of the two directions
	Modules      map[string]int // the types in use
	Capacity     float64        // of those modules together
	Cost         float64
}
