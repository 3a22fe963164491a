package daemon

import (
	"os"
	"strings"
	"time"

	"hubd/internal/durable"
)

// A job that has ended while the broker was away leaves an empty file in running/, with this prefix and its ID.
const forgetPrefix = ".forget-"

const (
	firstSweep = 200 * time.Millisecond // time to connect, and yet before even an empty drain has ended
	sweepEvery = 5 * time.Second
)

// forget removes an ended job from the broker, or leaves a note for sweep.
func (d *daemon) forget(c *claim) error {
	id := c.read().ID
	err := d.cluster.Forget(d.life, id)
	if err == nil {
		return nil
	}
	if d.life.Err() == nil {
		d.log.warnRarely("cluster.leftover", c.name, err)
	}
	return durable.WriteFile(d.dir.path(running, forgetPrefix+id), nil)
}

// sweep keeps the broker free of ended jobs, until the daemon stops. The pullers report its faults, which they meet too.
func (d *daemon) sweep() {
	for pause := firstSweep; sleep(d.life, pause); pause = sweepEvery {
		entries, _ := os.ReadDir(d.dir.path(running))
		for _, entry := range entries {
			if id, isNote := strings.CutPrefix(entry.Name(), forgetPrefix); isNote && d.cluster.Forget(d.life, id) == nil {
				os.Remove(d.dir.path(running, entry.Name()))
			}
		}
		d.cluster.Sweep(d.life)
	}
}
