package daemon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"hubd/internal/durable"
	"hubd/internal/input"
	"hubd/internal/job"
)

// arrival is a job in the inbox.
type arrival struct {
	name    string
	loose   bool
	dropped time.Time

	own, whole uint64    // fingerprints of the entry, and of that with the data that it names
	since      time.Time // when whole last changed
	data       []string  // the paths of that data
	incomplete bool      // some of it is not there
	stuck      bool      // the last scan could not claim it
}

// arrivalOf returns nil for an entry that is to be left alone.
func (f folders) arrivalOf(entry fs.DirEntry) (*arrival, error) {
	name, isJob := job.NameOf(entry.Name())
	path := f.path(inbox, entry.Name())
	if entry.IsDir() && !job.IsTemporary(entry.Name()) {
		files, err := job.FilesIn(path)
		if len(files) == 0 {
			return nil, err
		}
		name, isJob, path = entry.Name(), true, filepath.Join(path, files[0])
	}
	if !isJob {
		return nil, nil
	}
	info, err := os.Lstat(path)
	if err != nil {
		return nil, err
	}
	return &arrival{name: tidyName(name), loose: !entry.IsDir(), dropped: info.ModTime()}, nil
}

// fingerprint sums up the names, sizes and times of a file or a tree, as far as its first 10,000 entries.
func fingerprint(root string) uint64 {
	sum, left := fnv.New64a(), 10_000
	filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if left--; left < 0 {
			return fs.SkipAll
		}
		if err == nil {
			if info, err := entry.Info(); err == nil {
				fmt.Fprintln(sum, path, info.Size(), info.ModTime().UnixNano())
			}
		}
		return nil
	})
	return sum.Sum64()
}

// observe compares an entry with what the last scan saw of it. Time counts from when a change is seen, since a copy
// may bring old dates with it.
func (a *arrival) observe(path string, before *arrival, settings *config, now time.Time) {
	a.own = fingerprint(path)
	if before != nil && before.own == a.own {
		a.data = before.data
	} else {
		a.data = dataPaths(path, a.loose, settings)
	}
	a.whole = a.own
	for _, file := range a.data {
		info, err := os.Stat(file)
		if err == nil {
			a.whole = (a.whole*31+uint64(info.Size()))*31 + uint64(info.ModTime().UnixNano())
		}
		a.incomplete = a.incomplete || err != nil && !exists(file)
	}
	a.since = now
	if before != nil && before.whole == a.whole {
		a.since = before.since
	}
}

// dataPaths lists the files that a job names and may read. A job that cannot be read names none, and fails soon enough.
func dataPaths(path string, loose bool, settings *config) (paths []string) {
	folder, file := input.Folder{Dir: filepath.Dir(path), Confined: true, Roots: settings.dataRoots}, filepath.Base(path)
	if !loose {
		folder.Dir = path
		file, _ = job.OnlyFileIn(path)
	}
	spec, err := job.Read(folder, file)
	if err != nil {
		return nil
	}
	for _, name := range spec.DataFiles() {
		if _, err := folder.Read(name, 0); !errors.Is(err, input.ErrOutside) {
			paths = append(paths, folder.Path(name))
		}
	}
	return paths
}

func (a *arrival) due(settings *config) time.Time {
	if a.incomplete {
		return a.since.Add(max(settings.quietTime, settings.dataWait))
	}
	return a.since.Add(settings.quietTime)
}

// scanSlice bounds the time for which one scan claims jobs, so that signals and the watchdog are served in between.
const scanSlice = 200 * time.Millisecond

// scan claims the jobs that lie unchanged, the oldest first, and returns when to look again.
func (d *daemon) scan(ctx context.Context) time.Duration {
	now, settings := time.Now(), d.settings
	err := d.dir.create()
	d.watch()
	entries, unreadable := os.ReadDir(d.dir.path(inbox))
	if err := cmp.Or(err, unreadable); err != nil {
		d.log.warnRarely("inbox.unusable", "", err)
	}
	before := d.arrivals
	d.arrivals = map[string]*arrival{}
	for _, entry := range entries {
		a, err := d.dir.arrivalOf(entry)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			d.log.warnRarely("inbox.unusable", "", err)
		} else if a != nil {
			a.observe(d.dir.path(inbox, entry.Name()), before[entry.Name()], settings, now)
			d.arrivals[entry.Name()] = a
		}
	}
	next, began := settings.rescan, time.Now()
	for _, entry := range slices.SortedFunc(maps.Keys(d.arrivals), func(x, y string) int {
		return cmp.Or(d.arrivals[x].dropped.Compare(d.arrivals[y].dropped), cmp.Compare(x, y))
	}) {
		a := d.arrivals[entry]
		if a.due(settings).After(now) || time.Since(began) > scanSlice {
			// No event tells of a change inside a folder, or of data outside the inbox.
			next = min(next, max(0, time.Until(a.due(settings))), max(settings.quietTime, 100*time.Millisecond))
			continue
		}
		c, err := d.dir.take(entry, a, durable.Copying{
			Skipped: func(cause error) {
				d.log.warn("job.warning", a.name, fmt.Errorf("not copied from the inbox: %w", cause))
			},
			GoOn: func() error { d.feedWatchdog(); return ctx.Err() },
		})
		if err != nil {
			a.stuck = true
			d.log.warnRarely("job.retry", a.name, err)
			next = min(next, time.Second)
		}
		if c != nil {
			delete(d.arrivals, entry)
			d.enqueue(c)
		}
	}
	d.honourCancellations(entries)
	return next
}

// watch follows the inbox, also a new one in the place of a deleted one. Without it the timer alone finds jobs.
func (d *daemon) watch() {
	if d.watcher != nil {
		if err := d.watcher.Add(d.dir.path(inbox)); err != nil {
			d.log.warnRarely("inbox.unwatched", "", err)
		}
	}
}
