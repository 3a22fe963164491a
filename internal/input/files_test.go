package input

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"hubd/internal/fixture"
)

func TestConfinedFolderReadsOnlyRegularFilesInside(t *testing.T) {
	top := fixture.Write(t, t.TempDir(), map[string]string{"job/sub/a": "own", "root/b": "shared", "secret": "x", "job2/c": "x"})
	folder := Folder{Dir: filepath.Join(top, "job"), Confined: true, Roots: []string{filepath.Join(top, "root")}}
	fixture.Check(t, errors.Join(os.Symlink("../secret", folder.Path("out")), os.Symlink("../root", folder.Path("in")), syscall.Mkfifo(folder.Path("pipe"), 0o666)))
	for name, want := range map[string]error{
		"sub/a": nil, `sub\a`: nil, "in/b": nil, filepath.Join(top, "root", "b"): nil, "absent": ErrMissing, "pipe": errNotRegular, "sub": errNotRegular,
		"out": ErrOutside, "../secret": ErrOutside, "../absent": ErrOutside, "../job2/c": ErrOutside, "in/../secret": ErrOutside,
	} {
		if _, err := folder.Read(name, 100); !errors.Is(err, want) {
			t.Errorf("%s gives %v, want %v", name, err, want)
		}
	}
	if _, err := folder.Read("sub/a", 2); err == nil {
		t.Error("a file above the limit was read")
	}
}
