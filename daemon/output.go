package daemon

import (
	"bytes"
	"io"
	"sync/atomic"
	"time"
)

const (
	outputTime    = time.Second // the longest wait for one line
	outputBacklog = 10_000      // lines that are kept for a reader that has stalled
)

// slowOutput keeps a stalled reader of the log from stalling the daemon. While the reader keeps up, a line is written
// when Write returns. Later lines wait in memory, in order, and those beyond the backlog are dropped.
// Write is not safe for concurrent use.
type slowOutput struct {
	out     io.Writer
	waiting atomic.Int64
	last    chan error // receives the outcome of the latest line's write, and is then closed
}

func (s *slowOutput) Write(line []byte) (int, error) {
	ahead := s.waiting.Load()
	if ahead >= outputBacklog {
		return len(line), nil
	}
	before, written, line := s.last, make(chan error, 1), bytes.Clone(line)
	s.last = written
	s.waiting.Add(1)
	go func() {
		if before != nil {
			<-before
		}
		_, err := s.out.Write(line)
		s.waiting.Add(-1)
		written <- err
		close(written)
	}()
	if ahead > 0 {
		return len(line), nil
	}
	select {
	case err := <-written:
		return len(line), err
	case <-time.After(outputTime):
		return len(line), nil
	}
}

// flush gives the lines that wait a last moment.
func (s *slowOutput) flush() {
	if s.waiting.Load() > 0 {
		select {
		case <-s.last:
		case <-time.After(outputTime):
		}
	}
}
