package qa

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	oaiVerb = define(ScopeProtocol, Rule{
		Name: "oai-verb", Severity: store.Error, Clause: "OAI-PMH 2.0, 4",
		Summary: "A correct request gets an error, no answer, or the wrong answer.",
		Remedy:  "Implement all six verbs. Repeat the request shown and look in the server's log.",
	})
	oaiEmpty = define(ScopeProtocol, Rule{
		Name: "oai-empty", Severity: store.Notice, Clause: "OAI-PMH 2.0, 4.3",
		Summary: "No live record was found, so the tests that need one were left out.",
		Remedy:  "Publish a record and check again.",
	})
	oaiIdentifier = define(ScopeProtocol, Rule{
		Name: "oai-identifier", Severity: store.Error, Clause: "OAI-PMH 2.0, 2.4",
		Summary: "A record's identifier is no URI, or the oai-identifier description is malformed.",
		Remedy:  "Use identifiers of the form oai:domain.name:local-part, with spaces and brackets percent-encoded.",
	})
	oaiDatestamp = define(ScopeProtocol, Rule{
		Name: "oai-datestamp", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.3",
		Summary: "A datestamp is not in the announced granularity, or is earlier than earliestDatestamp.",
		Remedy:  "Write all datestamps in UTC, in the form that Identify announces, and let earliestDatestamp be the oldest.",
	})
	oaiToken = define(ScopeProtocol, Rule{
		Name: "oai-token", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.5",
		Summary: "A resumption token is refused, leads nowhere new, or cannot be repeated.",
		Remedy:  "Accept a token with the verb alone, answer it alike when it is repeated, and end a split list with an empty token.",
	})
	oaiTokenCount = define(ScopeProtocol, Rule{
		Name: "oai-token-count", Severity: store.Warning, Clause: "OAI-PMH 2.0, 3.5",
		Summary: "A token's cursor or completeListSize is wrong.",
		Remedy:  "Let cursor count the entries of earlier pages, from 0, and completeListSize those of the whole list; or leave both out.",
	})
	oaiSet = define(ScopeProtocol, Rule{
		Name: "oai-set", Severity: store.Error, Clause: "OAI-PMH 2.0, 2.6 and 2.7.2",
		Summary: "A setSpec is malformed, or selection by set disagrees with the headers.",
		Remedy:  "Keep setSpecs to letters, digits and -_.!~*'() with colons between levels, and name a record's sets in its header.",
	})
)

// headers tests ListIdentifiers and its tokens, and picks the sample record.
func (p *prober) headers() {
	q := get("ListIdentifiers", "metadataPrefix", p.prefix)
	first := p.expect(oaiVerb, q, oai.NoRecordsMatch)
	if first == nil {
		return
	}
	p.page(q, first, 0)
	if first.token() != "" {
		p.resume(first)
	}
	if p.sample == nil {
		p.report(oaiEmpty, q, "The list begins with no live record, so GetRecord and selection were not tested.")
	}
}

func (p *prober) resume(first *answer) {
	verb := first.List.XMLName.Local
	q := get(verb, "resumptionToken", first.token())
	second := p.expect(oaiToken, q)
	if second == nil {
		return
	}
	p.page(q, second, len(first.entries()))
	if len(first.entries()) > 0 && slices.Equal(first.identifiers(), second.identifiers()) {
		p.report(oaiToken, q, "The token gives the first page of %s again; make it lead on.", verb)
	}
	if second.List.Token == nil {
		p.report(oaiToken, q, "The last page of %s has no resumptionToken element; end it with an empty one.", verb)
	}
	if again := p.expect(oaiToken, q); again != nil && !slices.Equal(again.identifiers(), second.identifiers()) {
		p.report(oaiToken, q, "A repeated %s token gives another page, so a retry loses records; answer it alike.", verb)
	}
}

