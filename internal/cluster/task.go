package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"regexp"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"hubd/internal/run"
)

// Task is a part of a job, leased to this worker.
type Task struct {
	message
	cluster  *Cluster
	delivery jetstream.Msg
	starts   int // since the last checkpoint, this one included, less those that ended in a clean stop
	progress atomic.Pointer[run.Progress]
}

var wellFormedID = regexp.MustCompile(`^[A-Za-z0-9]{1,64}$`)

// Next waits up to a second for a part. It returns nil if none comes.
func (c *Cluster) Next(ctx context.Context) (task *Task, err error) {
	err = c.with(ctx, func(ctx context.Context, s *handles) error {
		delivery, err := s.workers.Next(jetstream.FetchMaxWait(time.Second))
		if errors.Is(err, nats.ErrTimeout) {
			return nil
		} else if err != nil {
			c.dropHandles()
			return err
		}
		t := &Task{cluster: c, delivery: delivery}
		if json.Unmarshal(delivery.Data(), &t.message) != nil || !wellFormedID.MatchString(t.ID) || t.Part < 0 || t.Part >= t.Parts {
			return errors.Join(errors.New("a message in the queue is no job, and is dropped"), delivery.Term())
		}
		task = t
		return nil
	})
	return task, err
}

// ErrObsolete means that the part has its answer, or that its job is done with.
var ErrObsolete = errors.New("the part needs no answer")

// standing returns the job's state, or ErrObsolete.
func (t *Task) standing(ctx context.Context, s *handles) (string, error) {
	state, err := s.get(ctx, stateKey(t.ID))
	if err != nil {
		return "", err
	}
	answer, err := s.get(ctx, key(t.ID, t.Part, "answer"))
	if err == nil && (state == "" || answer != "") {
		t.delivery.Ack() // if this is lost, the next delivery is acknowledged in the same way
		err = ErrObsolete
	}
	return state, err
}

// Hold keeps the lease, and sends the submitter the progress, until ctx ends. It calls stop with ErrObsolete, or with
// context.Canceled if the job is cancelled.
func (t *Task) Hold(ctx context.Context, stop context.CancelCauseFunc) {
	for tick := time.Tick(time.Second); ; {
		t.delivery.InProgress()
		if progress := t.progress.Load(); progress != nil {
			t.announce(News{Progress: *progress})
		}
		t.cluster.with(ctx, func(ctx context.Context, s *handles) error {
			if state, err := t.standing(ctx, s); errors.Is(err, ErrObsolete) {
				stop(err)
			} else if state == cancelled {
				stop(context.Canceled)
			}
			return nil
		})
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
	}
}

func (t *Task) announce(news News) {
	news.Worker, _ = os.Hostname()
	body, _ := json.Marshal(news)
	t.cluster.conn.Publish(newsSubject(t.ID), body)
}

// Tell notes the progress, for Hold.
func (t *Task) Tell(progress run.Progress) { t.progress.Store(&progress) }

// Begin counts this start, and returns how many before it came to no end and no checkpoint.
func (t *Task) Begin(ctx context.Context) (deaths int, err error) {
	err = t.cluster.with(ctx, func(ctx context.Context, s *handles) error {
		if _, err := t.standing(ctx, s); err != nil {
			return err
		}
		if t.starts == 0 {
			starts, err := s.get(ctx, key(t.ID, t.Part, "starts"))
			if err != nil {
				return err
			}
			t.starts, _ = strconv.Atoi(starts)
			t.starts++
		}
		return t.noteStarts(ctx, s)
	})
	return t.starts - 1, err
}

func (t *Task) noteStarts(ctx context.Context, s *handles) error {
	ctx, cancel := context.WithTimeout(ctx, lease/2)
	defer cancel()
	_, err := s.state.PutString(ctx, key(t.ID, t.Part, "starts"), strconv.Itoa(t.starts))
	return err
}

// Fetch returns the job, and its checkpoint if it has one. Neither may have more than limit bytes.
func (t *Task) Fetch(ctx context.Context, limit int64) (parcel Parcel, checkpoint []byte, err error) {
	err = t.cluster.with(ctx, func(ctx context.Context, s *handles) (err error) {
		if parcel, err = s.getParcel(ctx, t.ID, limit); err != nil {
			return err
		}
		if checkpoint, err = s.getObject(ctx, key(t.ID, t.Part, "checkpoint"), limit); errors.Is(err, ErrUnusable) {
			checkpoint, err = nil, nil
		}
		return err
	})
	return parcel, checkpoint, err
}

// Save stores a checkpoint, from which any worker can go on.
func (t *Task) Save(ctx context.Context, checkpoint []byte) error {
	return t.cluster.with(ctx, func(ctx context.Context, s *handles) error {
		if _, err := t.standing(ctx, s); err != nil {
			return err
		}
		if _, err := s.objects.PutBytes(ctx, key(t.ID, t.Part, "checkpoint"), checkpoint); err != nil {
			return err
		}
		t.starts = 1
		return t.noteStarts(ctx, s)
	})
}

// Release gives the part back to the queue. This start is not held against it.
func (t *Task) Release(ctx context.Context) error {
	return t.cluster.with(ctx, func(ctx context.Context, s *handles) (err error) {
		if t.starts > 0 {
			t.starts--
			err = t.noteStarts(ctx, s)
		}
		return errors.Join(err, t.delivery.Nak())
	})
}

// Answer stores the files of the result, unless another worker was first. It may be repeated.
func (t *Task) Answer(ctx context.Context, files map[string][]byte) error {
	name := key(t.ID, t.Part, rand.Text())
	return t.cluster.with(ctx, func(ctx context.Context, s *handles) error {
		if _, err := t.standing(ctx, s); err != nil {
			return err
		}
		if err := s.putParcel(ctx, name, Parcel{Name: t.Name, Files: files}); err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(ctx, lease)
		defer cancel()
		if _, err := s.state.Create(ctx, key(t.ID, t.Part, "answer"), []byte(name)); errors.Is(err, jetstream.ErrKeyExists) {
			return errors.Join(ErrObsolete, s.dropObject(ctx, name), t.delivery.Ack())
		} else if err != nil {
			return err
		}
		t.announce(News{Answered: true})
		return t.delivery.Ack()
	})
}
