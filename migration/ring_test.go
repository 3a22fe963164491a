package migration

import (
	"slices"
	"testing"
)

// lowest keeps the least number that it has seen.
type lowest struct{ best int }

func (l *lowest) Emigrants(int) []int { return []int{l.best} }

func (l *lowest) Admit(migrant int) bool {
	better := migrant < l.best
	l.best = min(l.best, migrant)
	return better
}

func TestMigrantVisitsEveryIslandOneStepAtATime(t *testing.T) {
	const size = 5
	for home := range size {
		ring := []*lowest{{9}, {9}, {9}, {9}, {9}}
		ring[home].best = 1
		for step := 1; step < size; step++ {
			if tally := Step[int](ring, 1, nil); tally.Local != 1 {
				t.Fatalf("step %d moved %+v", step, tally)
			}
			for at, island := range ring {
				if reached := (at-home+size)%size <= step; reached != (island.best == 1) {
					t.Fatalf("from island %d, after %d steps, island %d has %d", home, step, at, island.best)
				}
			}
		}
	}
}

type mailbox struct{ sent, waiting []int }

func (m *mailbox) Send(migrants []int) { m.sent = migrants }
func (m *mailbox) Receive() []int      { return m.waiting }

func TestGateLiesBetweenTheLastIslandAndTheFirst(t *testing.T) {
	ring, gate := []*lowest{{5}, {6}, {7}}, &mailbox{waiting: []int{2}}
	if tally := Step(ring, 1, gate); tally.Remote != 1 || ring[0].best != 2 || ring[1].best != 5 || !slices.Equal(gate.sent, []int{7}) {
		t.Errorf("tally %+v, islands %v %v, sent %v", tally, ring[0], ring[1], gate.sent)
	}
}
