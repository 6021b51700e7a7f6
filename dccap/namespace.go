package dccap

import (
	"strings"

	"github.com/beevik/etree"
)

// The namespaces of the two XML formats, and oai_dc's official schema.
const (
	Namespace       = "urn:sheaf:dccap:1"
	SimpleNamespace = "http://www.openarchives.org/OAI/2.0/oai_dc/"
	SimpleSchema    = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
)

const (
	dcNamespace      = "http://purl.org/dc/elements/1.1/"
	dctermsNamespace = "http://purl.org/dc/terms/"
	cldNamespace     = "http://purl.org/cld/terms/"
	marcrelNamespace = "http://www.loc.gov/loc.terms/relators/"
	xsiNamespace     = "http://www.w3.org/2001/XMLSchema-instance"
)

// usualPrefix names the vocabulary that e belongs to: dc, dcterms, cld,
// marcrel, or "" for any other.
func usualPrefix(e *etree.Element) string {
	uri := e.NamespaceURI()
	if uri == "" {
		// A payload cut from its response may have lost its declarations.
		switch e.Space {
		case "dc", "dcterms", "cld", "marcrel":
			return e.Space
		case "dct":
			return "dcterms"
		}
		return ""
	}
	// Repositories write these with https, and without the last slash.
	_, rest, _ := strings.Cut(uri, "://")
	switch strings.TrimSuffix(rest, "/") {
	case "purl.org/dc/elements/1.1", "purl.org/dc/elements/1.0":
		return "dc"
	case "purl.org/dc/terms":
		return "dcterms"
	case "purl.org/cld/terms":
		return "cld"
	case "www.loc.gov/loc.terms/relators", "id.loc.gov/vocabulary/relators":
		return "marcrel"
	}
	return ""
}
