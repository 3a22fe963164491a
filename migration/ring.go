// Package migration moves elites round a ring of islands. It knows neither what an island is nor what a migrant holds.
package migration

// Island is a population as migration sees it.
type Island[M any] interface {
	// Emigrants returns copies of up to count members, the best first.
	Emigrants(count int) []M
	// Admit offers a migrant, and reports whether it was taken. It never makes the island's best worse.
	Admit(M) bool
}

// Gate joins a ring to the rings of other machines, between its last island and its first.
type Gate[M any] interface {
	// Send passes migrants on, without waiting. They may be lost.
	Send([]M)
	// Receive returns the migrants that have arrived, without waiting.
	Receive() []M
}

// Tally counts migrants that an island took.
type Tally struct {
	Local, Remote int
}

// Step sends each island's best members to the next island, and the last island's to the first. All leave before any
// arrives, so a migrant travels one island a step. With a gate, which may be nil, the last island's also go to the next
// machine and the first island hears from the one before; the ring stays closed, since the others may not be running.
func Step[M any, I Island[M]](ring []I, count int, gate Gate[M]) Tally {
	leaving := make([][]M, len(ring))
	for i, island := range ring {
		leaving[i] = island.Emigrants(count)
	}
	var tally Tally
	if len(ring) > 1 {
		for i, migrants := range leaving {
			tally.Local += admit(ring[(i+1)%len(ring)], migrants)
		}
	}
	if gate != nil {
		gate.Send(leaving[len(ring)-1])
		tally.Remote = admit(ring[0], gate.Receive())
	}
	return tally
}

func admit[M any, I Island[M]](island I, migrants []M) (taken int) {
	for _, m := range migrants {
		if island.Admit(m) {
			taken++
		}
	}
	return taken
}
