// Package crosswalk is the one door from any XML payload to a description, for
// import and harvest alike. It tells the format by the content.
package crosswalk

import (
	"strings"

	"github.com/sheaf-isci/sheaf/dccap"
)

// Format is a kind of payload.
type Format int

// The formats that can be mapped to a description.
const (
	Unknown Format = iota
	DCCAP
	QualifiedDC
	SimpleDC
	MARC
	EAD
	Set // an OAI-PMH set taken as a collection
)

// String returns the format's name for people.
func (f Format) String() string {
	return [...]string{"unknown", "DCCAP", "qualified Dublin Core", "simple Dublin Core", "MARCXML", "EAD", "OAI-PMH set"}[f]
}

// Carries reports whether the format can state p so that it is read back as p.
// A record is not to blame for lacking what its format cannot carry.
func (f Format) Carries(p dccap.Property) bool {
	switch f {
	case DCCAP:
		return true
	case QualifiedDC:
		return strings.HasPrefix(p.Element(), "dc")
	case SimpleDC:
		return strings.HasPrefix(p.Element(), "dc:") || p == dccap.Abstract
	case MARC:
		// Only Sheaf's own records have the labelled note for this date.
		return p != dccap.Created
	case EAD:
		return p.Crosswalk().EAD != ""
	case Set:
		return p == dccap.Type || p == dccap.Identifier || p == dccap.Title || p == dccap.Abstract
	}
	return false
}

// FormatOf returns the format that a namespace stands for, in a payload or in
// ListMetadataFormats, where some repositories give the standard's home page.
func FormatOf(namespace string) Format {
	name := strings.TrimSpace(namespace)
	if _, rest, ok := strings.Cut(name, "://"); ok {
		name = strings.TrimPrefix(rest, "www.")
	}
	switch strings.TrimSuffix(name, "/") {
	case dccap.Namespace, "purl.org/cld/terms":
		return DCCAP
	case "purl.org/dc/terms", "worldcat.org/xmlschemas/qdc-1.0", "dspace.org/qualifieddc", "ns.nsdl.org/nsdl_dc_v1.02",
		"epubs.cclrc.ac.uk/xmlns/qdc", "bepress.com/OAI/2.0/qualified-dublin-core", "openarchives.org/OAI/2.0/oai_dcterms":
		return QualifiedDC
	case "openarchives.org/OAI/2.0/oai_dc", "purl.org/dc/elements/1.1", "info:srw/schema/1/dc-schema":
		return SimpleDC
	case "loc.gov/MARC21/slim", "loc.gov/standards/marcxml", "openarchives.org/OAI/1.1/oai_marc",
		"info:lc/xmlns/marcxchange-v1", "info:lc/xmlns/marcxchange-v2":
		return MARC
	case "urn:isbn:1-931666-22-9", "ead3.archivists.org/schema", "ead3.archivists.org/schema/undeprecated", "loc.gov/ead":
		return EAD
	}
	return Unknown
}

// Rank orders the formats that a repository offers: the richest is highest, and
// 0 cannot be mapped. The prefix counts only if the namespace is not known.
func Rank(prefix, namespace string) int {
	format := FormatOf(namespace)
	if format == Unknown {
		format = formatOfPrefix(prefix)
	}
	return [...]int{Unknown: 0, SimpleDC: 1, QualifiedDC: 2, MARC: 3, EAD: 4, DCCAP: 5}[format]
}

func formatOfPrefix(prefix string) Format {
	switch strings.TrimPrefix(strings.ToLower(prefix), "oai_") {
	case "dccap", "dc_cap", "cld":
		return DCCAP
	case "qdc", "dcq", "dcterms", "nsdl_dc", "qualified-dublin-core":
		return QualifiedDC
	case "dc":
		return SimpleDC
	case "marc", "marc21", "marcxml":
		return MARC
	case "ead", "ead2002", "ead3", "ape_ead", "apeead":
		return EAD
	}
	return Unknown
}
