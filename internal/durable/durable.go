// Package durable writes files so that they appear whole or not at all, and survive a power cut.
package durable

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile writes a temporary file, syncs it, renames it and syncs the folder.
func WriteFile(path string, data []byte) error {
	temporary := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".tmp")
	err := write(temporary, data)
	if err == nil {
		err = Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
	}
	return err
}

// WriteFolder makes a new folder of files in the same way.
func WriteFolder(path string, files map[string][]byte) error {
	temporary := path + ".tmp"
	err := cmp.Or(os.RemoveAll(temporary), os.Mkdir(temporary, 0o777))
	for name, data := range files {
		if err == nil {
			err = write(filepath.Join(temporary, name), data)
		}
	}
	if err == nil {
		err = Sync(temporary)
	}
	if err == nil {
		err = Rename(temporary, path)
	}
	if err != nil {
		os.RemoveAll(temporary)
	}
	return err
}

// CopyFolder copies a tree to a new folder, and syncs it. Symbolic links are copied as links.
func CopyFolder(from, to string) error {
	root, err := os.OpenRoot(from)
	if err != nil {
		return err
	}
	defer root.Close()
	if err := os.CopyFS(to, root.FS()); err != nil {
		return err
	}
	return filepath.WalkDir(to, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		return Sync(path)
	})
}

func write(path string, data []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return cmp.Or(err, file.Sync(), file.Close())
}

// Rename renames, and syncs the folder of the new name.
func Rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	return Sync(filepath.Dir(to))
}

// Sync makes a file's content, or a folder's entries, durable.
func Sync(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return cmp.Or(file.Sync(), file.Close())
}
