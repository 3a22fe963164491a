package daemon

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"hubd/internal/input"
	"hubd/internal/job"
)

// open reads the job file, and says where its data may come from.
func (c *claim) open(settings *config) (*job.Spec, input.Files, error) {
	file, err := job.OnlyFileIn(c.path(jobFolder))
	if err != nil {
		return nil, nil, err
	}
	files := c.files(file, settings.dataRoots)
	spec, err := job.Read(files, file)
	return spec, files, err
}

func (c *claim) files(jobFile string, dataRoots []string) input.Files {
	t, allowed := c.read(), input.Folder{Dir: c.path(jobFolder), Confined: true, Roots: dataRoots}
	inboxPath, err := filepath.EvalSymlinks(c.dir.path(inbox))
	if err != nil {
		inboxPath = c.dir.path(inbox)
	}
	switch {
	case t.Loose:
		allowed.Roots = append([]string{inboxPath}, dataRoots...)
		return movedJob{allowed: allowed, start: inboxPath, was: filepath.Join(inboxPath, jobFile), is: c.path(jobFolder, jobFile)}
	case t.Entry == "":
		return allowed
	}
	was := filepath.Join(inboxPath, t.Entry)
	return movedJob{allowed: allowed, start: was, was: was, is: c.path(jobFolder), original: c.hidden()}
}

// movedJob gives a claimed job's paths the meaning that they had in the inbox.
type movedJob struct {
	allowed  input.Folder
	start    string // where relative paths start
	was, is  string // the job's file or folder, in the inbox and now
	original string // what is left in the inbox if the folder was copied
}

// Read implements input.Files.
func (m movedJob) Read(name string, limit int64) ([]byte, error) {
	path := m.resolve(name)
	if !exists(path) {
		path = m.resolve(strings.ReplaceAll(name, `\`, "/"))
	}
	data, err := m.allowed.Read(path, limit)
	if inside, isOwn := strings.CutPrefix(path, m.is+"/"); errors.Is(err, input.ErrMissing) && isOwn && m.original != "" {
		if _, err := (input.Folder{Dir: m.original, Confined: true}).Read(inside, 0); errors.Is(err, fs.ErrPermission) {
			return nil, err // and so it was not copied
		}
	}
	return data, err
}

// maxLinks ends a loop of symbolic links, as the kernel does.
const maxLinks = 40

// resolve follows a path and its symbolic links as if the job had not moved, and returns where that file is now.
func (m movedJob) resolve(path string) string {
	at := m.start
	if filepath.IsAbs(path) {
		at = "/"
	}
	for links := 0; path != ""; {
		var step string
		step, path, _ = strings.Cut(path, "/")
		next := filepath.Join(at, step)
		target, err := os.Readlink(m.now(next))
		if err != nil || links == maxLinks {
			at = next
			continue
		}
		if filepath.IsAbs(target) {
			at = "/"
		}
		path, links = target+"/"+path, links+1
	}
	return m.now(at)
}

func (m movedJob) now(path string) string {
	if inside, err := filepath.Rel(m.was, path); err == nil && filepath.IsLocal(inside) {
		return filepath.Join(m.is, inside)
	}
	return path
}
