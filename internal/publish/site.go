package publish

import (
	"net/url"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/dccap/marc"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// The metadata prefixes on offer.
const (
	DCCAP    = "dccap"
	SimpleDC = "oai_dc"
	MARCXML  = "marcxml"
)

// A Site holds what served records say about where they are served.
type Site struct {
	Root     string         // without a final slash
	Settings store.Settings // with placeholders for those not given

	Public    bool // Root was given, and is not merely the listen address
	Described bool // Settings hold no placeholder

	// A library's page identifies its collection. A centre's page only describes it.
	linkPages bool
}

// BaseURL is the address of the OAI-PMH endpoint.
func (s Site) BaseURL() string { return s.Root + "/oai" }

// PagePath is the path, below a site's root, of the page of the entry with this
// name: an ISCI, or [store.Entry.Name].
func PagePath(name string) string { return "/isci/" + url.PathEscape(name) }

// PageURL is the address of the page of the entry with this name.
func (s Site) PageURL(name string) string { return s.Root + PagePath(name) }

// Identifier is the OAI identifier of the entry with this name.
func (s Site) Identifier(name string) string { return oai.FormatIdentifier(s.Settings.Domain, name) }

// Formats lists the metadata formats, the richest first.
func (s Site) Formats() []oai.Format {
	return []oai.Format{
		{Prefix: DCCAP, Schema: s.Root + "/schemas/dccap.xsd", Namespace: dccap.Namespace},
		{Prefix: SimpleDC, Schema: dccap.SimpleSchema, Namespace: dccap.SimpleNamespace},
		{Prefix: MARCXML, Schema: marc.Schema, Namespace: marc.Namespace},
	}
}

// FormatsOf lists the formats that an entry can fill. A tombstone fills none.
func (s Site) FormatsOf(e *store.Entry) (formats []oai.Format) {
	for _, format := range s.Formats() {
		if fills(e, format.Prefix) {
			formats = append(formats, format)
		}
	}
	return formats
}

func fills(e *store.Entry, prefix string) bool {
	return !e.Deleted && (prefix != DCCAP || e.Description.Complete())
}

// Metadata returns an entry as OAI-PMH serves it in a format: one element,
// without an XML declaration. It reports false if the format is unknown or the
// entry cannot fill it.
func (s Site) Metadata(e *store.Entry, prefix string) ([]byte, bool) {
	format, known := s.format(prefix)
	if !known || !fills(e, prefix) {
		return nil, false
	}
	return s.appendMetadata(nil, e, format), true
}

func (s Site) format(prefix string) (oai.Format, bool) {
	for _, format := range s.Formats() {
		if format.Prefix == prefix {
			return format, true
		}
	}
	return oai.Format{}, false
}

func (s Site) appendMetadata(dst []byte, e *store.Entry, format oai.Format) []byte {
	page := ""
	if s.linkPages {
		page = s.PageURL(e.Name)
	}
	switch format.Prefix {
	case SimpleDC:
		return e.Description.AppendSimpleXML(dst, dccap.XMLOptions{PageURL: page})
	case MARCXML:
		return marc.AppendXML(dst, &e.Description, marc.Options{PageURL: page, Changed: e.Datestamp, Entered: e.Entered})
	}
	return e.Description.AppendXML(dst, dccap.XMLOptions{SchemaURL: format.Schema, PageURL: page})
}

func (s Site) header(e *store.Entry, deleted bool) oai.Header {
	return oai.Header{Identifier: s.Identifier(e.Name), Datestamp: e.Datestamp, Sets: e.Sets, Deleted: deleted}
}

// record writes its metadata over buffer. An entry that no longer fills the
// format is a tombstone in it, or harvesters would keep the old version for ever.
func (s Site) record(buffer []byte, e *store.Entry, format oai.Format) oai.Record {
	record := oai.Record{Header: s.header(e, !fills(e, format.Prefix)), Metadata: buffer[:0]}
	if record.Deleted {
		return record
	}
	record.Metadata = s.appendMetadata(record.Metadata, e, format)
	if origins := s.PublicOrigins(e.Origins); len(origins) > 0 {
		origins[0].Altered = origins[0].Altered || origins[0].Namespace != format.Namespace
		record.About = [][]byte{oai.Provenance(origins)}
	}
	return record
}
