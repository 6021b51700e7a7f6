// Package export writes a database's records to a file, in constant memory.
package export

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sheaf-isci/sheaf/internal/table"
	"github.com/sheaf-isci/sheaf/store"
)

// A Format is a kind of file.
type Format string

// The formats.
const (
	JSONLines Format = "jsonl"
	CSV       Format = "csv"
	XLSX      Format = "xlsx"
	DCCAP     Format = "dccap"
	MARCXML   Format = "marcxml"
	Static    Format = "static"
)

// Formats lists them all.
func Formats() []Format { return []Format{JSONLines, CSV, XLSX, DCCAP, MARCXML, Static} }

// Options choose what is written.
type Options struct {
	Format Format

	// Sources names the sources whose records are wanted. With none, tables and
	// XML hold a union's preferred record of each collection. Static takes none.
	Sources []string

	// BaseURL is where a static repository will be harvested.
	BaseURL string
}

// A Summary counts the records of an export.
type Summary struct {
	Written    int
	Incomplete int // left out, since they cannot be valid DCCAP
}

// Write writes the records as they stand at one moment, whatever changes meanwhile.
func Write(ctx context.Context, w io.Writer, db *store.DB, options Options) (Summary, error) {
	e := exporter{out: bufio.NewWriterSize(w, 64<<10)}
	err := db.Snapshot(ctx, func(r *store.Reader) (err error) {
		e.reader = r
		if e.sourceIDs, err = sourceIDs(ctx, r, options.Sources); err != nil {
			return err
		}
		return e.write(ctx, options)
	})
	if err != nil {
		return e.summary, err
	}
	return e.summary, e.out.Flush()
}

type exporter struct {
	out       *bufio.Writer // keeps its first error until Flush
	reader    *store.Reader
	sourceIDs []int64
	summary   Summary
}

func (e *exporter) write(ctx context.Context, options Options) error {
	switch options.Format {
	case JSONLines:
		return e.writeJSONLines(ctx)
	case CSV:
		return e.writeTable(ctx, table.CSV)
	case XLSX:
		return e.writeTable(ctx, table.XLSX)
	case DCCAP:
		return e.writeDCCAP(ctx)
	case MARCXML:
		return e.writeMARCXML(ctx)
	case Static:
		return e.writeStatic(ctx, options.BaseURL)
	}
	return fmt.Errorf("there is no format %q", options.Format)
}

func sourceIDs(ctx context.Context, r *store.Reader, names []string) (ids []int64, err error) {
	for _, name := range names {
		source, err := r.SourceIdentity(ctx, name)
		if errors.Is(err, store.ErrNotFound) {
			return nil, fmt.Errorf("there is no source named %q: `harvester sources` lists them", name)
		} else if err != nil {
			return nil, err
		}
		ids = append(ids, source.ID)
	}
	return ids, nil
}

// eachDescribed visits the records in the given states that tables and XML hold.
func (e *exporter) eachDescribed(ctx context.Context, states []store.State, visit func(*store.Record) error) error {
	filter := store.Filter{
		SourceIDs: e.sourceIDs, States: states, WithoutPayloads: true,
		Preferred: e.reader.Kind() == store.Union && len(e.sourceIDs) == 0,
	}
	return e.each(ctx, filter, func(record *store.Record) error {
		if record.Description.IsEmpty() { // harvested in a format that we cannot map
			return nil
		}
		return visit(record)
	})
}

func (e *exporter) each(ctx context.Context, filter store.Filter, visit func(*store.Record) error) error {
	for record, err := range e.reader.Records(ctx, filter) {
		if err != nil {
			return err
		}
		if err := visit(record); err != nil {
			return err
		}
	}
	return nil
}

// emit writes one record's bytes.
func (e *exporter) emit(record []byte) error {
	e.summary.Written++
	_, err := e.out.Write(record)
	return err
}
