package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"hubd/internal/fixture"
)

// exampleOutput is a command of the manual, with the lines that it is shown to print.
var exampleOutput = regexp.MustCompile(`(?m)^    \$ (hubd .*)\n((?:    [^$\n].*\n)*)`)

// Each page's commands run in order, in a copy of the example, which has the page's jobs in place of its own. A shown line
// must be printed, up to any "...".
func TestCommandsInTheDocsWork(t *testing.T) {
	found := 0
	for _, page := range append(fixture.Must(filepath.Glob(fixture.Project("docs", "*.md"))), fixture.Project("README.md")) {
		text, dir := string(fixture.Must(os.ReadFile(page))), t.TempDir()
		fixture.Check(t, os.CopyFS(dir, os.DirFS(example("europe"))))
		fixture.Check(t, os.CopyFS(filepath.Join(dir, "configs"), os.DirFS(fixture.Project("configs"))))
		for _, job := range regexp.MustCompile("(?s)```toml\n# (\\S+\\.toml)\n(.*?)```").FindAllStringSubmatch(text, -1) {
			fixture.Write(t, dir, map[string]string{job[1]: job[2]})
		}
		for _, match := range exampleOutput.FindAllStringSubmatch(text, -1) {
			if strings.Contains(match[1], " /") { // it is about an installed daemon
				continue
			}
			found++
			out := runShort(t, dir, match[1])
			for line := range strings.Lines(match[2]) {
				if want, _, _ := strings.Cut(strings.TrimSpace(line), "..."); !strings.Contains(out, want) {
					t.Errorf("%s: %s does not print %q:\n%s", page, match[1], want, out)
				}
			}
		}
	}
	if found < 3 {
		t.Errorf("only %d commands are in the docs", found)
	}
}

// runShort runs a command line, with a search cut short. Exit code 3, for a plan that breaks a rule, is no fault.
func runShort(t *testing.T, dir, line string) string {
	line = strings.Replace(line, "hubd solve ", "hubd solve --generations 2 ", 1)
	shell := exec.CommandContext(t.Context(), "sh", "-c", line)
	shell.Dir, shell.Env = dir, append(os.Environ(), "PATH="+filepath.Dir(program)+":"+os.Getenv("PATH"))
	out, err := shell.CombinedOutput()
	if err != nil && shell.ProcessState.ExitCode() != exitInfeasible {
		t.Errorf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}
