package job

import (
	"slices"

	"hubd/internal/input/strict"
	"hubd/internal/kind"
	"hubd/internal/kind/facility"
	"hubd/internal/kind/hub"
)

// Kinds lists the models. It is the only place above them that names one, and must not change once a job is parsed.
var Kinds = []kind.Kind{hub.Kind, facility.Kind}

// parseKind reads the key "model". Where that is missing or wrong it guesses, so that the other keys are judged too.
func parseKind(top *strict.Table) kind.Kind {
	var names []string
	for _, k := range Kinds {
		names = append(names, k.Name)
	}
	var name string
	top.Choice("model", &name, names...)
	top.Require("model")
	if at := slices.Index(names, name); at >= 0 {
		return Kinds[at]
	}
	fitting := slices.IndexFunc(Kinds, func(k kind.Kind) bool { return slices.ContainsFunc(k.Sections, top.Has) })
	return Kinds[max(fitting, 0)]
}
