package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hubd/internal/fixture"
)

func install(t *testing.T, project string, variables ...string) {
	succeed(t, fixture.Tool(t, "make"), append([]string{"-C", project, "install"}, variables...)...)
}

// solvesAStudy drops an installed example, as a study, for the installed daemon.
func solvesAStudy(t *testing.T, prefix string) {
	m := newMachine(t, "")
	job := filepath.Join(m.dir, "inbox", "study")
	fixture.Check(t, os.CopyFS(job, os.DirFS(filepath.Join(prefix, "share", "hubd", "examples", "warehouses"))))
	text := string(fixture.Must(os.ReadFile(filepath.Join(job, "warehouses.toml")))) + "\n[vary]\nsearch.seed = [2, 3]\n"
	fixture.Write(t, job, map[string]string{"warehouses.toml": text})
	fixture.Write(t, m.dir, map[string]string{"hubd.toml": "settle_time = '10ms'\nmax_job_time = '300ms'"})
	cmd := exec.CommandContext(t.Context(), filepath.Join(prefix, "bin", "hubd"), "serve", "--drain", "--dir", ".", "--config", "hubd.toml")
	cmd.Dir, cmd.Stdout = m.dir, m.log
	fixture.Check(t, cmd.Run())
	if rows := m.result("study").Scenarios; len(rows) != 2 || rows[1].Cost == nil {
		t.Errorf("the scenarios are %+v\n%s", rows, m.log)
	}
}

func TestInstalledUnitsAreValidAndSandboxed(t *testing.T) {
	t.Parallel()
	analyze, prefix := fixture.Tool(t, "systemd-analyze"), t.TempDir()
	install(t, fixture.Project(), "BINARY="+program, "PREFIX="+prefix, "SYSCONFDIR="+filepath.Join(prefix, "etc"))
	units := filepath.Join(prefix, "lib", "systemd", "system")
	for _, unit := range []string{"hubd.service", "hubd-batch.service", "hubd-batch.timer"} {
		succeed(t, analyze, "verify", "--recursive-errors=no", filepath.Join(units, unit))
		if strings.HasSuffix(unit, ".service") {
			succeed(t, analyze, "security", "--offline=true", "--threshold=20", filepath.Join(units, unit))
		}
	}
	solvesAStudy(t, prefix)
}

// debianRoot is a scratch system for dpkg, with the real helpers for units and users.
type debianRoot struct {
	*testing.T
	dir string
}

func newDebianRoot(t *testing.T) debianRoot {
	if _, err := os.Stat("/run/systemd/system"); err == nil || os.Getuid() != 0 {
		t.Skip("the package's scripts need root, and must not reach a live systemd")
	}
	fixture.Tool(t, "systemd-sysusers")
	return debianRoot{t, fixture.Write(t, t.TempDir(), map[string]string{
		"var/lib/dpkg/status": "", "var/lib/dpkg/updates/.keep": "", "var/lib/dpkg/info/.keep": ""})}
}

func (r debianRoot) dpkg(args ...string) {
	r.Helper()
	succeed(r.T, "env", append([]string{"PATH=" + os.Getenv("PATH") + ":/usr/sbin:/sbin", fixture.Tool(r, "dpkg"), "--root=" + r.dir,
		"--log=" + filepath.Join(r.dir, "log"), "--force-script-chrootless", "--force-depends"}, args...)...)
}

func (r debianRoot) link() string {
	return filepath.Join(r.dir, "etc/systemd/system/multi-user.target.wants/hubd.service")
}

func (r debianRoot) expectEnabled(when string, want bool) {
	r.Helper()
	if _, err := os.Lstat(r.link()); (err == nil) != want {
		r.Errorf("%s the service is enabled: %v", when, !want)
	}
}

func TestPackageAndInstallFromACloneSolveAStudy(t *testing.T) {
	fixture.OnlyThorough(t)
	t.Parallel()
	clone, prefix := t.TempDir(), t.TempDir()
	succeed(t, "sh", "-c", `cd "$0" && git ls-files -z | tar --null -T - -c | tar -x -C "$1"`, fixture.Project(), clone)
	fixture.Write(t, clone, map[string]string{"bin/hubd": ""}) // a stale binary
	fixture.Check(t, os.Chtimes(filepath.Join(clone, "bin", "hubd"), time.Time{}, time.Unix(1, 0)))
	install(t, clone, "PREFIX="+prefix, "SYSCONFDIR="+filepath.Join(prefix, "etc"))
	solvesAStudy(t, prefix)

	root := newDebianRoot(t)
	succeed(t, "make", "-C", clone, "deb")
	deb := fixture.Must(filepath.Glob(filepath.Join(clone, "dist", "*.deb")))[0]
	root.dpkg("--install", deb)
	root.expectEnabled("after an installation", true)
	solvesAStudy(t, filepath.Join(root.dir, "usr"))

	// What another user has left in the inbox must not fail systemd-tmpfiles.
	taken := fixture.Write(t, filepath.Join(root.dir, "var/lib/hubd/inbox/.taken-job"), map[string]string{"job.toml": ""})
	fixture.Check(t, os.Chown(taken, 12345, 12345))
	succeed(t, "systemd-tmpfiles", "--root="+root.dir, "--create", "hubd.conf")

	root.dpkg("--remove", "hubd")
	root.dpkg("--install", deb)
	root.expectEnabled("after a removal and an installation", true)
	root.dpkg("--purge", "hubd")
	root.expectEnabled("after a purge", false)

	root.dpkg("--install", deb)
	fixture.Check(t, os.Remove(root.link()))
	root.dpkg("--install", deb)
	root.expectEnabled("after it was disabled, and an upgrade", false)
	fixture.Check(t, os.RemoveAll(filepath.Join(root.dir, "var/lib/systemd")))
	root.dpkg("--install", deb)
	root.expectEnabled("after it was disabled, and an upgrade from the first release", false)
}
