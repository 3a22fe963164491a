package report

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"hubd/internal/job"
	"hubd/internal/kind"
	"hubd/internal/run"
)

// The files of a result's folder, besides the plan's tables.
const (
	ResultFile   = "result.json"
	pageFile     = "report.html"
	workbookFile = "plan.xlsx"
	geoFile      = "plan.geojson"
)

// tableFile has a prefix, so that it meets no table of the job's own.
func tableFile(table string) string { return "plan-" + table + ".csv" }

// The folders that hold a folder for each of a result's scenarios and runner-up plans.
const (
	scenariosFolder    = "scenarios"
	alternativesFolder = "alternatives"
)

// longestSlug bounds the part of a scenario's name that its folder has.
const longestSlug = 48

var (
	notInSlug = regexp.MustCompile(`[^a-z0-9]+`)
	inFolders = regexp.MustCompile(`^(` + scenariosFolder + `/[0-9]+[-a-z0-9]*/)?(` + alternativesFolder + `/[0-9]+/)?`)
)

// scenarioFolder has the scenario's number, which makes it unique, and what its name has of ASCII letters and digits.
func scenarioFolder(at, count int, name string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(name))
	slug := notInSlug.ReplaceAllString("-"+plain, "-")
	return fmt.Sprintf("%s/%0*d%s", scenariosFolder, len(strconv.Itoa(count)), at+1, strings.TrimRight(slug[:min(len(slug), longestSlug)], "-"))
}

func alternativeFolder(at int) string { return fmt.Sprintf("%s/%d", alternativesFolder, at+1) }

// nameFiles puts the paths of the scenarios' and the runner-up plans' own results into a result.
func nameFiles(o run.Outcome) {
	rows := o.Result.Scenarios
	for at, scenario := range o.Scenarios {
		if scenario != nil {
			rows[at].Result = scenarioFolder(at, len(rows), rows[at].Name) + "/" + ResultFile
		}
	}
	for at := range o.Alternatives {
		o.Result.Alternatives[at].Plan = alternativeFolder(at) + "/" + ResultFile
	}
}

// Owns reports whether a result may have a file with that path, which has forward slashes.
func Owns(path string) bool {
	name := inFolders.ReplaceAllString(path, "")
	return slices.Contains([]string{ResultFile, pageFile, workbookFile, geoFile, tableFile(lateTable)}, name) || slices.ContainsFunc(job.Kinds, func(k kind.Kind) bool {
		return slices.ContainsFunc(k.Tables, func(table string) bool { return tableFile(table) == name })
	})
}
