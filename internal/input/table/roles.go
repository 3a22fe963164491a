package table

import (
	"regexp"
	"slices"
	"strings"

	"hubd/internal/spell"
)

// Role is what a column is for.
type Role struct {
	Key     string   // its name in a source's columns
	Headers []string // its usual headers as spell.Key writes them, the likeliest first
	Numeric bool
}

func role(key string, numeric bool, headers string) Role {
	return Role{key, strings.Fields(headers), numeric}
}

// The roles.
var (
	Name = role("name", false, "name nodename cityname placename sitename customername locationname node city place site "+
		"customer location town depot facility plant warehouse store station airport province label hub nom ville stadt ort nombre ciudad")
	ID        = role("id", false, "id nodeid cityid siteid customerid locationid code iata key no nr number index")
	X         = role("x", true, "x xcoord xcoordinate coordx easting")
	Y         = role("y", true, "y ycoord ycoordinate coordy northing")
	Latitude  = role("lat", true, "lat latitude latdeg breitengrad breite latitud")
	Longitude = role("lon", true, "lon lng long longitude londeg langengrad lange longitud")
	Cost      = role("cost", true, "cost hubcost sitecost fixedcost fixedhubcost fixedcosts openingcost setupcost costs kosten")
	Capacity  = role("capacity", true, "capacity hubcapacity sitecapacity maxcapacity cap supply kapazitat")
	Candidate = role("candidate", false, "candidate iscandidate hubcandidate canbehub eligible")
	Demand    = role("demand", true, "demand quantity qty units amount volume bedarf")

	Origin = role("origin", false, "origin from source orig src fromcity origincity fromnode fromid originid originname "+
		"sourceid sender start site o i von")
	Destination = role("destination", false, "destination to dest target dst tocity destinationcity tonode toid destinationid "+
		"destinationname destid targetid receiver end sink customer d j nach")
	Flow = role("amount", true, "amount flow quantity qty parcels packages volume demand traffic shipments units pallets "+
		"passengers trips tonnes tons weight count value menge")
	Distance = role("distance", true, "distance dist distancekm km kilometres kilometers miles length value entfernung")

	Node = role("node", false, "node name city place location spoke town id")
	Hub  = role("hub", false, "hub assignedhub assignedto servedby depot hubname")

	Site     = role("site", false, "site from origin source plant depot warehouse facility servedby")
	Customer = role("customer", false, "customer to destination client store name")
)

var units = regexp.MustCompile(`\s*[(\[][^()\[\]]*[)\]]\s*$`)

// headerKey drops a unit in brackets: "Cost (EUR)" is "cost".
func headerKey(header string) string {
	if len(header) > 200 {
		return ""
	}
	return spell.Key(units.ReplaceAllString(header, ""))
}

// rank tells how usual a header is for the role: 0 is best, and -1 not at all. A unit may follow the role's own name,
// as in "cost_eur".
func (r Role) rank(header string) int {
	if at := slices.Index(r.Headers, headerKey(header)); at >= 0 {
		return at
	}
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return strings.ContainsRune(" _-/.", r) })
	if r.Numeric && len(words) > 1 && slices.Contains(r.Headers, words[0]) && !slices.ContainsFunc(words[1:], func(word string) bool {
		return !slices.Contains(unitWords, word)
	}) {
		return len(r.Headers)
	}
	return -1
}

var unitWords = strings.Fields("in per day week month year daily km m mi miles kg t eur usd gbp chf € $ £ deg degrees dd wgs84 units parcels")
