package daemon

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"hubd/internal/fixture"
)

func TestStalledReaderOfTheLogStallsNoJobAndLosesNoLine(t *testing.T) {
	t.Parallel()
	s := newSite(t, "")
	s.drop("a.toml", quick)
	reader, writer := io.Pipe()
	options := s.options()
	options.Drain, options.Log = true, writer
	fixture.Check(t, Run(t.Context(), options))
	s.expect(done, "a")

	lines := bufio.NewScanner(reader)
	for _, event := range []string{"daemon.ready", "job.started", "job.improved", "job.finished", "daemon.stopped"} {
		if !lines.Scan() || !strings.Contains(lines.Text(), event) {
			t.Fatalf("the log has %s, want %s", lines.Text(), event)
		}
	}
}
