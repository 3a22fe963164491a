package daemon

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"
)

// enqueue keeps the queue in order, the oldest job first.
func (d *daemon) enqueue(c *claim) {
	at, _ := slices.BinarySearchFunc(d.queue, c, func(a, b *claim) int {
		return cmp.Or(a.read().Dropped.Compare(b.read().Dropped), cmp.Compare(a.name, b.name))
	})
	d.queue = slices.Insert(d.queue, at, c)
}

// dispatch starts the jobs for which there is room. In a cluster a slot is for sending a job, one at a time and so in
// order, and the solving is left to the pullers.
func (d *daemon) dispatch() {
	free := d.settings.jobs
	if d.cluster != nil {
		for free = 1; d.pullers < d.settings.jobs; d.pullers++ {
			settings := d.settings
			d.tasks.Go(func() { d.pull(settings) })
		}
	}
	idle := free
	for _, c := range d.queue {
		if c.holdsSlot && c.suspect {
			free = 0
		} else if c.holdsSlot {
			free--
		}
	}
	for _, c := range d.queue {
		if c.cancel != nil {
			continue
		}
		// A cancelled job ends at once, so it need not wait its turn, unless it has data to load for its checkpoint.
		if c.read().Cancelled && !exists(c.path(checkpointFile)) {
			d.start(c)
			continue
		}
		if free > 0 && (!c.suspect || free == idle) {
			c.holdsSlot = true
			d.start(c)
		}
		if free--; c.suspect {
			free = 0
		}
	}
}

func (d *daemon) start(c *claim) {
	ctx, cancel := context.WithCancel(d.life)
	if c.cancel = cancel; c.read().Cancelled {
		cancel()
	}
	settings := d.settings
	d.tasks.Go(func() {
		defer cancel()
		d.see(ctx, settings, c, sync.OnceFunc(func() { d.post(func() { c.holdsSlot = false }) }))
		d.post(func() {
			if d.life.Err() == nil {
				d.queue = slices.DeleteFunc(d.queue, func(other *claim) bool { return other == c })
				d.untidy = true
			}
		})
	})
}

// pull solves one part from the cluster's queue, if there is one.
func (d *daemon) pull(settings *config) {
	task, err := d.cluster.Next(d.life)
	if task != nil {
		d.post(func() { d.guests, d.dry = d.guests+1, false })
		d.host(settings, task)
	} else if err != nil && d.life.Err() == nil {
		d.complain("cluster.retry", "", err)
		time.Sleep(250 * time.Millisecond)
	}
	d.post(func() {
		if d.pullers, d.dry = d.pullers-1, task == nil; task != nil {
			d.guests, d.untidy = d.guests-1, true
		}
	})
}
