package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hubd/internal/fixture"
)

func TestInitWritesAJobThatCheckAcceptsAndNeverASecond(t *testing.T) {
	for name, want := range map[string]string{"europe": "50 nodes", "warehouses": "15 possible sites"} {
		dir := t.TempDir()
		fixture.Check(t, os.CopyFS(dir, os.DirFS(example(name))))
		if _, message, code := command(t, program, "init", dir); code != exitBadInput || !strings.Contains(message, name+".toml exists") {
			t.Errorf("beside a job, init exits with %d: %s", code, message)
		}
		fixture.Check(t, os.Remove(filepath.Join(dir, name+".toml")))
		job := strings.TrimSpace(succeed(t, program, "init", dir))
		if out := succeed(t, program, "check", job); !strings.Contains(out, want) {
			t.Errorf("want %q in\n%s", want, out)
		}
	}
	if _, message, code := command(t, program, "init", t.TempDir()); code != exitBadInput || !strings.Contains(message, "holds no table") {
		t.Errorf("in an empty folder, init exits with %d: %s", code, message)
	}
}
