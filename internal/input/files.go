package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"hubd/solver/figure"
)

// Files gives a job the files that it names.
type Files interface {
	// Read returns a file's content, or fails before reading where that is more than limit bytes.
	// The error does not repeat the name.
	Read(name string, limit int64) ([]byte, error)
}

// ErrMissing is the error for a file that does not exist, or not yet.
var ErrMissing = errors.New("there is no such file")

// Folder reads from the disk, relative to a directory.
type Folder struct {
	Dir string
	// Confined allows only regular files inside Dir and Roots, after symbolic links are resolved.
	Confined bool
	Roots    []string
}

// Path is where a name leads, before symbolic links. A path written on Windows is understood.
func (f Folder) Path(name string) string {
	join := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return f.Dir + string(filepath.Separator) + name // not filepath.Join, which would drop "link/.."
	}
	if _, err := os.Lstat(join(name)); err != nil {
		name = strings.ReplaceAll(name, `\`, "/")
	}
	return join(name)
}

// Read implements Files.
func (f Folder) Read(name string, limit int64) ([]byte, error) {
	file, err := f.open(f.Path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, ErrMissing
	} else if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fault.Err
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir(), f.Confined && !info.Mode().IsRegular():
		return nil, errNotRegular
	case info.Size() > limit:
		return nil, tooLarge(info.Size(), limit)
	case info.Size() > 0:
		data := make([]byte, info.Size())
		_, err = io.ReadFull(file, data)
		return data, err
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge(limit+1, limit)
	}
	return data, err
}

// ErrOutside is the error for a path that a confined Folder does not allow.
var ErrOutside = errors.New("the path leads outside the job's folder and the daemon's data_roots")

var errNotRegular = errors.New("this is not a regular file")

func tooLarge(size, limit int64) error {
	return fmt.Errorf("the file has %s, and the limit is %s", figure.Megabytes(size), figure.Megabytes(limit))
}

func (f Folder) open(path string) (*os.File, error) {
	if !f.Confined {
		return os.Open(path)
	}
	// A path that does not resolve is judged by its spelling, so that the error tells nothing of what lies outside.
	real, unresolved := filepath.EvalSymlinks(path)
	if unresolved != nil {
		real = path
	}
	real, err := filepath.Abs(real)
	if err != nil {
		return nil, err
	}
	for _, root := range append([]string{f.Dir}, f.Roots...) {
		if resolved, err := filepath.EvalSymlinks(root); err == nil && unresolved == nil {
			root = resolved
		}
		root, _ = filepath.Abs(root)
		if inside, err := filepath.Rel(root, real); err == nil && filepath.IsLocal(inside) {
			if unresolved != nil {
				return nil, unresolved
			}
			return openIn(root, inside)
		}
	}
	return nil, ErrOutside
}

// openIn cannot be led out of the root by a link that appears meanwhile, and does not wait on a FIFO.
func openIn(dir, name string) (*os.File, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	if info, err := root.Stat(name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	return root.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

// Bundle is a job's files in memory, by the names that the job gives them. It reads nothing else.
type Bundle map[string][]byte

// Read implements Files.
func (b Bundle) Read(name string, limit int64) ([]byte, error) {
	data, found := b[name]
	if !found {
		return nil, ErrMissing
	}
	if int64(len(data)) > limit {
		return nil, tooLarge(int64(len(data)), limit)
	}
	return data, nil
}
