package durable

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
)

// Stream is WriteFile for content that is made as it is written.
func Stream(path string, fill func(io.Writer) error) error {
	temporary := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".tmp")
	file, err := os.Create(temporary)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	if err = cmp.Or(fill(buffered), buffered.Flush(), file.Sync(), file.Close()); err == nil {
		err = Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
	}
	return err
}
