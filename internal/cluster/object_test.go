package cluster

import (
	"bytes"
	"context"
	"crypto/rand"
	"testing"

	"hubd/internal/cluster/testbroker"
	"hubd/internal/fixture"
)

func noise(size int) []byte {
	data := make([]byte, size)
	rand.Read(data)
	return data
}

func (c client) put(name string, data []byte) error {
	return c.with(c.ctx, func(ctx context.Context, s *stores) error { return s.putObject(ctx, name, data) })
}

func (c client) get(name string) (data []byte, err error) {
	err = c.with(c.ctx, func(ctx context.Context, s *stores) error { data, err = s.getObject(ctx, name, noLimit); return err })
	return data, err
}

func (c client) expectObject(name string, want []byte) {
	c.Helper()
	var got []byte
	c.until(func() (err error) {
		got, err = c.get(name)
		if err == errLost {
			c.Fatal(err)
		}
		return err
	})
	if !bytes.Equal(got, want) {
		c.Fatalf("%s has %d bytes that are not the %d that were stored", name, len(got), len(want))
	}
}

// The first release stored its parcels and checkpoints with the NATS client's own code.
func TestObjectsAreThoseOfTheNATSClient(t *testing.T) {
	b, c := newBroker(t, testbroker.Limits{})
	library, theirs, ours := fixture.Must(c.js.ObjectStore(c.ctx, bucket)), noise(300<<10), noise(600<<10)
	for _, name := range []string{"a", "a.0.checkpoint"} {
		fixture.Must(library.PutBytes(c.ctx, name, theirs))
		c.expectObject(name, theirs)
	}
	fixture.Check(t, c.put("a.0.checkpoint", ours))
	if got, err := library.GetBytes(c.ctx, "a.0.checkpoint"); err != nil || !bytes.Equal(got, ours) {
		t.Errorf("the client reads %d bytes, with the error %v", len(got), err)
	}
	fixture.Check(t, c.Forget(c.ctx, "a"))
	b.AwaitEmpty()
}

func TestBrokenTransferLeavesTheObjectWholeAndNoChunks(t *testing.T) {
	b, direct := newBroker(t, testbroker.Limits{Store: 1 << 20, Payload: 2 << 10})
	relay := b.Relay()
	c, old, name := connect(t, relay.URL), noise(100<<10), "a.0.checkpoint"
	expectSubjects := func(want int) {
		t.Helper()
		if got := b.Subjects(); len(got) != want {
			t.Fatalf("the broker has %q, want %d subjects", got, want)
		}
	}
	fixture.Check(t, c.put(name, old))

	c.expect(c.put(name, noise(1<<20)), ErrNoRoom)
	c.expectObject(name, old)
	expectSubjects(2)

	relay.CutAfter(50 << 10)
	_, err := c.get(name)
	c.expect(err, errAway)
	c.expectObject(name, old)

	relay.CutAfter(50 << 10)
	c.expect(c.put(name, noise(100<<10)), errAway)
	direct.expectObject(name, old)
	expectSubjects(3)
	fixture.Check(t, direct.put(name, []byte("new")))
	direct.expectObject(name, []byte("new"))
	expectSubjects(2)
}
