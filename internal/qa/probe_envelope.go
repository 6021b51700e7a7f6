package qa

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/html/charset"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	oaiXML = define(ScopeProtocol, Rule{
		Name: "oai-xml", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.2",
		Summary: "A response is not well-formed XML in UTF-8.",
		Remedy:  "Write responses with an XML library, escape the arguments that they repeat, and keep program warnings out of them.",
	})
	oaiEnvelope = define(ScopeProtocol, Rule{
		Name: "oai-envelope", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.2",
		Summary: "The root element's namespace or schema location is wrong, or the request element is.",
		Remedy:  "Declare the OAI-PMH namespace and schema on the root. Repeat the arguments in request, except after badVerb and badArgument.",
	})
	oaiHTTP = define(ScopeProtocol, Rule{
		Name: "oai-http", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.1.2",
		Summary: "A response is not sent as text/xml with status 200.",
		Remedy:  "Send every OAI-PMH response, errors included, with status 200 and Content-Type text/xml.",
	})
	oaiResponseDate = define(ScopeProtocol, Rule{
		Name: "oai-response-date", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.2 and 3.3.2",
		Summary: "The responseDate is missing, or not in UTC to the second.",
		Remedy:  "Write it as YYYY-MM-DDThh:mm:ssZ, without an offset or fractions.",
	})
	oaiClock = define(ScopeProtocol, Rule{
		Name: "oai-clock", Severity: store.Warning, Clause: "OAI-PMH 2.0, 3.2",
		Summary: "The responseDate is over ten minutes from the checking machine's clock.",
		Remedy:  "Set both clocks right, and convert local time to UTC before adding the Z. Harvesters miss changes otherwise.",
	})
)

// errReported stands for a response that is of no use and needs no further finding.
var errReported = errors.New("the response cannot be read")

// read parses a reply and applies the rules that hold for every response.
func (p *prober) read(q request, r *oai.Exchange) (*answer, error) {
	a, encoding, err := decodeAnswer(r.Body)
	switch {
	case a.XMLName.Local != "OAI-PMH" && bytes.Contains(r.Body, []byte(oai.Namespace+"static-repository")):
		p.static = true
		return nil, errReported
	case a.XMLName.Local != "OAI-PMH" && !bytes.Contains(r.Body, []byte("<OAI-PMH")):
		return nil, fmt.Errorf("the answer (HTTP %d %s) is no OAI-PMH response", r.Status, http.StatusText(r.Status))
	case err != nil:
		p.report(oaiXML, q, "The response is not well formed: %s.", excerpt(err.Error()))
		if a.XMLName.Local != "OAI-PMH" || !errors.Is(err, errOutsideRoot) {
			return nil, errReported
		}
	case encoding != "":
		p.report(oaiXML, q, "The response is in %s; send UTF-8.", excerpt(encoding))
	}
	if r.Status != http.StatusOK {
		p.report(oaiHTTP, q, "An OAI-PMH response came with HTTP status %d; send 200.", r.Status)
	}
	if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media != "text/xml" {
		p.report(oaiHTTP, q, "The Content-Type is %q; send text/xml.", excerpt(r.Header.Get("Content-Type")))
	}
	p.root(q, a)
	p.echo(q, a)
	p.responseDate(q, a)
	return a, nil
}

var errOutsideRoot = errors.New("there is text or markup outside the root element")

// decodeAnswer also returns the declared encoding, unless that is UTF-8.
func decodeAnswer(body []byte) (a *answer, encoding string, err error) {
	decoder := xml.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\uFEFF"))))
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		encoding = label
		return charset.NewReaderLabel(label, input)
	}
	a = new(answer)
	var stray error
	for {
		offset := decoder.InputOffset()
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "OAI-PMH" && a.XMLName.Local == "" {
				err = decoder.DecodeElement(a, &token)
			} else {
				stray = errOutsideRoot
			}
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				stray = errOutsideRoot
			}
		case xml.ProcInst:
			if token.Target == "xml" && offset > 0 {
				stray = errOutsideRoot
			}
		}
		if errors.Is(err, io.EOF) {
			return a, encoding, stray
		} else if err != nil {
			return a, encoding, err
		}
	}
}

func (p *prober) root(q request, a *answer) {
	const schema = oai.Namespace + "OAI-PMH.xsd"
	if a.XMLName.Space != oai.Namespace {
		p.report(oaiEnvelope, q, "The root's namespace is %q; use %s.", excerpt(a.XMLName.Space), oai.Namespace)
	}
	pairs := strings.Fields(a.SchemaLocation)
	if i := slices.Index(pairs, oai.Namespace); i < 0 || i+1 == len(pairs) || pairs[i+1] != schema {
		p.report(oaiEnvelope, q, "The root lacks xsi:schemaLocation=\"%s %s\"; add it.", oai.Namespace, schema)
	}
}

func (p *prober) echo(q request, a *answer) {
	if a.Request == nil {
		p.report(oaiEnvelope, q, "The request element is missing; add it after responseDate.")
		return
	}
	echoed := map[string]string{}
	for _, attr := range a.Request.Arguments {
		if attr.Name.Space == "" && attr.Name.Local != "xmlns" {
			echoed[attr.Name.Local] = attr.Value
		}
	}
	switch {
	case a.hasError(oai.BadVerb, oai.BadArgument):
		if len(echoed) > 0 {
			p.report(oaiEnvelope, q, "The request element has attributes after badVerb or badArgument; leave them out.")
		}
	case len(a.Errors) == 0:
		for name := range q.arguments {
			if _, ok := echoed[name]; !ok {
				p.report(oaiEnvelope, q, "The request element does not repeat the arguments; give each as an attribute.")
			}
		}
	}
}

func (p *prober) responseDate(q request, a *answer) {
	const tolerance = 10 * time.Minute
	date, granularity, err := oai.ParseDatestamp(string(a.ResponseDate))
	if err != nil || granularity != oai.Seconds {
		p.report(oaiResponseDate, q, "The responseDate has the form %q; write %v.", shape(a.ResponseDate), oai.Seconds)
	} else if skew := time.Since(date).Abs(); skew > tolerance && p.requests == 1 {
		p.report(oaiClock, q, "The responseDate %s is %v from this machine's clock; set the clocks right.", a.ResponseDate, skew.Round(time.Minute))
	}
}

// shape blanks out digits, so that one faulty form is reported once.
func shape(date word) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return 'n'
		}
		return r
	}, excerpt(string(date)))
}
