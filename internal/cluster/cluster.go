// Package cluster shares jobs between daemons through NATS JetStream.
//
// A job is a parcel in the object store, a state in the key-value store, and a message in the work queue for each of
// its parts. The first answer to a part wins its key, and only then is the message acknowledged, so a repeated delivery
// and a late answer change nothing.
package cluster

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/gob"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"hubd/solver/figure"
)

const (
	format   = 1 // of parcels and answers
	bucket   = "hubd"
	lease    = 10 * time.Second // a part goes to another worker this long after the last sign of life
	transfer = 10 * time.Minute // the longest that one exchange with the broker may take
)

// Config says how to reach the broker. The last four name files.
type Config struct {
	URL, User, Password, Token string
	Credentials, CA, Cert, Key string
}

var userInfo = regexp.MustCompile(`(^|,|://)[^,]*@`)

// Address is the URL without user names, passwords and tokens.
func (c Config) Address() string {
	var servers []string
	for server := range strings.SplitSeq(userInfo.ReplaceAllString(c.URL, "$1"), ",") {
		servers = append(servers, strings.TrimSpace(server))
	}
	return strings.Join(servers, ",")
}

// Cluster is a connection that outlasts the broker's absences.
type Cluster struct {
	conn *nats.Conn

	mu      sync.Mutex
	handles *handles // nil until it is needed, and again after a disconnection
}

// handles are good for one unbroken connection. Their context ends with it.
type handles struct {
	ctx     context.Context
	end     context.CancelFunc
	js      jetstream.JetStream
	queue   jetstream.Stream
	workers jetstream.Consumer
	state   jetstream.KeyValue
	objects jetstream.ObjectStore
}

// Connect returns at once, and keeps trying in the background. It calls report with nil on each connection, and with
// the cause of each loss.
func Connect(config Config, report func(error)) (*Cluster, error) {
	c := &Cluster{}
	connected := func(*nats.Conn) { report(nil) }
	options := []nats.Option{
		nats.Name("hubd"), nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(500 * time.Millisecond),
		nats.IgnoreAuthErrorAbort(), nats.PingInterval(lease), nats.ReconnectBufSize(-1), nats.NoCallbacksAfterClientClose(),
		nats.ConnectHandler(connected), nats.ReconnectHandler(connected),
		nats.ReconnectErrHandler(func(_ *nats.Conn, err error) { report(err) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { report(err) }),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			c.dropHandles()
			report(errors.Join(errAway, err))
		}),
	}
	for _, setting := range []struct {
		value  string
		option nats.Option
	}{
		{config.User, nats.UserInfo(config.User, config.Password)}, {config.Token, nats.Token(config.Token)},
		{config.Credentials, nats.UserCredentials(config.Credentials)},
		{config.CA, nats.RootCAs(config.CA)}, {config.Cert, nats.ClientCert(config.Cert, config.Key)},
	} {
		if setting.value != "" {
			options = append(options, setting.option)
		}
	}
	var err error
	if c.conn, err = nats.Connect(config.URL, options...); err != nil {
		if config.Address() != config.URL {
			err = errors.New("the URL or a file of credentials is wrong") // the library's words may quote the secret
		}
		return nil, fmt.Errorf("cannot use NATS at %s: %w", config.Address(), err)
	}
	return c, nil
}

// Close sends what is buffered, and disconnects.
func (c *Cluster) Close() {
	c.conn.FlushTimeout(200 * time.Millisecond)
	c.conn.Close()
}

var errAway = errors.New("the broker is away")

func (c *Cluster) dropHandles() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.handles != nil {
		c.handles.end()
	}
	c.handles = nil
}

// with runs an exchange with the broker, and ends it if the connection breaks.
func (c *Cluster) with(ctx context.Context, exchange func(context.Context, *handles) error) error {
	s, err := c.open(ctx)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, transfer)
	defer cancel()
	defer context.AfterFunc(s.ctx, cancel)()
	return exchange(ctx, s)
}

