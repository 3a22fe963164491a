package daemon

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"

	"hubd/internal/durable"
	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/report"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

// see takes a claimed job to its end, on its own goroutine. ctx ends when the job is cancelled or the daemon stops.
// It calls yield once the next job may start.
func (d *daemon) see(ctx context.Context, settings *config, c *claim, yield func()) {
	if c.verdict() == "" {
		solve := d.solveHere
		if d.cluster != nil {
			solve = d.solveAbroad
		}
		a, ok := solve(ctx, settings, c, yield)
		if !ok || !d.persist(c.name, func() error { return c.stage(a) }) {
			return
		}
	}
	yield()
	if d.cluster != nil {
		d.forget(settings, c)
	}
	d.deliver(c)
}

// persist repeats a step until it works, and reports false if the daemon stops first.
func (d *daemon) persist(name string, step func() error) bool {
	for pause := 50 * time.Millisecond; ; pause = min(2*pause, 2*time.Second) {
		err := step()
		if err == nil {
			return true
		}
		if d.life.Err() == nil {
			d.complain("job.retry", name, err)
		}
		select {
		case <-d.life.Done():
			return false
		case <-time.After(pause):
		}
	}
}

func (d *daemon) solveHere(ctx context.Context, settings *config, c *claim, _ func()) (answer, bool) {
	markRunning := func(t *ticket) {
		if d.life.Err() == nil { // else windDown may have passed
			t.Boot = bootID()
		}
	}
	if !d.persist(c.name, func() error { return c.update(markRunning) }) {
		return answer{}, false
	}
	a := attempt{
		request: run.Request{Name: c.name}, deaths: c.read().Deaths,
		open: func() (*job.Spec, input.Files, error) { return c.open(settings) },
		tell: func(p run.Progress) { noteProgress(c.path(progressFile), JobStatus{Name: c.name}, p) },
		save: func(checkpoint []byte) error {
			if err := durable.WriteFile(c.path(checkpointFile), checkpoint); err != nil || c.read().Deaths == 0 {
				return err
			}
			return c.update(func(t *ticket) { t.Deaths = 0 })
		},
	}
	var err error
	if a.checkpoint, err = os.ReadFile(c.path(checkpointFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		d.log.warn("checkpoint.discarded", c.name, err)
	}
	return d.solve(ctx, settings, a)
}

// deliver moves a job with a staged result to done/ or failed/, and logs that.
func (d *daemon) deliver(c *claim) {
	var r result.Result
	var place string
	if !d.persist(c.name, func() (err error) {
		if err = c.join(); err == nil {
			readJSON(c.path(jobFolder, report.ResultFile), &r)
			place, err = c.publish()
		}
		return err
	}) {
		return
	}
	var e *zerolog.Event
	if r.Status == result.Solved && r.Cost != nil && r.Search != nil {
		e = d.log.info("job.finished", c.name).Float64("cost", *r.Cost).Strs("hubs", r.OpenNames()).
			Float64("seconds", r.Search.Seconds).Str("stopped_by", string(r.Search.StoppedBy))
	} else {
		e = d.log.event(zerolog.ErrorLevel, "job.failed", c.name).Str("status", string(r.Status)).Str("error", r.Message)
	}
	e.Str("result", filepath.Join(place, report.ResultFile)).Send()
	if err := durable.Sync(filepath.Dir(place)); err != nil {
		d.log.warn("job.unsynced", c.name, err)
	}
	os.RemoveAll(c.path())
}
