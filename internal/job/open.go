package job

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/spell"
)

var temporarySuffixes = []string{"~", ".tmp", ".temp", ".part", ".partial", ".crdownload", ".download", ".filepart", ".swp", ".bak"}

// IsTemporary reports whether a name is that of a dotfile, or of an editor's or a download's own file.
func IsTemporary(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasPrefix(name, "#") && strings.HasSuffix(name, "#") ||
		slices.ContainsFunc(temporarySuffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// NameOf returns the name of the job in a file, and whether the file's name is that of a job file at all.
func NameOf(file string) (string, bool) {
	extension := filepath.Ext(file)
	return strings.TrimSuffix(file, extension), strings.EqualFold(extension, ".toml") && !IsTemporary(file)
}

// FilesIn lists the job files directly in a folder.
func FilesIn(dir string) (files []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if _, isJob := NameOf(entry.Name()); isJob && !entry.IsDir() {
			files = append(files, entry.Name())
		}
	}
	return files, err
}

// OnlyFileIn returns a folder's job file, of which it must have exactly one.
func OnlyFileIn(dir string) (string, error) {
	switch files, err := FilesIn(dir); {
	case err != nil:
		return "", err
	case len(files) == 0:
		return "", fmt.Errorf("the folder holds no .toml file")
	case len(files) > 1:
		return "", fmt.Errorf("the folder holds %d .toml files, such as %s and %s, and a job has one", len(files), spell.Quote(files[0]), spell.Quote(files[1]))
	default:
		return files[0], nil
	}
}

// Read reads and parses a job file.
func Read(files input.Files, file string, settings ...strict.Setting) (*Spec, error) {
	text, err := files.Read(file, strict.MaxSize)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return Parse(file, text, settings...)
}

// NameAt returns the name of the job at a path: that of its folder, or of its file.
func NameAt(path string) string {
	if isFolder(path) {
		whole, _ := filepath.Abs(path)
		return filepath.Base(whole)
	}
	name, _ := NameOf(filepath.Base(path))
	return name
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Open reads the job at a path: a file, or a folder with one. It returns the job's name even with an error.
func Open(path string, settings ...strict.Setting) (name string, spec *Spec, err error) {
	if name = NameAt(path); isFolder(path) {
		file, err := OnlyFileIn(path)
		if err != nil {
			return name, nil, fmt.Errorf("%s: %w", path, err)
		}
		path = filepath.Join(path, file)
	}
	spec, err = Read(input.Folder{Dir: "."}, path, settings...)
	return name, spec, err
}
