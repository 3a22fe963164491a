// Package report turns an outcome into what people read: the files of a result's folder, and a summary for a terminal.
package report

import (
	"bytes"
	"io"
	"path"

	"hubd/internal/kind"
	"hubd/internal/output/sheet"
	"hubd/internal/run"
)

const lateTable = "late"

// tables lists the model's own tables, and those that any model may have.
func tables(o run.Outcome) []sheet.Table {
	r, j := &o.Result, o.Job
	list := j.Instance.Tables(r)
	if r.Service != nil && r.Service.Late != nil {
		list = append(list, kind.AmountTable(lateTable, j.Nouns.Client, j.Clients.List, r.Service.Late))
	}
	return list
}

// File is one file of a result.
type File struct {
	Path  string // from the result's folder, with forward slashes
	Write func(io.Writer) error
}

// Each visits the files of an outcome, and stops at the first error. A file's content is made only as it is written, and
// result.json comes last. An outcome without a plan has no other file of its own.
func Each(o run.Outcome, visit func(File) error) error {
	r := &o.Result
	if o.Scenarios != nil || o.Alternatives != nil {
		NameFiles(r)
	}
	for at, scenario := range o.Scenarios {
		if err := eachIn(path.Dir(r.Scenarios[at].Result), scenario, visit); err != nil {
			return err
		}
	}
	for at, alternative := range o.Alternatives {
		if err := eachIn(path.Dir(r.Alternatives[at].Plan), alternative, visit); err != nil {
			return err
		}
	}
	for _, file := range append(planFiles(o), File{ResultFile, r.WriteJSON}) {
		if err := visit(file); err != nil {
			return err
		}
	}
	return nil
}

func eachIn(folder string, outcome func() (run.Outcome, error), visit func(File) error) error {
	o, err := outcome()
	if err != nil {
		return err
	}
	return Each(o, func(file File) error { return visit(File{folder + "/" + file.Path, file.Write}) })
}

func planFiles(o run.Outcome) (files []File) {
	if o.Result.Cost == nil {
		return nil
	}
	whole := func(render func() ([]byte, error)) func(io.Writer) error {
		return func(w io.Writer) error {
			data, err := render()
			if err == nil {
				_, err = w.Write(data)
			}
			return err
		}
	}
	for _, t := range tables(o) {
		files = append(files, File{tableFile(t.Name), t.WriteCSV})
	}
	if o.Job.Sites.Globe != nil && o.Job.Clients.Globe != nil {
		files = append(files, File{geoFile, whole(func() ([]byte, error) { return geoJSON(&o.Result, o.Job) })})
	}
	return append(files, File{pageFile, whole(func() ([]byte, error) { return page(o) })})
}

// Files renders an outcome in memory, by path.
func Files(o run.Outcome) (map[string][]byte, error) {
	files := map[string][]byte{}
	return files, Each(o, func(file File) error {
		var content bytes.Buffer
		err := file.Write(&content)
		files[file.Path] = content.Bytes()
		return err
	})
}