// page judges one page of a list, after the given number of earlier entries.
func (p *prober) page(q request, a *answer, earlier int) {
	entries := a.entries()
	if len(entries) == 0 && len(a.Errors) == 0 {
		p.report(oaiVerb, q, "A page of %s is empty; answer noRecordsMatch, or fill the page.", a.List.XMLName.Local)
	}
	for _, header := range entries {
		p.header(q, header)
		if p.sample == nil && !header.deleted() && header.Identifier != "" {
			p.sample = &header
		}
	}
	token := a.List.Token
	if token == nil {
		return
	}
	if cursor, err := strconv.Atoi(token.Cursor); token.Cursor != "" && (err != nil || cursor != earlier) {
		p.report(oaiTokenCount, q, "The cursor is %.20q after %d earlier entries; make the two equal.", token.Cursor, earlier)
	}
	seen := earlier + len(entries)
	if size, err := strconv.Atoi(token.Size); token.Size != "" && (err != nil || size < seen || size > seen && token.Value == "") {
		p.report(oaiTokenCount, q, "The completeListSize is %.20q, which does not fit the %d entries sent.", token.Size, seen)
	}
}

var uriSyntax = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:([^\s"<>\\^{|}%]|%[0-9A-Fa-f]{2})+$`)

func (p *prober) header(q request, h headerAnswer) {
	if !uriSyntax.MatchString(string(h.Identifier)) && p.firstTime("identifier") {
		p.report(oaiIdentifier, q, "The identifier %.80q is no URI; give it a scheme and percent-encode the rest.", h.Identifier)
	}
	stamp, granularity, err := oai.ParseDatestamp(string(h.Datestamp))
	earliest, _, _ := oai.ParseDatestamp(string(p.identity.EarliestDatestamp))
	switch {
	case err != nil || granularity != p.granularity && p.identity.Granularity != "":
		p.report(oaiDatestamp, q, "Datestamps have the form %q; write %v, as Identify announces.", shape(h.Datestamp), p.granularity)
	case stamp.Before(earliest) && p.firstTime("earliest"):
		p.report(oaiDatestamp, q, "The datestamp %s is before the earliestDatestamp %s; move that back.", h.Datestamp, p.identity.EarliestDatestamp)
	}
	if h.deleted() && oai.DeletedRecord(p.identity.DeletedRecord) == oai.DeletedNo {
		p.report(oaiIdentify, q, "The deletedRecord is no, but deleted records are listed; announce transient or persistent.")
	}
	p.setSpecs(q, h.Sets)
}

// firstTime keeps a fault that every record may have to one example.
func (p *prober) firstTime(fault string) bool {
	first := !p.reported[fault]
	p.reported[fault] = true
	return first
}

func (p *prober) setSpecs(q request, specs []word) {
	for _, spec := range specs {
		if !oai.ValidSetSpec(string(spec)) && p.firstTime("setSpec") {
			p.report(oaiSet, q, "The setSpec %.80q has characters that the protocol forbids; rename it.", spec)
		}
	}
}

func (p *prober) sets() {
	q := get("ListSets")
	a := p.expect(oaiVerb, q, oai.NoSetHierarchy)
	if a == nil {
		return
	}
	p.setSpecs(q, a.List.Sets)
	sampleHasSet := p.sample != nil && len(p.sample.Sets) > 0
	switch {
	case len(a.Errors) == 0 && len(a.List.Sets) == 0:
		p.report(oaiSet, q, "ListSets is empty; answer noSetHierarchy.")
	case len(a.Errors) > 0 && sampleHasSet:
		p.report(oaiSet, q, "ListSets answers noSetHierarchy, but headers name sets; list them.")
	case sampleHasSet:
		p.setSelection(p.sample.Sets[0])
	case len(a.List.Sets) > 0:
		p.setSelection(a.List.Sets[0], oai.NoRecordsMatch)
	}
}

func (p *prober) setSelection(spec word, allowed ...oai.ErrorCode) {
	q := get("ListIdentifiers", "metadataPrefix", p.prefix, "set", string(spec))
	a := p.expect(oaiSet, q, allowed...)
	if a == nil {
		return
	}
	for _, header := range a.entries() {
		if !header.deleted() && !header.inSet(spec) {
			p.report(oaiSet, q, "The set %.80s holds %.80s, whose header does not name it; make the two agree.", spec, header.Identifier)
			return
		}
	}
}
