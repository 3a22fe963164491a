package cluster

import (
	"context"
	"encoding/json"
	"sync/atomic"
	"time"

	"hubd/migration"
	"hubd/solver"
)

// gate joins the rings of a job's parts. Each part keeps its latest emigrants under a key, where the next part finds
// them whenever it runs.
type gate struct {
	leaving, arrived atomic.Pointer[[]solver.Plan]
}

func (g *gate) Send(migrants []solver.Plan) { g.leaving.Store(&migrants) }

func (g *gate) Receive() []solver.Plan {
	if migrants := g.arrived.Swap(nil); migrants != nil {
		return *migrants
	}
	return nil
}

// Gate exchanges migrants five times a second until ctx ends. It is nil for a job in one part.
func (t *Task) Gate(ctx context.Context) migration.Gate[solver.Plan] {
	if t.Parts == 1 {
		return nil
	}
	g := &gate{}
	var sent, seen string
	exchange := func(ctx context.Context, s *handles) error {
		if migrants := g.leaving.Swap(nil); migrants != nil {
			if body, err := json.Marshal(*migrants); err == nil && string(body) != sent {
				sent = string(body)
				s.state.Put(ctx, key(t.ID, t.Part, "elite"), body)
			}
		}
		body, err := s.get(ctx, key(t.ID, (t.Part+t.Parts-1)%t.Parts, "elite"))
		var migrants []solver.Plan
		if err == nil && body != seen && json.Unmarshal([]byte(body), &migrants) == nil {
			seen = body
			g.arrived.Store(&migrants)
		}
		return err
	}
	go func() {
		for tick := time.Tick(200 * time.Millisecond); ctx.Err() == nil; <-tick {
			t.cluster.with(ctx, exchange) // migrants may be lost
		}
	}()
	return g
}
