package testbroker

import (
	"net"
	"sync/atomic"

	"hubd/internal/fixture"
)

// Relay is a way to the broker that can be cut.
type Relay struct {
	URL  string
	left atomic.Int64 // bytes until the cut; none is planned at 0 or less
}

// Relay listens on loopback until the test ends.
func (b *Broker) Relay() *Relay {
	listener := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))
	b.t.Cleanup(func() { listener.Close() })
	r := &Relay{URL: urlOf(listener.Addr().String())}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial("tcp", b.address)
			if err != nil {
				client.Close()
				continue
			}
			go r.pass(client, server)
			go r.pass(server, client)
		}
	}()
	return r
}

// CutAfter drops the connection once, when so many more bytes have passed in either direction.
func (r *Relay) CutAfter(bytes int) { r.left.Store(int64(bytes)) }

func (r *Relay) pass(from, to net.Conn) {
	defer from.Close()
	defer to.Close()
	for buffer := make([]byte, 4096); ; {
		size, err := from.Read(buffer)
		if left := r.left.Add(-int64(size)); err != nil || left <= 0 && left+int64(size) > 0 {
			return
		}
		if _, err := to.Write(buffer[:size]); err != nil {
			return
		}
	}
}