// open creates the queue and the stores where they are missing, as on a broker that has lost its disk.
func (c *Cluster) open(ctx context.Context) (*handles, error) {
	if !c.conn.IsConnected() {
		return nil, errAway
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.handles != nil {
		return c.handles, nil
	}
	ctx, cancel := context.WithTimeout(ctx, lease/2)
	defer cancel()
	js, err := jetstream.New(c.conn)
	s := &handles{js: js}
	if err == nil {
		if s.queue, err = js.Stream(ctx, "HUBD"); errors.Is(err, jetstream.ErrStreamNotFound) {
			s.queue, err = js.CreateStream(ctx, jetstream.StreamConfig{Name: "HUBD", Subjects: []string{"hubd.jobs.>"}, Retention: jetstream.WorkQueuePolicy})
		}
	}
	if err == nil {
		if s.workers, err = s.queue.Consumer(ctx, "workers"); errors.Is(err, jetstream.ErrConsumerNotFound) {
			s.workers, err = s.queue.CreateConsumer(ctx, jetstream.ConsumerConfig{Durable: "workers", AckWait: lease, MaxAckPending: -1, MaxWaiting: 10_000})
		}
	}
	if err == nil {
		if s.state, err = js.KeyValue(ctx, bucket); errors.Is(err, jetstream.ErrBucketNotFound) {
			s.state, err = js.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: bucket})
		}
	}
	if err == nil {
		if s.objects, err = js.ObjectStore(ctx, bucket); errors.Is(err, jetstream.ErrBucketNotFound) {
			s.objects, err = js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket})
		}
	}
	if err != nil {
		return nil, fmt.Errorf("setting up JetStream: %w", err)
	}
	s.ctx, s.end = context.WithCancel(context.Background())
	c.handles = s
	return s, nil
}

// key names what belongs to a part of a job, in the key-value store and in the object store.
func key(id string, part int, what string) string { return fmt.Sprintf("%s.%d.%s", id, part, what) }

// The states of a job. One that has none is unknown, or done with.
const (
	open      = "open"
	cancelled = "cancelled"
)

func stateKey(id string) string { return id + ".state" }

// get returns "" for a key that is absent.
func (s *handles) get(ctx context.Context, key string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, lease/2)
	defer cancel()
	entry, err := s.state.Get(ctx, key)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	return string(entry.Value()), nil
}

// Parcel is a job with its data or, as an answer, the files of a result.
type Parcel struct {
	Format     int
	Name, File string // the job's, and its file's
	Text       []byte
	Files      map[string][]byte
}

// ErrUnusable marks a parcel that no retry can read.
var ErrUnusable = errors.New("the job cannot be taken from the queue")

func (s *handles) putParcel(ctx context.Context, name string, p Parcel) error {
	var data bytes.Buffer
	p.Format = format
	if err := gob.NewEncoder(&data).Encode(p); err != nil {
		return err
	}
	_, err := s.objects.PutBytes(ctx, name, data.Bytes())
	return err
}

func (s *handles) getObject(ctx context.Context, name string, limit int64) ([]byte, error) {
	info, err := s.objects.GetInfo(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return nil, fmt.Errorf("%w: %w", ErrUnusable, err)
	} else if err != nil {
		return nil, err
	}
	if info.Size > uint64(limit) {
		return nil, fmt.Errorf("%w: it has %s, and the limit here is %s", ErrUnusable, figure.Megabytes(int64(info.Size)), figure.Megabytes(limit))
	}
	data, err := s.objects.GetBytes(ctx, name)
	if errors.Is(err, jetstream.ErrDigestMismatch) && ctx.Err() == nil {
		err = fmt.Errorf("%w: %w", ErrUnusable, err)
	}
	return data, err
}

func (s *handles) getParcel(ctx context.Context, name string, limit int64) (p Parcel, err error) {
	data, err := s.getObject(ctx, name, limit)
	if err != nil {
		return p, err
	}
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&p); err != nil {
		return p, fmt.Errorf("%w: %w", ErrUnusable, err)
	}
	if p.Format != format {
		return p, fmt.Errorf("%w: it has format %d, and this hubd reads %d", ErrUnusable, p.Format, format)
	}
	return p, nil
}

// purge removes messages from the stream under a store. A store's own Delete would leave a marker for ever.
func (s *handles) purge(ctx context.Context, stream, subject string) error {
	under, err := s.js.Stream(ctx, stream)
	if err != nil {
		return err
	}
	return under.Purge(ctx, jetstream.WithPurgeSubject(subject))
}

func (s *handles) dropObject(ctx context.Context, name string) error {
	if err := s.objects.Delete(ctx, name); errors.Is(err, jetstream.ErrObjectNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	return s.purge(ctx, "OBJ_"+bucket, "$O."+bucket+".M."+base64.URLEncoding.EncodeToString([]byte(name)))
}
