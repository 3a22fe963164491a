package daemon

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"

	"hubd/internal/durable"
	"hubd/internal/output/report"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

// answer is a result and the files that state it.
type answer struct {
	result result.Result
	// files visits them. Each is made only as it is written, since those of a study may not fit in memory.
	files func(visit func(report.File) error) error
}

func (a answer) destination() string {
	if a.result.Status == result.Solved {
		return done
	}
	return failed
}

func answerOf(outcome run.Outcome) answer {
	return answer{outcome.Result, func(visit func(report.File) error) (err error) {
		defer run.Recover(&err)
		return report.Each(outcome, visit)
	}}
}

func failure(name string, cause error) answer {
	return answerOf(run.Outcome{Result: result.Failure(name, cause)})
}

// unwritable is the answer in the place of one whose files cannot be made.
func unwritable(name string, cause error) answer {
	return failure(name, fmt.Errorf("the result cannot be written: %w", cause))
}

// withdrawal is the answer to a job that was cancelled before any search began.
func withdrawal(name string) answer { return answerOf(run.Outcome{Result: run.Withdrawn(name)}) }

// orFailure returns false only if the work is suspended. Whatever goes wrong, a panic too, fails this job alone.
func orFailure(name string, work func() (answer, error)) (a answer, ended bool) {
	err := func() (err error) {
		defer run.Recover(&err)
		a, err = work()
		return err
	}()
	if errors.Is(err, run.ErrSuspended) {
		return answer{}, false
	} else if err != nil {
		return failure(name, err), true
	}
	return a, true
}

// packed is an answer as it travels through the cluster: its files by their paths.
type packed map[string][]byte

func (a answer) pack() packed {
	p := packed{}
	err := a.files(func(file report.File) error {
		var content bytes.Buffer
		err := file.Write(&content)
		p[file.Path] = content.Bytes()
		return err
	})
	if err != nil {
		return unwritable(a.result.Job, err).pack()
	}
	return p
}

func (p packed) each(visit func(report.File) error) error {
	for path, data := range p {
		if err := visit(report.File{Path: path, Write: durable.Bytes(data)}); err != nil {
			return err
		}
	}
	return nil
}

// unpack reads a worker's answer. It drops any file that a result cannot have.
func (p packed) unpack(name string) answer {
	maps.DeleteFunc(p, func(path string, _ []byte) bool { return !report.Owns(path) })
	a := answer{files: p.each}
	if err := json.Unmarshal(p[report.ResultFile], &a.result); err != nil {
		return failure(name, fmt.Errorf("the worker's answer is no result: %w", err))
	}
	return a
}
