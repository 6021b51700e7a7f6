package export

import (
	"context"
	"encoding/xml"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/dccap/marc"
	"github.com/sheaf-isci/sheaf/store"
)

// Exported records name no page of ours, so that they import again as they were.

var published = []store.State{store.Published}

func (e *exporter) writeDCCAP(ctx context.Context) error {
	var line []byte
	return e.writeDocument(ctx, `<dccap:collections xmlns:dccap="`+dccap.Namespace+`">`, "</dccap:collections>", func(record *store.Record) error {
		if !record.Description.Complete() {
			e.summary.Incomplete++
			return nil
		}
		line = append(record.Description.AppendXML(line[:0], dccap.XMLOptions{}), '\n')
		return e.emit(line)
	})
}

func (e *exporter) writeMARCXML(ctx context.Context) error {
	var line []byte
	return e.writeDocument(ctx, `<collection xmlns="`+marc.Namespace+`">`, "</collection>", func(record *store.Record) error {
		line = append(marc.AppendXML(line[:0], &record.Description, marc.Options{Changed: record.Datestamp, Entered: record.Entered}), '\n')
		return e.emit(line)
	})
}

func (e *exporter) writeDocument(ctx context.Context, startTag, endTag string, write func(*store.Record) error) error {
	if _, err := e.out.WriteString(xml.Header + startTag + "\n"); err != nil {
		return err
	}
	if err := e.eachDescribed(ctx, published, write); err != nil {
		return err
	}
	_, err := e.out.WriteString(endTag + "\n")
	return err
}
