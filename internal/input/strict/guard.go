package strict

import (
	"fmt"
	"strings"
)

// The TOML library recurses on nesting and is quadratic in a key's parts, so both are bounded before it runs.
const (
	// MaxSize is the largest document, in bytes.
	MaxSize     = 1 << 20
	maxNesting  = 8
	maxKeyParts = 8
	maxKeyBytes = 1000
	maxKeys     = 5000
)

// scanner walks over a document's tokens just far enough to tell keys from values.
type scanner struct {
	text    string
	at      int
	line    int
	open    []byte // the brackets and braces that are open
	inKey   bool
	key     strings.Builder
	parts   int
	keys    int
	section string
	lines   map[string]int // of sections and of the keys directly in them, in lower case
}

// guard checks the bounds, and notes on which line each key stands.
func guard(text string) (lines map[string]int, line int, err error) {
	s := &scanner{text: text, line: 1, inKey: true, lines: map[string]int{}}
	for ; s.at < len(text) && err == nil; s.at++ {
		s.token()
		switch {
		case len(s.open) > maxNesting:
			err = fmt.Errorf("brackets are nested more than %d deep", maxNesting)
		case s.parts >= maxKeyParts:
			err = fmt.Errorf("a dotted key has more than %d parts", maxKeyParts)
		case s.key.Len() > maxKeyBytes:
			err = fmt.Errorf("a key is longer than %d bytes", maxKeyBytes)
		case s.keys > maxKeys:
			err = fmt.Errorf("there are more than %d keys", maxKeys)
		}
	}
	return s.lines, s.line, err
}

func (s *scanner) token() {
	switch c := s.text[s.at]; c {
	case '#':
		for s.at+1 < len(s.text) && s.text[s.at+1] != '\n' {
			s.at++
		}
	case '"', '\'':
		if content := s.quoted(c); s.inKey {
			s.key.WriteString(content)
		}
	case '\n':
		if s.line++; len(s.open) == 0 {
			s.expect(true)
		}
	case '[', '{':
		s.open = append(s.open, c)
		s.inKey = s.inKey || c == '{'
	case ']', '}':
		if s.inKey && c == ']' && s.key.Len() > 0 {
			s.section = ""
			s.section = s.note() + "."
		}
		s.open = s.open[:max(0, len(s.open)-1)]
		s.expect(false)
	case '=':
		if len(s.open) == 0 {
			s.note()
		} else {
			s.keys++
		}
		s.expect(false)
	case ',':
		s.expect(len(s.open) > 0 && s.open[len(s.open)-1] == '{')
	case ' ', '\t':
	default:
		if s.inKey {
			if s.key.WriteByte(c); c == '.' {
				s.parts++
			}
		}
	}
}

func (s *scanner) expect(key bool) {
	s.inKey, s.parts = key, 0
	s.key.Reset()
}

func (s *scanner) note() string {
	path := s.section + strings.ToLower(s.key.String())
	if _, repeated := s.lines[path]; repeated {
		s.lines[path] = 0 // in an array of tables: no one line is right
	} else {
		s.lines[path] = s.line
	}
	s.keys++
	return path
}

// quoted moves to the last byte of a string, and returns what it holds.
func (s *scanner) quoted(quote byte) string {
	mark := string(quote)
	if strings.HasPrefix(s.text[s.at:], strings.Repeat(mark, 3)) {
		mark = strings.Repeat(mark, 3)
	}
	start := s.at + len(mark)
	end := start
	for ; end < len(s.text) && !strings.HasPrefix(s.text[end:], mark); end++ {
		if s.text[end] == '\n' && len(mark) == 1 {
			s.at = end - 1
			return s.text[start:end]
		}
		if s.text[end] == '\\' && quote == '"' && end+1 < len(s.text) {
			end++
		}
	}
	// Up to two more quotes before a closing triple belong to the string.
	for extra := 0; extra < 2 && len(mark) == 3 && end+3 < len(s.text) && s.text[end+3] == quote; extra++ {
		end++
	}
	s.line += strings.Count(s.text[start:end], "\n")
	s.at = end + len(mark) - 1
	return s.text[start:end]
}
