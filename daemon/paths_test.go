package daemon

import (
	"os"
	"strings"
	"testing"

	"hubd/internal/fixture"
	"hubd/internal/generate"
)

func TestPathsMeanWhatTheyMeantInTheInbox(t *testing.T) {
	s := newSite(t, "data_roots = ['data']\ndata_wait = '50ms'")
	files := generate.Hub(8, 1)
	s.write("data/flows.csv", string(files["flows.csv"]))
	s.write("data/job.toml", jobText(quick))
	s.write("secret/flows.csv", string(files["flows.csv"]))
	for name, flows := range map[string]string{
		"relative": "../../data/flows.csv", "windows": `..\..\data\flows.csv`, "link": "link/flows.csv", "back": "../back/flows.csv",
		"absolute": s.path(inbox, "absolute", "flows.csv"),
		"inbox":    "../flows.csv", "secret": "link/../secret/flows.csv", "loop": "loop",
	} {
		fixture.Write(t, s.path(inbox, name), files)
		s.write("inbox/"+name+"/job.toml", strings.Replace(jobText(quick), `"flows.csv"`, "'"+flows+"'", 1))
		fixture.Check(t, os.Symlink("../../data", s.path(inbox, name, "link")))
		fixture.Check(t, os.Symlink("loop", s.path(inbox, name, "loop")))
	}
	fixture.Check(t, os.Symlink("../data/job.toml", s.path(inbox, "loose.toml")))
	s.drain()
	s.expect(done, "absolute", "back", "link", "loose", "relative", "windows")
	for name, cause := range map[string]string{"inbox": "leads outside", "secret": "leads outside", "loop": "too many links"} {
		if message := s.result("failed/" + name).Message; !strings.Contains(message, cause) {
			t.Errorf("%s fails with %q, want %q", name, message, cause)
		}
	}
}
