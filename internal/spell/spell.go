// Package spell compares and quotes the words that users type.
package spell

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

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
	key := []rune(Key(clip(word)))
	for _, candidate := range known {
		if d := distance(key, []rune(Key(clip(candidate)))); nearest == "" || d < edits {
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

// distance counts insertions, deletions, changes, and swaps of neighbours.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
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
