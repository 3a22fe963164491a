package durable

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Copying is how a caller follows a copy.
type Copying struct {
	Skipped func(cause error) // an entry may not be read, or is no file, folder or link
	GoOn    func() error      // asked before each entry and each piece of a file; an error ends the copy
}

// piece is how much is copied and synced between two calls of GoOn.
const piece = 32 << 20

// CopyFolder copies a tree to a new folder, and syncs it. Symbolic links are copied as links.
func CopyFolder(from, to string, copying Copying) error {
	root, err := os.OpenRoot(from)
	if err != nil {
		return err
	}
	defer root.Close()
	return copier{copying, root, to}.folder(".")
}

type copier struct {
	Copying
	from *os.Root
	to   string
}

// open does not wait on a FIFO that has taken a file's place.
func (c copier) open(name string) (*os.File, error) {
	return c.from.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

func (c copier) folder(name string) error {
	source, err := c.open(name)
	if err != nil {
		return err
	}
	entries, err := source.ReadDir(-1)
	source.Close()
	if err == nil {
		err = os.Mkdir(filepath.Join(c.to, name), 0o777)
	}
	for _, entry := range entries {
		if err == nil {
			err = c.entry(filepath.Join(name, entry.Name()), entry.Type())
		}
	}
	if err != nil {
		return err
	}
	return Sync(filepath.Join(c.to, name))
}

func (c copier) entry(name string, kind fs.FileMode) error {
	err := c.GoOn()
	switch {
	case err != nil:
	case kind.IsDir():
		err = c.folder(name)
	case kind.IsRegular():
		err = c.file(name)
	case kind == fs.ModeSymlink:
		err = c.link(name)
	default:
		c.Skipped(fmt.Errorf("%s is not a regular file", name))
	}
	if errors.Is(err, fs.ErrPermission) {
		c.Skipped(err)
		return nil
	}
	return err
}

func (c copier) link(name string) error {
	target, err := c.from.Readlink(name)
	if err != nil {
		return err
	}
	return os.Symlink(target, filepath.Join(c.to, name))
}

func (c copier) file(name string) error {
	source, err := c.open(name)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	target, err := os.OpenFile(filepath.Join(c.to, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666|info.Mode().Perm())
	if err != nil {
		return err
	}
	for left := info.Size(); left > 0 && err == nil; left -= piece {
		_, err = io.CopyN(target, source, min(left, piece))
		err = cmp.Or(err, target.Sync(), c.GoOn())
	}
	return cmp.Or(err, target.Close())
}
