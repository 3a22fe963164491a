package network_test

import (
	"strings"
	"testing"

	"hubd/solver"
	"hubd/solver/hub"
)

func TestImpossibleSaysWhy(t *testing.T) {
	for want, change := range map[string]func(*solver.Sites){
		"node b alone carries 1,066, and no hub holds more than 300": func(s *solver.Sites) { s.Capacity = []float64{300, 300} },
		"3 hubs are asked for":    func(s *solver.Sites) { s.Min, s.Max = 3, 3 },
		"no place may be a hub":   func(s *solver.Sites) { s.Barred = []bool{true, true} },
		"2 hubs must be open":     func(s *solver.Sites) { s.Forced, s.Max = []bool{true, true}, 1 },
		"the traffic is 1,076 in": func(s *solver.Sites) { s.Capacity, s.Max = []float64{1070, 1070}, 1 },
	} {
		p := &hub.Problem{Flow: []float64{10, 0, 66, 1000}, Distance: []float64{0, 1, 1, 0}, Hubs: solver.Sites{Names: []string{"a", "b"},
			Cost: []float64{0, 0}, Capacity: []float64{2000, 2000}, Forced: make([]bool, 2), Barred: make([]bool, 2), Min: 1, Max: 2}}
		if change(&p.Hubs); !strings.Contains(p.Impossible(), want) {
			t.Errorf("got %q, want %q", p.Impossible(), want)
		}
	}
}
