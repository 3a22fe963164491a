package daemon

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// enqueue keeps the queue in order, the oldest job first.
func (d *daemon) enqueue(c *claim) {
	at, _ := slices.BinarySearchFunc(d.queue, c, func(a, b *claim) int {
		return cmp.Or(a.read().Dropped.Compare(b.read().Dropped), cmp.Compare(a.name, b.name))
	})
	d.queue = slices.Insert(d.queue, at, c)
}

// dispatch starts the jobs for which there is room, in their order.
func (d *daemon) dispatch() {
	var busy []*claim
	for _, c := range d.queue {
		if c.holdsSlot {
			busy = append(busy, c)
		}
	}
	olderJobWaits := false
	for _, c := range d.queue {
		switch {
		case c.isStarted():
		case d.endsAtOnce(c):
			d.start(c)
		case d.isInCluster(c), !olderJobWaits && d.hasRoom(c, busy):
			c.holdsSlot, busy = true, append(busy, c)
			d.start(c)
		default:
			olderJobWaits = true
		}
	}
	if d.cluster != nil {
		d.startPullers()
	}
}

// endsAtOnce is true of a cancelled job, unless this daemon must load its data to state the plan in its checkpoint.
func (d *daemon) endsAtOnce(c *claim) bool {
	return c.read().Cancelled && (d.cluster != nil || !exists(c.path(checkpointFile)))
}

// isInCluster is true of a job that was sent before a restart. Its answer may be waiting.
func (d *daemon) isInCluster(c *claim) bool { return d.cluster != nil && c.read().Sent }

// hasRoom reports whether a job may start beside those that hold a slot. In a cluster there is one slot, which a job
// holds until a worker has taken it. So jobs are sent in order, and the broker stores one waiting job of each sender.
func (d *daemon) hasRoom(c *claim, busy []*claim) bool {
	if d.cluster != nil || c.runsAlone {
		return len(busy) == 0
	}
	return len(busy) < d.settings.jobs && !slices.ContainsFunc(busy, func(other *claim) bool { return other.runsAlone })
}

// start gives a job a goroutine, which takes it out of the queue when it has ended.
func (d *daemon) start(c *claim) {
	ctx, cancel := context.WithCancel(d.life)
	c.cancel = cancel
	if c.read().Cancelled {
		cancel()
	}
	settings := d.settings
	freeSlot := sync.OnceFunc(func() { d.post(func() { c.holdsSlot = false }) })
	d.tasks.Go(func() {
		defer cancel()
		d.process(ctx, settings, c, freeSlot)
		d.post(func() {
			d.queue = slices.DeleteFunc(d.queue, func(other *claim) bool { return other == c })
			d.hasGarbage = true
		})
	})
}
