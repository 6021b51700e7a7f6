package store

import (
	"fmt"
	"testing"
)

func BenchmarkLookUps(b *testing.B) {
	f := newFixture(b, Union)
	source, ctx := f.addSource("one"), b.Context()
	records := make([]*Record, 2000)
	for n := range records {
		records[n] = sample(source, fmt.Sprintf("[DE-%d]%d", n%50, n), "Maps")
	}
	f.put(records...)
	for name, lookUp := range map[string]func(r *Record) error{
		"Record":       func(r *Record) error { _, err := f.Record(ctx, r.ID); return err },
		"SourceRecord": func(r *Record) error { _, err := f.SourceRecord(ctx, source, r.Identifier); return err },
		"Entry":        func(r *Record) error { _, err := f.Entry(ctx, r.ISCI); return err },
	} {
		b.Run(name, func(b *testing.B) {
			for n := 0; b.Loop(); n++ {
				f.check(lookUp(records[n%len(records)]))
			}
		})
	}
}
