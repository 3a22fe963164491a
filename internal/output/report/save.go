package report

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"hubd/internal/durable"
	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/sheet"
	"hubd/internal/run"
)

// Save writes an outcome's files into a folder, in place of an earlier result's, and adds the job file unless one of its
// name is there. It never touches the job's own data, and returns a warning for each file that it therefore left out.
func Save(dir string, o run.Outcome) (warnings []string, err error) {
	stale, inputs := earlierFiles(dir), inputsOf(o.Job)
	isInput := func(path string, files []os.FileInfo) bool {
		info, err := os.Stat(filepath.Join(dir, path))
		return err == nil && slices.ContainsFunc(files, func(input os.FileInfo) bool { return os.SameFile(info, input) })
	}
	err = Each(o, func(file File) error {
		target := filepath.Join(dir, file.Path)
		delete(stale, file.Path)
		if isInput(file.Path, inputs.data) || isUsersWorkbook(target) {
			warnings = append(warnings, target+" is not hubd's own, so it is left as it is, and the result lacks that file")
			return nil
		}
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		return durable.Stream(target, file.Write)
	})
	if err != nil {
		return warnings, err
	}
	for path := range stale {
		if !isInput(path, inputs.all) && !isUsersWorkbook(filepath.Join(dir, path)) {
			err = errors.Join(err, removeWithEmptyFolders(dir, path))
		}
	}
	return warnings, errors.Join(err, addJobFile(dir, o.Job))
}

// isUsersWorkbook guards a file whose name a planner is likely to have chosen too.
func isUsersWorkbook(path string) bool {
	_, err := os.Lstat(path)
	return err == nil && filepath.Base(path) == workbookFile && !sheet.WroteWorkbook(path)
}

// earlierFiles lists hubd's files in a folder, if it holds a result.
func earlierFiles(dir string) map[string]bool {
	files, folder := map[string]bool{}, os.DirFS(dir)
	if !holdsResult(dir) {
		return files
	}
	scenarios, alternatives := scenariosFolder+"/*/", alternativesFolder+"/*/"
	for _, pattern := range []string{"*", scenarios + "*", alternatives + "*", scenarios + alternatives + "*"} {
		paths, _ := fs.Glob(folder, pattern) // the pattern is well formed
		for _, path := range paths {
			if info, err := fs.Lstat(folder, path); err == nil && info.Mode().IsRegular() && Owns(path) {
				files[path] = true
			}
		}
	}
	return files
}

// resultStart is how every result.json begins.
var resultStart = regexp.MustCompile(`^\{\s*"format": \d+,\s*"job": `)

func holdsResult(dir string) bool {
	file, err := os.Open(filepath.Join(dir, ResultFile))
	if err != nil {
		return false
	}
	defer file.Close()
	return resultStart.MatchReader(bufio.NewReader(file))
}

// inputs are the files that a job reads. A start may be replaced by the plan that improves on it, and data may not.
type inputs struct{ all, data []os.FileInfo }

func inputsOf(j *job.Job) (in inputs) {
	if j == nil {
		return in
	}
	for _, name := range j.DataFiles() {
		info, err := os.Stat(input.Folder{Dir: filepath.Dir(j.File)}.Path(name))
		if err != nil {
			continue
		}
		if in.all = append(in.all, info); name != j.Search.StartFile() {
			in.data = append(in.data, info)
		}
	}
	return in
}

func removeWithEmptyFolders(dir, file string) error {
	err := os.Remove(filepath.Join(dir, file))
	for folder := path.Dir(file); folder != "." && os.Remove(filepath.Join(dir, folder)) == nil; {
		folder = path.Dir(folder)
	}
	return err
}

func addJobFile(dir string, j *job.Job) error {
	if j == nil {
		return nil
	}
	target := filepath.Join(dir, filepath.Base(j.File))
	if _, err := os.Lstat(target); err == nil {
		return nil
	}
	return durable.WriteFile(target, j.Text)
}
