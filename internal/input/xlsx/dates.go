package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// format is how a style shows a number.
type format uint8

const (
	asNumber format = iota
	asDate
	asTime
)

func (b *Book) readFormats(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	type entry struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []entry `xml:"numFmts>numFmt"`
		Styles  []entry `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &styles)
	custom := map[int]format{}
	for _, f := range styles.Formats {
		custom[f.ID] = formatOfCode(f.Code)
	}
	for _, style := range styles.Styles {
		f, found := custom[style.ID]
		if !found {
			f = builtInFormat(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return err
}

// builtInFormat knows the numbers of ECMA-376, with those for East Asia and Thailand.
func builtInFormat(id int) format {
	switch {
	case id >= 18 && id <= 21, id >= 45 && id <= 47:
		return asTime
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return asDate
	}
	return asNumber
}

var (
	elapsed = regexp.MustCompile(`\[(h+|m+|s+)\]|s\.0+`) // [h] counts past 24, and ss.00 has parts of a second
	literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard`)
)

func formatOfCode(code string) format {
	code = literal.ReplaceAllString(elapsed.ReplaceAllString(strings.ToLower(code), "h"), "")
	switch {
	case strings.ContainsAny(code, "0#?"):
		return asNumber
	case strings.ContainsAny(code, "yd"), strings.Contains(code, "mmm"):
		return asDate
	case strings.ContainsAny(code, "hs"):
		return asTime
	}
	return asNumber
}

// showDays writes a count of days as 2026-05-01 or as 36:30. It fails for a count that no spreadsheet shows so.
func (b *Book) showDays(days float64, f format) (string, bool) {
	const lastDay = 2958465 // of the year 9999
	if !(days >= 0 && days <= lastDay) {
		return "", false
	}
	if f == asTime {
		minutes := int(math.Round(days * 24 * 60))
		return fmt.Sprintf("%d:%02d", minutes/60, minutes%60), true
	}
	date, err := excelize.ExcelDateToTime(days, b.from1904)
	return date.Format(time.DateOnly), err == nil
}
