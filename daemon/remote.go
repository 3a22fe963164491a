package daemon

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"time"

	"hubd/internal/cluster"
	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/job"
	"hubd/internal/output/report"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

// order describes a claimed job to the cluster.
func (d *daemon) order(settings *config, c *claim) (cluster.Order, error) {
	o := cluster.Order{Cluster: d.cluster, ID: c.read().ID, Parts: 1}
	spec, files, err := c.open(settings)
	if err != nil {
		return o, err
	}
	o.Parts = spec.Search.Islands.Machines
	o.Pack = func() (cluster.Parcel, error) {
		data, err := spec.Bundle(files, settings.limits())
		return cluster.Parcel{Name: c.name, File: spec.File, Text: spec.Text, Files: data}, run.BadInput(err)
	}
	return o, nil
}

// solveAbroad sends a job to the cluster and waits for its answer. It yields once the job is in the queue.
func (d *daemon) solveAbroad(ctx context.Context, settings *config, c *claim, yield func()) (answer, bool) {
	o, err := d.order(settings, c)
	if err != nil {
		return failure(c.name, err), true
	}
	answered := make(chan struct{}, 1)
	defer o.Listen(func(news cluster.News) {
		if !news.Answered {
			noteProgress(c.path(progressFile), JobStatus{Name: c.name, Worker: news.Worker}, news.Progress)
			return
		}
		select {
		case answered <- struct{}{}:
		default:
		}
	})()
	for cancelled, queued := ctx.Done(), false; ; {
		a, complete, err := d.ask(o, settings, c)
		if _, bad := errors.AsType[*run.InputError](err); bad || errors.Is(err, cluster.ErrUnusable) {
			return failure(c.name, err), true
		} else if complete || err != nil && !queued && c.read().Cancelled {
			return a, true
		}
		pause := 5 * time.Second
		if err != nil && d.life.Err() == nil {
			d.complain("cluster.retry", "", err)
			pause = time.Second
		} else if err == nil && !queued {
			d.log.info("job.queued", c.name).Int("parts", o.Parts).Send()
			queued = true
			yield()
		}
		select {
		case <-d.life.Done():
			return answer{}, false
		case <-cancelled:
			cancelled = nil
		case <-answered:
		case <-time.After(pause):
		}
	}
}

// ask makes sure that the cluster has the job, and returns the best part's answer once all have one.
// Until then the answer is that of a job cancelled before it began.
func (d *daemon) ask(o cluster.Order, settings *config, c *claim) (best answer, complete bool, err error) {
	best = answerOf(run.Outcome{Result: run.Withdrawn(c.name)})
	if complete, err = o.Submit(d.life, c.name); err == nil && !complete && c.read().Cancelled {
		if err = o.Cancel(d.life); err == nil {
			complete, err = o.Submit(d.life, c.name)
		}
	}
	if !complete {
		return best, false, err
	}
	parts, immigrants := 0, 0
	err = o.Collect(d.life, settings.limits().DataBytes(), func(files map[string][]byte) {
		a := answer{files: files}
		if err := json.Unmarshal(files[report.ResultFile], &a.result); err != nil {
			a = failure(c.name, fmt.Errorf("the worker's answer is no result: %w", err))
		}
		if a.result.Search != nil {
			immigrants += a.result.Search.Immigrants
		}
		if parts++; parts == 1 || a.result.Cost != nil && (best.result.Cost == nil || *a.result.Cost < *best.result.Cost) {
			best = a
		}
	})
	maps.DeleteFunc(best.files, func(name string, _ []byte) bool { return !report.Owns(name) })
	if search := best.result.Search; err == nil && o.Parts > 1 && search != nil {
		search.Machines, search.Immigrants = parts, immigrants
		best.files[report.ResultFile], err = best.result.JSON()
	}
	return best, err == nil, err
}

func (d *daemon) forget(settings *config, c *claim) {
	o, _ := d.order(settings, c) // a job that cannot be read was never sent, and then this finds nothing
	if err := o.Forget(d.life); err != nil && d.life.Err() == nil {
		d.complain("cluster.leftover", c.name, err)
	}
}

// host solves a part of any daemon's job.
func (d *daemon) host(settings *config, task *cluster.Task) {
	name := tidyName(task.Name)
	held, release := context.WithCancel(context.WithoutCancel(d.life))
	defer release()
	ctx, stop := context.WithCancelCause(d.life)
	defer stop(nil)
	go task.Hold(held, stop)

	progress := d.dir.path(running, fmt.Sprintf("%s%s.%d", guestPrefix, task.ID, task.Part))
	defer os.Remove(progress)
	a := attempt{request: run.Request{Name: name, Gate: task.Gate(held)}}
	a.save = func(checkpoint []byte) error { return task.Save(held, checkpoint) }
	a.tell = func(p run.Progress) {
		if task.Tell(p); !exists(d.dir.path(running, name)) {
			noteProgress(progress, JobStatus{Name: name, Guest: true}, p)
		}
	}
	// Only a part that needs no answer, or a parcel that cannot be read, is given up. All else is tried again.
	var final error
	try := func(exchange func() error) bool {
		return d.persist(name, func() error {
			err := exchange()
			if errors.Is(err, cluster.ErrObsolete) || errors.Is(err, cluster.ErrUnusable) {
				final, err = err, nil
			}
			return err
		})
	}
	var parcel cluster.Parcel
	ok := try(func() (err error) {
		if a.deaths, err = task.Begin(d.life); err == nil && a.deaths < maxDeaths {
			parcel, a.checkpoint, err = task.Fetch(d.life, settings.limits().DataBytes()+2*strict.MaxSize)
		}
		return err
	})
	if errors.Is(final, cluster.ErrObsolete) {
		return
	}
	a.open = func() (*job.Spec, input.Files, error) {
		if final != nil {
			return nil, nil, final
		}
		spec, err := job.Parse(parcel.File, parcel.Text)
		if err == nil {
			spec.Search.Seed += int64(task.Part) << 32
		}
		return spec, input.Bundle(parcel.Files), err
	}
	var ended answer
	if ok {
		ended, ok = d.solve(ctx, settings, a)
	}
	if !ok || !try(func() error { return task.Answer(held, ended.files) }) {
		release()
		parting, cancel := context.WithTimeout(context.Background(), 500*time.Millisecond)
		defer cancel()
		task.Release(parting) // if this fails, the lease runs out
	} else if ended.result.Status == result.Solved && !errors.Is(final, cluster.ErrObsolete) {
		d.log.info("job.answered", name).Int("part", task.Part+1).Float64("cost", *ended.result.Cost).Send()
	}
}
