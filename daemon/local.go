package daemon

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"hubd/internal/durable"
	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/run"
	"hubd/internal/study"
)

func (d *daemon) solveLocally(ctx context.Context, settings *config, c *claim) (answer, bool) {
	markRunning := func(t *ticket) {
		if d.life.Err() == nil { // else windDown may have passed
			t.Boot = bootID()
		}
	}
	if !d.retry(d.life, c.name, func() error { return c.update(markRunning) }) {
		return answer{}, false
	}
	a := attempt{
		name: c.name, deaths: c.read().Deaths,
		open: func() (*job.Spec, input.Files, error) { return c.open(settings) },
		solve: func(r run.Request) (answer, error) {
			outcome, err := study.Solve(ctx, r)
			if err != nil {
				return answer{}, err
			}
			return answerOf(outcome), nil
		},
		tell: func(p run.Progress) { noteProgress(c.path(progressFile), JobStatus{Name: c.name}, p) },
		save: func(checkpoint []byte) error {
			if err := durable.WriteFile(c.path(checkpointFile), checkpoint); err != nil || c.read().Deaths == 0 {
				return err
			}
			return c.update(func(t *ticket) { t.Deaths = 0 })
		},
	}
	var err error
	a.checkpoint, err = os.ReadFile(c.path(checkpointFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		d.log.warn("checkpoint.discarded", c.name, err)
	}
	return d.solve(settings, a)
}
