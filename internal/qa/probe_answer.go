package qa

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/oai"
)

// An answer is a response as it was written. The client forgives too much to
// serve as a judge, so nothing here is mended or converted.
type answer struct {
	XMLName        xml.Name
	SchemaLocation string `xml:"schemaLocation,attr"`
	ResponseDate   word   `xml:"responseDate"`
	Request        *struct {
		Arguments []xml.Attr `xml:",any,attr"`
	} `xml:"request"`
	Errors []struct {
		Code oai.ErrorCode `xml:"code,attr"`
	} `xml:"error"`
	Identify *identifyAnswer `xml:"Identify"`
	List     listAnswer      `xml:",any"`
}

type identifyAnswer struct {
	Name              word   `xml:"repositoryName"`
	BaseURL           word   `xml:"baseURL"`
	ProtocolVersion   word   `xml:"protocolVersion"`
	AdminEmails       []word `xml:"adminEmail"`
	EarliestDatestamp word   `xml:"earliestDatestamp"`
	DeletedRecord     word   `xml:"deletedRecord"`
	Granularity       word   `xml:"granularity"`
	Domains           []word `xml:"description>oai-identifier>repositoryIdentifier"`
}

// A listAnswer is the element of any verb but Identify.
type listAnswer struct {
	XMLName  xml.Name
	Prefixes []word         `xml:"metadataFormat>metadataPrefix"`
	Sets     []word         `xml:"set>setSpec"`
	Headers  []headerAnswer `xml:"header"`
	Records  []headerAnswer `xml:"record>header"`
	Token    *struct {
		Value  word   `xml:",chardata"`
		Cursor string `xml:"cursor,attr"`
		Size   string `xml:"completeListSize,attr"`
	} `xml:"resumptionToken"`
}

type headerAnswer struct {
	Status     string `xml:"status,attr"`
	Identifier word   `xml:"identifier"`
	Datestamp  word   `xml:"datestamp"`
	Sets       []word `xml:"setSpec"`
}

// A word is an element's text without the white space of pretty printing.
type word string

func (w *word) UnmarshalText(text []byte) error {
	*w = word(strings.TrimSpace(string(text)))
	return nil
}

func (a *answer) holds(verb string) bool {
	return verb == "Identify" && a.Identify != nil || a.List.XMLName.Local == verb
}

func (a *answer) hasError(codes ...oai.ErrorCode) bool {
	for _, e := range a.Errors {
		if slices.Contains(codes, e.Code) {
			return true
		}
	}
	return false
}

// outcome names the answer in a message.
func (a *answer) outcome() string {
	if len(a.Errors) > 0 {
		return "the error " + excerpt(string(a.Errors[0].Code))
	}
	if a.Identify != nil || a.List.XMLName.Local != "" {
		return "an ordinary answer"
	}
	return "an empty response"
}

func (a *answer) entries() []headerAnswer { return slices.Concat(a.List.Headers, a.List.Records) }

func (a *answer) identifiers() (all []word) {
	for _, header := range a.entries() {
		all = append(all, header.Identifier)
	}
	return all
}

func (a *answer) token() string {
	if a.List.Token == nil {
		return ""
	}
	return string(a.List.Token.Value)
}

func (h headerAnswer) deleted() bool { return h.Status == "deleted" }

// inSet reports whether the header names the set or one below it.
func (h headerAnswer) inSet(spec word) bool {
	return slices.ContainsFunc(h.Sets, func(own word) bool { return own == spec || strings.HasPrefix(string(own), string(spec)+":") })
}
