package solver

// Audit is a plan priced from the problem's data: every figure that a result states.
type Audit struct {
	Sites      []SiteUse
	HubOf      []int32 // each node's hub; nil unless the model allocates a node to one hub
	Links      []Link
	Violations []string // empty for a feasible plan
}

// SiteUse is an open hub or site.
type SiteUse struct {
	Site int32
	Load float64
}

// LinkKind tells which tariff prices a link.
type LinkKind string

// The kinds of link.
const (
	Access   LinkKind = "access"   // from a node to a hub
	Backbone LinkKind = "backbone" // between two hubs
	Supply   LinkKind = "supply"   // from a site to a customer
)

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
