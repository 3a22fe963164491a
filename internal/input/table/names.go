package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"hubd/internal/spell"
)

// Names is the places of a network, in order. The zero value is empty, and takes its names from the first table of
// pairs that it meets.
type Names struct {
	List     []string
	Origin   string // the table that they come from, for errors
	Numbered bool   // they are only "1", "2" and so on
	Unsorted bool   // their order is just that of a list of pairs

	Advice map[string]string // what to add to the error for some unknown names

	exact, loose map[string]int // loose holds -1 where two names share a key
}

// Numbers returns the names "1" to "n".
func Numbers(n int, origin string) *Names {
	names := &Names{Origin: origin, Numbered: true}
	for i := range n {
		names.Add(strconv.Itoa(i + 1))
	}
	return names
}

// looseKey forgives case, spacing, curly apostrophes, and a whole number written with a point.
func looseKey(name string) string {
	if whole, zeros, found := strings.Cut(name, "."); found && strings.Trim(zeros, "0") == "" && looksNumeric(whole) {
		return whole
	}
	return strings.Map(func(r rune) rune {
		if r == '’' {
			return '\''
		}
		return unicode.ToLower(unicode.ToUpper(r))
	}, strings.Join(strings.Fields(name), " "))
}

// Add appends a name, and reports whether it is new.
func (n *Names) Add(name string) bool {
	if _, taken := n.exact[name]; taken {
		return false
	}
	if n.exact == nil {
		n.exact, n.loose = map[string]int{}, map[string]int{}
	}
	name = strings.Clone(name)
	key := looseKey(name)
	if _, shared := n.loose[key]; shared {
		n.loose[key] = -1
	} else {
		n.loose[key] = len(n.List)
	}
	n.exact[name] = len(n.List)
	n.List = append(n.List, name)
	return true
}

// Alias lets other tables call the places by these ids too, unless one is repeated or another place's name.
func (n *Names) Alias(ids []string) {
	aliases := map[string]int{}
	for i, id := range ids {
		if id == "" {
			continue
		}
		key := looseKey(id)
		_, repeated := aliases[key]
		if other, taken := n.loose[key]; repeated || taken && other != i {
			return
		}
		aliases[key] = i
	}
	for key, i := range aliases {
		n.loose[key] = i
	}
}

// Find returns a name's position, or -1.
func (n *Names) Find(name string) int {
	if i, found := n.exact[name]; found {
		return i
	}
	if i, found := n.loose[looseKey(clean(name))]; found {
		return i
	}
	return -1
}

// Unknown says that a name is not among these, with the nearest that is.
func (n *Names) Unknown(noun, name string) error {
	if name == "" {
		return fmt.Errorf("the %s is missing", noun)
	}
	if isError(name) {
		return failure(name)
	}
	return fmt.Errorf("%s %s is not in %s%s", noun, spell.Quote(name), n.Origin, cmp.Or(n.Advice[name], spell.Hint(name, n.List)))
}

// AreNumbers reports whether every name is a whole number.
func (n *Names) AreNumbers() bool {
	return !slices.ContainsFunc(n.List, func(name string) bool { return !isWhole(name) })
}

// sortIfNumbers puts names that are all whole numbers in ascending order, and reports whether they are.
func (n *Names) sortIfNumbers() bool {
	list := n.List
	if !n.AreNumbers() {
		return false
	}
	slices.SortFunc(list, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	*n = Names{Origin: n.Origin}
	for _, name := range list {
		n.Add(name)
	}
	return true
}

// Escape keeps a spreadsheet from running a name as a formula, by a leading apostrophe.
func Escape(name string) string {
	if name != "" && strings.ContainsRune("=+-@\t\r'", rune(name[0])) {
		return "'" + name
	}
	return name
}

// FindEscaped is Find for a name that may have been through Escape.
func (n *Names) FindEscaped(name string) int {
	if bare, found := strings.CutPrefix(name, "'"); found && Escape(bare) == name && n.Find(bare) >= 0 {
		return n.Find(bare)
	}
	return n.Find(name)
}
