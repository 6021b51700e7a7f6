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

// usualPrefix names the vocabulary that e belongs to: dc, dcterms, cld, marcrel,
// or "" for any other. It also tells whether e has the namespace that we write.
func usualPrefix(e *etree.Element) (prefix string, proper bool) {
	switch uri := e.NamespaceURI(); uri {
	case dcNamespace:
		return "dc", true
	case dctermsNamespace:
		return "dcterms", true
	case cldNamespace:
		return "cld", true
	case marcrelNamespace:
		return "marcrel", true
	case "":
		return undeclared[e.Space], false
	default:
		_, rest, _ := strings.Cut(uri, "://")
		return variants[strings.TrimSuffix(rest, "/")], false
	}
}

// undeclared serves payloads that were cut from their response without their declarations.
var undeclared = map[string]string{"dc": "dc", "dcterms": "dcterms", "dct": "dcterms", "cld": "cld", "marcrel": "marcrel"}

// variants lack the scheme and the last slash, which repositories get wrong.
var variants = map[string]string{
	"purl.org/dc/elements/1.1": "dc", "purl.org/dc/elements/1.0": "dc", "purl.org/dc/terms": "dcterms", "purl.org/cld/terms": "cld",
	"www.loc.gov/loc.terms/relators": "marcrel", "id.loc.gov/vocabulary/relators": "marcrel",
}
