package daemon

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"hubd/internal/durable"
	"hubd/internal/input"
	"hubd/internal/job"
)

// A claimed job is a folder running/NAME with these entries. Each step from the inbox to done/ or failed/ is one rename,
// so that after a crash the entries tell which step is next.
const (
	ticketFile     = "ticket.json"
	jobFolder      = "job"  // what was dropped; it becomes done/NAME or failed/NAME
	copyFolder     = "copy" // see copyIn
	checkpointFile = "checkpoint.json"
	progressFile   = "progress.json"
	// The files of the result wait in a folder called done or failed, after where the job goes.
)

const ticketFormat = 1

// ticket is what the daemon stores about a claimed job.
type ticket struct {
	Format    int       `json:"format"`
	ID        string    `json:"id"`    // its name in a cluster
	Loose     bool      `json:"loose"` // it was a file, and its paths start from the inbox
	Dropped   time.Time `json:"dropped"`
	Cancelled bool      `json:"cancelled"`
	Deaths    int       `json:"deaths"` // of the daemon while it ran, since its last checkpoint
	Boot      string    `json:"boot"`   // while it runs: the id of the machine's present boot
}

// claim is a job in running/.
type claim struct {
	dir  folders
	name string

	mu     sync.Mutex // guards the ticket, which the main loop and the job's goroutine both change
	ticket ticket

	// These belong to the main loop.
	cancel    context.CancelFunc // nil until the job is started
	holdsSlot bool
	suspect   bool // it may be what kills the daemon, so it runs alone
}

func (c *claim) path(parts ...string) string {
	return c.dir.path(append([]string{running, c.name}, parts...)...)
}

func (c *claim) read() ticket {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.ticket
}

// update changes the ticket, and stores it.
func (c *claim) update(change func(*ticket)) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	change(&c.ticket)
	data, err := json.Marshal(c.ticket)
	return cmp.Or(err, durable.WriteFile(c.path(ticketFile), data))
}

// take moves an entry of the inbox to running/.
func (f folders) take(entry string, a *arrival) (*claim, error) {
	c := &claim{dir: f, name: f.freeName(a.name, running, done, failed)}
	target := c.path(jobFolder)
	folder := c.path()
	if a.loose {
		folder, target = target, filepath.Join(target, entry)
	}
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		err = c.update(func(t *ticket) {
			*t = ticket{Format: ticketFormat, ID: rand.Text(), Loose: a.loose, Dropped: a.dropped}
		})
	}
	if err == nil {
		err = durable.Sync(f.path(running))
	}
	if err == nil {
		if err = os.Rename(f.path(inbox, entry), target); errors.Is(err, fs.ErrPermission) && !a.loose {
			err = c.copyIn(entry)
		}
	}
	if err != nil {
		os.RemoveAll(c.path())
		return nil, err
	}
	return c, cmp.Or(durable.Sync(f.path(inbox)), c.adoptCopy(), durable.Sync(filepath.Dir(target)))
}

// copyIn is for another user's folder, which the daemon may rename within the inbox, but neither move nor delete.
// Hiding it is the step that claims the job.
func (c *claim) copyIn(entry string) error {
	original := c.dir.path(inbox, entry)
	if err := durable.CopyFolder(original, c.path(copyFolder)); err != nil {
		return err
	}
	if err := durable.Sync(c.path()); err != nil {
		return err
	}
	return os.Rename(original, c.hidden())
}

func (c *claim) hidden() string { return c.dir.path(inbox, ".taken-"+c.name+"-"+c.read().ID) }

// adoptCopy makes a copy the job if its original has been hidden, and else drops it.
func (c *claim) adoptCopy() error {
	if exists(c.path(copyFolder)) && exists(c.hidden()) {
		return durable.Rename(c.path(copyFolder), c.path(jobFolder))
	}
	return os.RemoveAll(c.path(copyFolder))
}

// bootID tells a crash of the daemon, after which it is the same, from a power cut.
var bootID = sync.OnceValue(func() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return cmp.Or(strings.TrimSpace(string(id)), "unknown")
})

// recoverClaims takes up what an earlier daemon left in running/.
func (d *daemon) recoverClaims() error {
	entries, err := os.ReadDir(d.dir.path(running))
	for _, entry := range entries {
		c := &claim{dir: d.dir, name: entry.Name()}
		if strings.HasPrefix(c.name, guestPrefix) {
			os.Remove(c.path())
		}
		if !entry.IsDir() {
			continue
		}
		os.Remove(c.path(progressFile))
		data, damage := os.ReadFile(c.path(ticketFile))
		if damage = cmp.Or(damage, json.Unmarshal(data, &c.ticket)); c.ticket.Format > ticketFormat {
			return fmt.Errorf("%s has format %d, and this hubd reads up to %d: upgrade it", c.path(ticketFile), c.ticket.Format, ticketFormat)
		}
		if err := c.adoptCopy(); err != nil {
			return err
		}
		dropped, unreadable := os.ReadDir(c.path(jobFolder))
		if len(dropped) == 0 && (unreadable == nil || errors.Is(unreadable, fs.ErrNotExist)) {
			c.discard() // the job has not left the inbox, or has reached its end
			continue
		}
		if damage != nil {
			d.log.warn("ticket.damaged", c.name, damage)
			c.ticket = ticket{Format: ticketFormat, ID: rand.Text(), Loose: len(dropped) == 1}
		}
		if c.ticket.Boot == bootID() {
			c.ticket.Deaths++
		}
		c.ticket.Boot, c.suspect = "", c.ticket.Deaths > 1
		d.enqueue(c)
	}
	return err
}

// discard removes the daemon's own files, and the folder if that leaves it empty.
func (c *claim) discard() {
	for _, own := range []string{checkpointFile, progressFile, ticketFile, jobFolder, done, failed} {
		os.Remove(c.path(own))
		os.Remove(c.path("." + own + ".tmp"))
	}
	os.Remove(c.path())
}

// open reads the job file, and says where its data may come from.
func (c *claim) open(settings *config) (*job.Spec, input.Files, error) {
	own := input.Folder{Dir: c.path(jobFolder), Confined: true, Roots: settings.dataRoots}
	file, err := job.OnlyFileIn(own.Dir)
	if err != nil {
		return nil, nil, err
	}
	spec, err := job.Read(own, file)
	if c.read().Loose {
		own.Dir = c.dir.path(inbox)
	}
	return spec, own, err
}
