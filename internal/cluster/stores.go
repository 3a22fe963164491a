package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// The names on the broker.
const (
	queueName    = "HUBD"
	consumerName = "workers"
	bucket       = "hubd" // of both stores

	queuePrefix = "hubd.jobs."
	keyPrefix   = "$KV." + bucket + "."
)

// stores are the work queue and the two stores.
type stores struct {
	js      jetstream.JetStream
	queue   jetstream.Stream
	workers jetstream.Consumer
	keys    jetstream.KeyValue
	// The streams under the stores. What is dropped there is gone, where a store's own Delete leaves a marker for ever.
	keyStream, objectStream jetstream.Stream
}

// openStores creates what is missing, as on a broker that has lost its disk.
func openStores(ctx context.Context, js jetstream.JetStream) (*stores, error) {
	s := &stores{js: js}
	for _, open := range []func(context.Context) error{s.openQueue, s.openKeys, s.openObjects} {
		if err := open(ctx); err != nil {
			return nil, fmt.Errorf("setting up JetStream: %w", err)
		}
	}
	return s, nil
}

func (s *stores) openQueue(ctx context.Context) (err error) {
	s.queue, err = s.js.Stream(ctx, queueName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		s.queue, err = s.js.CreateStream(ctx,
			jetstream.StreamConfig{Name: queueName, Subjects: []string{queuePrefix + ">"}, Retention: jetstream.WorkQueuePolicy})
	}
	if err != nil {
		return err
	}
	s.workers, err = s.queue.Consumer(ctx, consumerName)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		s.workers, err = s.queue.CreateConsumer(ctx,
			jetstream.ConsumerConfig{Durable: consumerName, AckWait: lease, MaxAckPending: -1, MaxWaiting: 10_000})
	}
	return err
}

func (s *stores) openKeys(ctx context.Context) (err error) {
	s.keys, err = s.js.KeyValue(ctx, bucket)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		// As the client would make it, but that messages may be deleted: see drop.
		_, err = s.js.CreateStream(ctx, jetstream.StreamConfig{Name: "KV_" + bucket, Subjects: []string{keyPrefix + ">"},
			MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, AllowRollup: true, AllowDirect: true})
		if err == nil {
			s.keys, err = s.js.KeyValue(ctx, bucket)
		}
	}
	if err == nil {
		s.keyStream, err = s.js.Stream(ctx, "KV_"+bucket)
	}
	return err
}

func (s *stores) openObjects(ctx context.Context) (err error) {
	_, err = s.js.ObjectStore(ctx, bucket)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		_, err = s.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket})
	}
	if err == nil {
		s.objectStream, err = s.js.Stream(ctx, "OBJ_"+bucket)
	}
	return err
}

// The states of a job. One that has none is unknown, or done with.
const (
	open      = "open"
	cancelled = "cancelled"
)

func stateKey(id string) string { return id + ".state" }

// What a part of a job has on the broker.
const (
	answerKey        = "answer"     // the name of the object with the answer, or withdrawn
	startsKey        = "starts"     // see Task.starts
	holderKey        = "holder"     // the token of the task that began it last
	eliteKey         = "elite"      // its latest emigrants
	checkpointObject = "checkpoint" // in the object store
)

// partName names a key or an object of a part. Like every name on the broker, it begins with the job's ID.
func partName(id string, part int, what string) string {
	return fmt.Sprintf("%s.%d.%s", id, part, what)
}

func jobOf(name string) (id string) {
	id, _, _ = strings.Cut(name, ".")
	return id
}

// get returns "" for a key that is absent.
func (s *stores) get(ctx context.Context, key string) (string, error) {
	entry, err := s.keys.Get(ctx, key)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	return string(entry.Value()), nil
}

func (s *stores) put(ctx context.Context, key, value string) error {
	_, err := s.keys.PutString(ctx, key, value)
	return err
}

// putFirst leaves a key that has a value as it is.
func (s *stores) putFirst(ctx context.Context, key, value string) error {
	_, err := s.keys.Create(ctx, key, []byte(value))
	if errors.Is(err, jetstream.ErrKeyExists) {
		return nil
	}
	return err
}

// dropKeys takes a key, or a pattern of them.
func (s *stores) dropKeys(ctx context.Context, pattern string) error {
	return s.drop(ctx, s.keyStream, keyPrefix+pattern)
}

// drop removes the messages whose subjects match a pattern. Server 2.9 goes on counting purged messages against the
// store's limit until it restarts, so there they are deleted one by one.
func (s *stores) drop(ctx context.Context, stream jetstream.Stream, pattern string) error {
	if !strings.HasPrefix(s.js.Conn().ConnectedServerVersion(), "2.9.") || stream.CachedInfo().Config.DenyDelete {
		return stream.Purge(ctx, jetstream.WithPurgeSubject(pattern))
	}
	for next := uint64(1); ; {
		found, err := stream.GetMsg(ctx, next, jetstream.WithGetMsgSubject(pattern))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		// Another daemon may have been first.
		if err := stream.DeleteMsg(ctx, found.Sequence); err != nil && !errors.Is(err, jetstream.ErrMsgDeleteUnsuccessful) {
			return err
		}
		next = found.Sequence + 1
	}
}

// subjects lists what follows the prefix, in each subject of a stream that matches prefix + pattern.
func subjects(ctx context.Context, stream jetstream.Stream, prefix, pattern string) (names []string, err error) {
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(prefix+pattern))
	if err != nil {
		return nil, err
	}
	for subject := range info.State.Subjects {
		names = append(names, strings.TrimPrefix(subject, prefix))
	}
	return names, nil
}
