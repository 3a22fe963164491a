package daemon

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"hubd/internal/output/report"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

// Status is what a job directory holds.
type Status struct {
	Format int         `json:"format"`
	Daemon bool        `json:"daemon"` // one is serving it
	Jobs   []JobStatus `json:"jobs"`   // running, then waiting, then ended; each the oldest first
}

// JobStatus is one job. Its state is waiting, running, done or failed.
type JobStatus struct {
	Name        string    `json:"name"`
	State       string    `json:"state"`
	Since       time.Time `json:"since,omitzero"`   // when it was dropped, or when it ended
	Worker      string    `json:"worker,omitempty"` // the machine that runs it, in a cluster
	Guest       bool      `json:"guest,omitempty"`  // it was dropped at another daemon
	Generations int       `json:"generations,omitempty"`
	Seconds     float64   `json:"seconds,omitempty"`
	Cost        *float64  `json:"cost,omitempty"` // of the best plan, so far or in the end
	Message     string    `json:"message,omitempty"`
}

const (
	waiting     = "waiting"
	guestPrefix = ".guest-" // the progress of a part that this daemon solves for the cluster
	staleAfter  = 10 * time.Second
)

// noteProgress writes a file for ReadStatus. It is not synced, and its loss does no harm.
func noteProgress(path string, s JobStatus, p run.Progress) {
	s.State, s.Generations, s.Seconds, s.Cost = running, p.Generations, p.Seconds, p.Cost
	temporary := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".tmp")
	if data, err := json.Marshal(s); err == nil && os.WriteFile(temporary, data, 0o666) == nil {
		os.Rename(temporary, path)
	}
}

func readJSON[T any](path string, into *T) bool {
	data, err := os.ReadFile(path)
	return err == nil && json.Unmarshal(data, into) == nil
}

// ReadStatus looks at a job directory. It needs no daemon, and disturbs none.
func ReadStatus(dir string) (Status, error) {
	f := folders(dir)
	if !exists(f.path(inbox)) && !exists(f.path(running)) {
		return Status{}, run.BadInput(fmt.Errorf("%s is no job directory, or may not be read: there is no inbox in it", dir))
	}
	status := Status{Format: 1, Daemon: f.isServed(), Jobs: []JobStatus{}}
	listed := map[string]int{}
	// In the order in which jobs move, so that one that moves meanwhile is seen twice and not missed.
	for _, folder := range []string{inbox, running, done, failed} {
		entries, err := os.ReadDir(f.path(folder))
		if err != nil && !os.IsNotExist(err) {
			return status, err
		}
		for _, entry := range entries {
			j, isJob := f.statusOf(folder, entry, status.Daemon)
			if at, seen := listed[j.Name]; isJob && seen && !j.Guest && folder != inbox {
				status.Jobs[at] = j
			} else if isJob {
				if status.Jobs = append(status.Jobs, j); !j.Guest {
					listed[j.Name] = len(status.Jobs) - 1
				}
			}
		}
	}
	rank := map[string]int{running: 0, waiting: 1, done: 2, failed: 2}
	slices.SortStableFunc(status.Jobs, func(a, b JobStatus) int { return cmp.Or(rank[a.State]-rank[b.State], a.Since.Compare(b.Since)) })
	return status, nil
}

func (f folders) statusOf(folder string, entry os.DirEntry, served bool) (j JobStatus, isJob bool) {
	j = JobStatus{Name: entry.Name(), State: waiting}
	path := f.path(folder, entry.Name())
	switch folder {
	case inbox:
		a, _ := f.arrivalOf(entry)
		if a != nil {
			j.Name, j.Since = f.freeName(a.name, running, done, failed), a.dropped
		}
		return j, a != nil
	case running:
		if strings.HasPrefix(j.Name, guestPrefix) {
			isJob = served && readJSON(path, &j)
			return j, isJob
		}
		var t ticket
		readJSON(filepath.Join(path, ticketFile), &t)
		var now JobStatus
		if info, err := os.Stat(filepath.Join(path, progressFile)); err == nil && served && readJSON(filepath.Join(path, progressFile), &now) {
			if now.Worker == "" || time.Since(info.ModTime()) < staleAfter {
				j = now
			}
		}
		j.Since = t.Dropped
		return j, exists(filepath.Join(path, jobFolder))
	}
	var r struct {
		Cost    *float64
		Message string
		Search  result.Search
	}
	info, err := os.Lstat(filepath.Join(path, report.ResultFile))
	if err != nil || !info.Mode().IsRegular() || !readJSON(filepath.Join(path, report.ResultFile), &r) {
		return j, false
	}
	j.State, j.Since, j.Cost, j.Message, j.Generations, j.Seconds = folder, info.ModTime(), r.Cost, r.Message, r.Search.Generations, r.Search.Seconds
	return j, true
}
