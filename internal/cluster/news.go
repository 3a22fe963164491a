package cluster

import (
	"encoding/json"
	"os"

	"github.com/nats-io/nats.go"

	"hubd/internal/run"
)

// News is a worker's word to the sender. It may be lost, so the sender also asks on a timer.
type News struct {
	Worker   string       `json:"worker"`
	Progress run.Progress `json:"progress"`
	// Changed comes without progress: a part has been begun, answered or found incomplete.
	Changed bool `json:"answered"`
}

func newsSubject(id string) string { return "hubd.news." + id }

func (t *Task) announce(news News) {
	news.Worker, _ = os.Hostname()
	body, _ := json.Marshal(news)
	t.cluster.conn.Publish(newsSubject(t.ID), body)
}

// Listen passes on the workers' news, on another goroutine, until the returned function is called.
func (o Order) Listen(hear func(News)) (stop func()) {
	subscription, err := o.Cluster.conn.Subscribe(newsSubject(o.ID), func(m *nats.Msg) {
		var news News
		if json.Unmarshal(m.Data, &news) == nil {
			hear(news)
		}
	})
	if err != nil {
		return func() {}
	}
	return func() { subscription.Unsubscribe() }
}
