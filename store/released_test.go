package store

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sheaf-isci/sheaf/dccap"
)

// exportedRecord is what a released database must go on giving of each record.
type exportedRecord struct {
	Source, Identifier, Datestamp, State, ISCI, XML string
	Sets                                            []string
	Metadata                                        map[string][]dccap.Value
	Findings                                        []Finding
}

func readExported(f *fixture, line []byte) (r exportedRecord) {
	f.check(json.Unmarshal(line, &r))
	if r.Source == "" {
		r.XML = "" // ours is written afresh, not stored
	}
	return r
}

func TestReleasedDatabasesOpenWhole(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/databases/*/*.db")
	if len(paths) == 0 {
		t.Fatal("no released databases")
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			f := openCopy(t, path)
			lines, err := os.ReadFile(strings.TrimSuffix(path, ".db") + ".jsonl")
			f.check(err)
			var got, want []exportedRecord
			for line := range bytes.Lines(lines) {
				want = append(want, readExported(f, line))
			}
			for record, err := range f.Records(t.Context(), Filter{}) {
				f.check(err)
				line, err := json.Marshal(record)
				f.check(err)
				got = append(got, readExported(f, line))
				if record.State == Published {
					f.same("entries found for "+record.Identifier, len(f.found(SearchQuery{Text: record.Description.First(dccap.Identifier)})), 1)
				}
			}
			f.same("records", got, want)
			verdict, err := column[string](f.row(t.Context(), `PRAGMA integrity_check`))
			f.check(err)
			f.same("integrity", verdict, "ok")
		})
	}
}

func openCopy(t *testing.T, path string) *fixture {
	f, kind := &fixture{t: t}, Union
	if filepath.Base(path) == "collections.db" {
		kind = Catalog
	}
	content, err := os.ReadFile(path)
	f.check(err)
	path = filepath.Join(t.TempDir(), "copy.db")
	f.check(os.WriteFile(path, content, 0o600))
	f.DB, err = Open(path, kind, Options{})
	f.check(err)
	t.Cleanup(func() { f.check(f.Close()) })
	return f
}
