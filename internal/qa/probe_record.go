package qa

import (
	"net/http"
	"slices"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	oaiDateSelection = define(ScopeProtocol, Rule{
		Name: "oai-date-selection", Severity: store.Error, Clause: "OAI-PMH 2.0, 2.7.1 and 3.3.1",
		Summary: "Selection by from and until leaves out a record within the range, or gives one outside it.",
		Remedy:  "Treat both bounds as inclusive, let a day as until cover the whole day, and accept days as well as the announced granularity.",
	})
	oaiPost = define(ScopeProtocol, Rule{
		Name: "oai-post", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.1.1",
		Summary: "A request sent by POST is not answered as it is by GET.",
		Remedy:  "Read the arguments from a form-encoded body too.",
	})
)

func (p *prober) getSample() request {
	return get("GetRecord", "identifier", string(p.sample.Identifier), "metadataPrefix", p.prefix)
}

// record asks for the sample record, its formats, and the list that begins with it.
func (p *prober) record() {
	q := get("ListRecords", "metadataPrefix", p.prefix)
	if a := p.expect(oaiVerb, q, oai.NoRecordsMatch); a != nil {
		if len(a.Errors) > 0 && p.sample != nil {
			p.report(oaiVerb, q, "ListRecords matches nothing although ListIdentifiers does; list the same records.")
		}
		if p.page(q, a, 0); a.token() != "" {
			p.resume(a)
		}
	}
	if p.sample == nil {
		return
	}
	q = p.getSample()
	if a := p.expect(oaiVerb, q); a != nil && !slices.Equal(a.identifiers(), []word{p.sample.Identifier}) {
		p.report(oaiVerb, q, "GetRecord does not give the one record that was asked for.")
	}
	q = get("ListMetadataFormats", "identifier", string(p.sample.Identifier))
	if a := p.expect(oaiVerb, q); a != nil && !slices.Contains(a.List.Prefixes, word(p.prefix)) {
		p.report(oaiVerb, q, "The formats of a record leave out %s, in which it is listed; name it.", p.prefix)
	}
}

// dateSelection asks for the sample's own day and, if it can, its own second.
func (p *prober) dateSelection() {
	if p.sample == nil {
		return
	}
	stamp, granularity, err := oai.ParseDatestamp(string(p.sample.Datestamp))
	if err != nil {
		return
	}
	p.window("ListIdentifiers", oai.Days.Format(stamp))
	p.window("ListRecords", max(granularity, p.granularity).Format(stamp))
}

func (p *prober) window(verb, bound string) {
	q := get(verb, "metadataPrefix", p.prefix, "from", bound, "until", bound)
	a := p.expect(oaiDateSelection, q)
	if a == nil {
		return
	}
	for _, header := range a.entries() {
		stamp := string(header.Datestamp)
		if shared := min(len(stamp), len(bound)); stamp[:shared] != bound[:shared] {
			p.report(oaiDateSelection, q, "%s gives a record of %.40s, outside the range; apply from and until.", verb, stamp)
			return
		}
	}
	// With a token the sample may be any number of pages on.
	if a.token() == "" && !slices.Contains(a.identifiers(), p.sample.Identifier) {
		p.report(oaiDateSelection, q, "%s leaves out %.80s, which is dated %s; include both bounds.", verb, p.sample.Identifier, p.sample.Datestamp)
	}
}

func (p *prober) post() {
	requests := []request{get("Identify")}
	if p.sample != nil {
		requests = append(requests, p.getSample())
	}
	for _, q := range requests {
		q.method = http.MethodPost
		p.expect(oaiPost, q)
	}
}
