package export

import (
	"cmp"
	"context"

	"github.com/sheaf-isci/sheaf/store"
)

// setNames holds the names that a cataloguer gave to sets, by spec.
type setNames map[string]string

func (e *exporter) setNames(ctx context.Context) (setNames, error) {
	sets, err := e.reader.NamedSets(ctx)
	names := setNames{}
	for _, set := range sets {
		names[set.Spec] = set.Name
	}
	return names, err
}

// thematicSets returns the specs of a record's thematic sets. A harvested
// record's sets are its source's affair, and we have no names for them.
func thematicSets(record *store.Record) []string {
	if record.SourceID != 0 {
		return nil
	}
	return store.ThematicSets(record.Sets)
}

func (names setNames) of(spec string) string { return cmp.Or(names[spec], spec) }
