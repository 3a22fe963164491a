package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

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

// Gate exchanges migrants five times a second until ctx ends. It is nil for a job in one part. Migrants may be lost,
// and warn is told if they are too large ever to pass.
func (t *Task) Gate(ctx context.Context, warn func(error)) migration.Gate[solver.Plan] {
	if t.Parts == 1 {
		return nil
	}
	g := &gate{}
	var sent, seen string
	exchange := func(ctx context.Context, s *stores) error {
		if migrants := g.leaving.Swap(nil); migrants != nil {
			if body, err := json.Marshal(*migrants); err == nil && string(body) != sent {
				sent = string(body)
				if err := s.put(ctx, t.name(eliteKey), sent); errors.Is(err, nats.ErrMaxPayload) {
					warn(errors.New("the migrants are larger than the broker's max_payload, so the parts search apart"))
				}
			}
		}
		body, err := s.get(ctx, partName(t.ID, (t.Part+t.Parts-1)%t.Parts, eliteKey))
		var migrants []solver.Plan
		if err == nil && body != seen && json.Unmarshal([]byte(body), &migrants) == nil {
			seen = body
			g.arrived.Store(&migrants)
		}
		return err
	}
	go every(ctx, 200*time.Millisecond, func() { t.cluster.with(ctx, exchange) })
	return g
}
