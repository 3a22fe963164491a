package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"hubd/internal/run"
)

// Order is a job as the daemon that submits it sees it. Every method may be repeated, also after a crash.
type Order struct {
	Cluster *Cluster
	ID      string // letters and digits
	Parts   int
	Pack    func() (Parcel, error) // called only if the broker does not have the job
}

// message is a part of a job in the work queue.
type message struct {
	ID    string `json:"id"`
	Name  string `json:"name"`
	Part  int    `json:"part"`
	Parts int    `json:"parts"`
}

// News is a worker's word to the submitter. It may be lost.
type News struct {
	Worker   string       `json:"worker"`
	Progress run.Progress `json:"progress"`
	Answered bool         `json:"answered"`
}

func newsSubject(id string) string { return "hubd.news." + id }

// withdrawn stands in an answer's key for a part that was cancelled before any worker took it.
const withdrawn = "withdrawn"

// Submit makes sure that each part is in the queue or answered, and reports whether all are answered.
func (o Order) Submit(ctx context.Context, name string) (answered bool, err error) {
	err = o.Cluster.with(ctx, func(ctx context.Context, s *handles) error {
		if err := o.upload(ctx, s); err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(ctx, lease)
		defer cancel()
		answered = true
		for part := range o.Parts {
			// The queue first: a part leaves it only after its answer is stored.
			subject := "hubd.jobs." + key(o.ID, part, "part")
			_, absent := s.queue.GetLastMsgForSubject(ctx, subject)
			if absent != nil && !errors.Is(absent, jetstream.ErrMsgNotFound) {
				return absent
			}
			answer, err := s.get(ctx, key(o.ID, part, "answer"))
			if answered = answered && answer != ""; err == nil && answer == "" && absent != nil {
				body, _ := json.Marshal(message{o.ID, name, part, o.Parts})
				_, err = s.js.Publish(ctx, subject, body)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	return answered && err == nil, err
}

func (o Order) upload(ctx context.Context, s *handles) error {
	if state, err := s.get(ctx, stateKey(o.ID)); err != nil || state != "" {
		return err
	}
	parcel, err := o.Pack()
	if err == nil {
		err = s.putParcel(ctx, o.ID, parcel)
	}
	if err == nil {
		_, err = s.state.PutString(ctx, stateKey(o.ID), open)
	}
	return err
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
		return func() {} // the submitter asks on a timer too
	}
	return func() { subscription.Unsubscribe() }
}

// Cancel tells the workers to answer with what they have, and withdraws the parts that none has taken.
func (o Order) Cancel(ctx context.Context) error {
	return o.Cluster.with(ctx, func(ctx context.Context, s *handles) error {
		ctx, cancel := context.WithTimeout(ctx, lease)
		defer cancel()
		_, err := s.state.PutString(ctx, stateKey(o.ID), cancelled)
		for part := 0; part < o.Parts && err == nil; part++ {
			var starts string
			if starts, err = s.get(ctx, key(o.ID, part, "starts")); err == nil && starts == "" {
				if _, err = s.state.Create(ctx, key(o.ID, part, "answer"), []byte(withdrawn)); errors.Is(err, jetstream.ErrKeyExists) {
					err = nil
				}
			}
		}
		return err
	})
}

// Collect passes on the files of each part's answer. It leaves out the parts that were withdrawn.
func (o Order) Collect(ctx context.Context, limit int64, take func(files map[string][]byte)) error {
	return o.Cluster.with(ctx, func(ctx context.Context, s *handles) error {
		for part := range o.Parts {
			name, err := s.get(ctx, key(o.ID, part, "answer"))
			if err != nil {
				return err
			} else if name == "" {
				return fmt.Errorf("the answer to part %d is gone", part+1)
			} else if name == withdrawn {
				continue
			}
			answer, err := s.getParcel(ctx, name, limit)
			if err != nil {
				return err
			}
			take(answer.Files)
		}
		return nil
	})
}

// Forget removes the job from the broker.
func (o Order) Forget(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	return o.Cluster.with(ctx, func(ctx context.Context, s *handles) error {
		faults := []error{s.dropObject(ctx, o.ID)}
		for part := range o.Parts {
			answer, err := s.get(ctx, key(o.ID, part, "answer"))
			if faults = append(faults, err, s.dropObject(ctx, key(o.ID, part, "checkpoint"))); answer != "" {
				faults = append(faults, s.dropObject(ctx, answer))
			}
		}
		return errors.Join(append(faults, s.purge(ctx, "KV_"+bucket, "$KV."+bucket+"."+o.ID+".>"))...)
	})
}
