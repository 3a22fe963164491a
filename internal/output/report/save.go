package report

import (
	"os"
	"path/filepath"

	"hubd/internal/durable"
	"hubd/internal/run"
)

// Save writes an outcome's files into a folder, and adds the job file unless one of its name is there.
func Save(dir string, o run.Outcome) error {
	files, err := Files(o)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if j := o.Job; j != nil {
		if _, err := os.Lstat(filepath.Join(dir, filepath.Base(j.File))); err != nil {
			files[filepath.Base(j.File)] = j.Text
		}
	}
	for name, data := range files {
		if err := durable.WriteFile(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	return nil
}
