package daemon

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"sync/atomic"

	"hubd/internal/cluster"
	"hubd/internal/durable"
	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/internal/run"
	"hubd/internal/study"
)

// sentStudy is a study in the cluster, with a part for each run. The sender keeps it in the claim's studyFolder: the
// parcel, so that all runs have the same data, and each finding under its run's number, so that no fault loses it.
type sentStudy struct {
	*shipment
	spec     *job.Spec
	found    []run.Finding
	runsDone atomic.Int64
}

const (
	parcelFile  = "parcel"
	findingFile = "finding" // in a worker's answer
)

// answerWith states a finding as a checkpoint with one ended run, which has a version and a checksum.
func answerWith(found run.Finding) (a answer, err error) {
	if found.Best.Feasible() {
		a.result = result.Result{Status: result.Solved, Cost: &found.Best.Cost}
	}
	data, err := (&run.Checkpoint{Study: &run.Study{Ended: []run.Finding{found}}}).Encode()
	a.files = packed{findingFile: data}.each
	return a, err
}

func decodeFinding(data []byte) (run.Finding, error) {
	c, err := run.DecodeCheckpoint(data)
	if err != nil {
		return run.Finding{}, err
	} else if c.Study == nil || len(c.Study.Ended) != 1 {
		return run.Finding{}, errors.New("the checkpoint is not that of one run")
	}
	return c.Study.Ended[0], nil
}

func (s *shipment) sendStudy(ctx context.Context, spec *job.Spec, files input.Files) (answer, error) {
	sent := &sentStudy{shipment: s, spec: spec, found: make([]run.Finding, len(spec.Runs()))}
	if !exists(s.claim.path(studyFolder)) {
		err := sent.prepare(ctx, files)
		if s.life.Err() != nil {
			return answer{}, run.ErrSuspended
		} else if ctx.Err() != nil {
			return withdrawal(s.claim.name), nil
		} else if err != nil {
			return answer{}, err
		}
	}
	sent.readFindings()
	s.order.Parts, s.take, s.takeStores = len(sent.found), sent.keep, true
	s.order.Pack = func() (cluster.Parcel, error) {
		parcel, err := sent.readParcel()
		if err != nil {
			return parcel, run.BadInput(err)
		}
		return parcel, s.claim.markSent()
	}
	s.tell = func(news cluster.News) {
		news.Progress.Done, news.Progress.Scenarios = int(sent.runsDone.Load()), s.order.Parts
		s.noteProgress(news)
	}
	if err := s.await(ctx); err != nil {
		return answer{}, err
	}
	s.taken()
	return sent.join()
}

// load checks every scenario, and passes the study on.
func (s *sentStudy) load(ctx context.Context, read func() (cluster.Parcel, error), use func(*study.Study, cluster.Parcel) error) error {
	select {
	case s.studyTurn <- struct{}{}:
		defer func() { <-s.studyTurn }()
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	parcel, err := read()
	if err != nil {
		return err
	}
	request := run.Request{Name: s.claim.name, Spec: s.spec, Files: input.Bundle(parcel.Files), Limits: s.settings.limits(), Pool: s.pool}
	loaded, err := study.Open(ctx, request)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	} else if err != nil {
		return err
	}
	return use(loaded, parcel)
}

// prepare stores the parcel of a study that has no fault.
func (s *sentStudy) prepare(ctx context.Context, files input.Files) error {
	pack := func() (cluster.Parcel, error) { return s.pack(s.spec, files) }
	return s.load(ctx, pack, func(_ *study.Study, parcel cluster.Parcel) error {
		data, err := parcel.Encode()
		if err == nil {
			s.retry(ctx, s.claim.name, func() error {
				return durable.WriteFolder(s.claim.path(studyFolder), func(add func(string, durable.Content) error) error {
					return add(parcelFile, durable.Bytes(data))
				})
			})
		}
		return err
	})
}

func (s *sentStudy) readParcel() (cluster.Parcel, error) {
	data, err := os.ReadFile(s.claim.path(studyFolder, parcelFile))
	if err != nil {
		return cluster.Parcel{}, err
	}
	return cluster.DecodeParcel(data)
}

func (s *sentStudy) findingPath(part int) string {
	return s.claim.path(studyFolder, strconv.Itoa(part))
}

// readFindings leaves pending each run that has none.
func (s *sentStudy) readFindings() {
	for part := range s.found {
		data, err := os.ReadFile(s.findingPath(part))
		if err == nil {
			s.found[part], err = decodeFinding(data)
		}
		if err != nil {
			s.pending = append(s.pending, part)
		}
		if err != nil && !errors.Is(err, os.ErrNotExist) {
			s.log.warn("checkpoint.discarded", s.claim.name, err)
		}
	}
	s.runsDone.Store(int64(len(s.found) - len(s.pending)))
}

// keep stores a worker's finding. A run that has failed fails the study, as it does on one machine.
func (s *sentStudy) keep(part int, files packed) error {
	data, isFinding := files[findingFile]
	if !isFinding {
		return run.BadInput(errors.New(files.unpack(s.claim.name).result.Message))
	}
	found, err := decodeFinding(data)
	if err != nil {
		return run.BadInput(fmt.Errorf("the worker's answer cannot be read: %w", err))
	}
	if err := durable.WriteFile(s.findingPath(part), data); err != nil {
		return err
	}
	s.found[part] = found
	s.log.endOfRun(s.claim.name, s.spec, part, found, int(s.runsDone.Add(1)))
	return nil
}

func (s *sentStudy) join() (a answer, err error) {
	err = s.load(s.life, s.readParcel, func(loaded *study.Study, _ cluster.Parcel) error {
		outcome, err := loaded.Join(s.life, s.found)
		if err != nil {
			return err
		}
		a = answerOf(outcome)
		if !s.stage(s.claim, a) { // here already, since its files are made from the loaded study
			return run.ErrSuspended
		}
		return nil
	})
	return a, err
}
