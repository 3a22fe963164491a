package daemon

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
	"unicode/utf8"

	"hubd/internal/spell"
)

// The folders of a job directory.
const (
	inbox   = "inbox"
	running = "running"
	done    = "done"
	failed  = "failed"
)

// folders is a job directory.
type folders string

func (f folders) path(parts ...string) string {
	return filepath.Join(append([]string{string(f)}, parts...)...)
}

// create makes what is missing. Only the daemon may write in running/.
func (f folders) create() error {
	return errors.Join(os.MkdirAll(f.path(inbox), 0o777), os.MkdirAll(f.path(done), 0o777), os.MkdirAll(f.path(failed), 0o777),
		os.MkdirAll(f.path(running), 0o755))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// tidyName makes a dropped name fit for a log line and for a suffix.
func tidyName(name string) string {
	name = strings.ReplaceAll(spell.Printable(strings.ToValidUTF8(name, "_")), string(utf8.RuneError), "_")
	return strings.ToValidUTF8(name[:min(len(name), 200)], "")
}

// freeName returns the first of NAME, NAME.2 and so on that none of the folders has.
func (f folders) freeName(name string, in ...string) string {
	for count, free := 2, name; ; count++ {
		taken := false
		for _, folder := range in {
			taken = taken || exists(f.path(folder, free))
		}
		if !taken {
			return free
		}
		free = fmt.Sprintf("%s.%d", name, count)
	}
}

const lockFile = ".lock"

// lock takes the directory for this process, until the file is closed or the process ends.
func (f folders) lock() (*os.File, error) {
	file, err := os.OpenFile(f.path(lockFile), os.O_RDONLY|os.O_CREATE, 0o644)
	if err != nil {
		return nil, err
	}
	// A look by isServed holds the lock for a moment.
	for range 20 {
		err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if err == nil {
			return file, nil
		}
		time.Sleep(10 * time.Millisecond)
	}
	file.Close()
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, fmt.Errorf("another daemon is already serving %s", f)
	}
	return nil, fmt.Errorf("locking %s: %w", f, err)
}

func (f folders) isServed() bool {
	file, err := os.Open(f.path(lockFile))
	if err != nil {
		return false
	}
	defer file.Close()
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_SH|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
