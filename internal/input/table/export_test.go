package table

import "slices"

// SpecialWords lists every word that means something to the reader.
func SpecialWords() []string {
	words := slices.Concat(totalWords, totalOrPlaceWords, gapWords, originWords, destinationWords, siteWords, customerWords, unitWords,
		[]string{"Total Wine", "North Total", "#1 Depot", "Note: closed", "New York", "text", "tbd", "unknown", "A", "B", "C", "Row Labels"})
	for _, role := range []Role{Name, ID, X, Y, Latitude, Longitude, Cost, Capacity, Candidate, Demand, Origin, Destination, Flow, Distance} {
		words = slices.Concat(words, role.Headers, role.hints)
	}
	return words
}
