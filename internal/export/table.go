package export

import (
	"context"
	"errors"

	"github.com/sheaf-isci/sheaf/internal/intake"
	"github.com/sheaf-isci/sheaf/internal/table"
	"github.com/sheaf-isci/sheaf/store"
)

// writeTable reads the records twice: first to learn which columns they need.
func (e *exporter) writeTable(ctx context.Context, format table.Format) error {
	var layout intake.Layout
	if e.reader.Kind() == store.Union {
		layout.Extra = []string{"source", "oai identifier"}
	}
	err := e.eachRow(ctx, func(row intake.TableRow) error {
		layout.Add(row)
		return nil
	})
	if err != nil {
		return err
	}
	rows, err := intake.NewTableWriter(e.out, format, &layout)
	if err != nil {
		return err
	}
	err = e.eachRow(ctx, func(row intake.TableRow) error {
		e.summary.Written++
		return rows.Write(row)
	})
	return errors.Join(err, rows.Close())
}

func (e *exporter) eachRow(ctx context.Context, visit func(intake.TableRow) error) error {
	names, err := e.setNames(ctx)
	if err != nil {
		return err
	}
	return e.eachDescribed(ctx, []store.State{store.Published, store.Draft}, func(record *store.Record) error {
		row := intake.TableRow{ISCI: record.ISCI, Description: &record.Description}
		for _, spec := range thematicSets(record) {
			row.Sets = append(row.Sets, names.of(spec))
		}
		if record.SourceID != 0 {
			row.Extra = []string{record.Source, record.Identifier}
		}
		return visit(row)
	})
}
