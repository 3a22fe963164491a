// Package testbroker gives tests a real NATS server on loopback, and the means to disturb it.
package testbroker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"hubd/internal/fixture"
)

// Password is that of the user hubd.
const Password = "s3cret-word"

// Streams are those that hubd creates.
var Streams = []string{"HUBD", "KV_hubd", "OBJ_hubd"}

// Limits are in bytes. Zero means the usual.
type Limits struct{ Store, Payload int }

// Broker can be started again with its port and its store.
type Broker struct {
	t            *testing.T
	address, dir string
	server       *exec.Cmd
}

// Start runs the nats-server on the PATH until the test ends.
func Start(t *testing.T, limits Limits) *Broker {
	listener := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))
	listener.Close()
	b := &Broker{t: t, address: listener.Addr().String(), dir: t.TempDir()}
	fixture.Write(t, b.dir, map[string]string{"nats.conf": fmt.Sprintf(
		"listen: %q\nmax_payload: %d\nauthorization { user: hubd, password: %q }\njetstream { store_dir: %q, max_file_store: %d }\n",
		b.address, cmp.Or(limits.Payload, 1<<20), Password, filepath.Join(b.dir, "store"), cmp.Or(limits.Store, 64<<20))})
	b.Restart()
	t.Cleanup(b.Kill)
	return b
}

func urlOf(address string) string { return fmt.Sprintf("nats://hubd:%s@%s", Password, address) }

// URL has the password in it.
func (b *Broker) URL() string { return urlOf(b.address) }

// Kill is a crash.
func (b *Broker) Kill() {
	if b.server != nil {
		b.server.Process.Kill()
		b.server.Wait()
		b.server = nil
	}
}

// Restart kills the server if it runs, and returns when the new one answers.
func (b *Broker) Restart() {
	b.Kill()
	b.server = exec.Command(fixture.Tool(b.t, "nats-server"), "-c", filepath.Join(b.dir, "nats.conf"))
	fixture.Check(b.t, b.server.Start())
	fixture.Await(b.t, "the broker", func() bool {
		conn, err := nats.Connect(b.URL())
		conn.Close()
		return err == nil
	})
}

// LoseStore restarts the server with an empty disk.
func (b *Broker) LoseStore() {
	b.Kill()
	fixture.Check(b.t, os.RemoveAll(filepath.Join(b.dir, "store")))
	b.Restart()
}

// Pause makes the server hang.
func (b *Broker) Pause() (resume func()) {
	b.server.Process.Signal(syscall.SIGSTOP)
	// The signal takes a moment, in which the server could still answer.
	for unix.Waitid(unix.P_PID, b.server.Process.Pid, new(unix.Siginfo), unix.WSTOPPED|unix.WEXITED|unix.WNOWAIT, nil) == unix.EINTR {
	}
	return func() { b.server.Process.Signal(syscall.SIGCONT) }
}

// Use runs a client of the test's own.
func (b *Broker) Use(client func(context.Context, jetstream.JetStream)) {
	conn := fixture.Must(nats.Connect(b.URL()))
	defer conn.Close()
	client(b.t.Context(), fixture.Must(jetstream.New(conn)))
}

// Delete removes streams under the clients that use them.
func (b *Broker) Delete(streams ...string) {
	b.Use(func(ctx context.Context, js jetstream.JetStream) {
		for _, name := range streams {
			if err := js.DeleteStream(ctx, name); !errors.Is(err, jetstream.ErrStreamNotFound) {
				fixture.Check(b.t, err)
			}
		}
	})
}

// Fill takes all the room in the store, with a stream of another program.
func (b *Broker) Fill() (free func()) {
	b.Use(func(ctx context.Context, js jetstream.JetStream) {
		fixture.Must(js.CreateStream(ctx, jetstream.StreamConfig{Name: "OTHER"}))
		for size := js.Conn().MaxPayload(); size > 0; {
			if _, err := js.Publish(ctx, "OTHER", make([]byte, size)); err != nil {
				size /= 4
			}
		}
	})
	return func() { b.Delete("OTHER") }
}

// Subjects lists what hubd's streams hold.
func (b *Broker) Subjects() (subjects []string) {
	b.Use(func(ctx context.Context, js jetstream.JetStream) {
		for _, name := range Streams {
			if stream, err := js.Stream(ctx, name); !errors.Is(err, jetstream.ErrStreamNotFound) {
				for subject := range fixture.Must(fixture.Must(stream, err).Info(ctx, jetstream.WithSubjectFilter(">"))).State.Subjects {
					subjects = append(subjects, subject)
				}
			}
		}
	})
	return subjects
}

// AwaitEmpty waits until hubd has nothing on the broker.
func (b *Broker) AwaitEmpty() {
	b.t.Helper()
	var left []string
	defer func() {
		if len(left) > 0 {
			b.t.Logf("the broker still has %q", left)
		}
	}()
	fixture.Await(b.t, "an empty broker", func() bool {
		left = b.Subjects()
		if len(left) > 0 {
			time.Sleep(100 * time.Millisecond)
		}
		return len(left) == 0
	})
}
