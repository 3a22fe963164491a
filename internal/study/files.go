package study

import "hubd/internal/input"

// readOnce keeps what it has read, so that all runs see the same files, whatever happens on the disk.
type readOnce struct {
	files input.Files
	read  input.Bundle
	bytes int64
}

func (f *readOnce) Read(name string, limit int64) ([]byte, error) {
	if data, found := f.read[name]; found {
		return data, nil
	}
	data, err := f.files.Read(name, max(limit-f.bytes, 0))
	if err == nil {
		f.read[name], f.bytes = data, f.bytes+int64(len(data))
	}
	return data, err
}
