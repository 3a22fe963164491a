package spell

import "testing"

func TestHintsFindTheLikelySlip(t *testing.T) {
	known := []string{"max_count", "min_count", "cost", "Zürich", "Lyon", "Lynn"}
	for word, want := range map[string]string{
		"mni_count": ` (did you mean "min_count"?)`, "csot": ` (did you mean "cost"?)`, "zurich": ` (did you mean "Zürich"?)`,
		"Lyons": ` (did you mean "Lyon"?)`, "Lyno": ` (did you mean "Lyon"?)`, "costliest": ` (the nearest is "cost")`,
	} {
		if got := Hint(word, known); got != want {
			t.Errorf("%s gives%s, want%s", word, got, want)
		}
	}
}
