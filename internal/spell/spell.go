// Package spell compares and quotes the words that users type.
package spell

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Key reduces a word to its letters and digits, in lower case and without accents.
func Key(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(word))
}

// Nearest returns the known word that takes the fewest edits to reach, and their number; "" where none is known.
func Nearest(word string, known []string) (nearest string, edits int) {
	key := Key(clip(word))
	for _, candidate := range known {
		if d := distance(key, Key(clip(candidate))); nearest == "" || d < edits {
			nearest, edits = candidate, d
		}
	}
	return nearest, edits
}

// Hint returns ` (did you mean "Lyon"?)` for a likely slip, else names the nearest known word, or returns "".
func Hint(word string, known []string) string {
	switch nearest, edits := Nearest(word, known); {
	case nearest == "":
		return ""
	case edits <= max(2, utf8.RuneCountInString(word)/4):
		return fmt.Sprintf(" (did you mean %s?)", Quote(nearest))
	default:
		return fmt.Sprintf(" (the nearest is %s)", Quote(nearest))
	}
}

// distance counts insertions, deletions and changes. Two letters that change places count once.
func distance(a, b string) int {
	edits := levenshtein.ComputeDistance(a, b)
	if edits == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b)))) {
		return 1
	}
	return edits
}

// Quote puts a user's text into a message: quoted, escaped, and cut short where it is long.
func Quote(text string) string { return strconv.Quote(clip(text)) }

// QuoteAll quotes the first dozen words.
func QuoteAll(words []string) string {
	var quoted []string
	for _, word := range words[:min(len(words), 12)] {
		quoted = append(quoted, Quote(word))
	}
	if len(words) > len(quoted) {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

func clip(text string) string {
	count := 0
	for at := range text {
		if count++; count > 60 {
			return text[:at] + "…"
		}
	}
	return text
}

// Printable replaces the characters that could steer a terminal or fake a line.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
