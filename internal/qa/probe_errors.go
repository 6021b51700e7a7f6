package qa

import (
	"errors"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

var oaiErrorCode = define(ScopeProtocol, Rule{
	Name: "oai-error-code", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.6",
	Summary: "A wrong request is not answered with the error that the protocol names for it.",
	Remedy:  "Check the verb and the arguments before anything else, and answer with an error element in an ordinary response.",
})

// A badRequest is a mistake that a harvester may make, and the errors that fit it.
type badRequest struct {
	mistake string
	request request
	fitting []oai.ErrorCode
}

func (p *prober) mistakes() []badRequest {
	const absent = "oai:absent.example.org:none"
	bad := func(mistake string, q request, fitting ...oai.ErrorCode) badRequest {
		return badRequest{mistake, q, fitting}
	}
	list := func(pairs ...string) request {
		return get("ListIdentifiers", append([]string{"metadataPrefix", p.prefix}, pairs...)...)
	}
	all := []badRequest{
		bad("no verb", get("", "metadataPrefix", p.prefix), oai.BadVerb),
		bad("an unknown verb", get("Unknown"), oai.BadVerb),
		bad("an unknown argument", get("Identify", "unknown", "1"), oai.BadArgument),
		bad("a repeated argument", list("metadataPrefix", p.prefix), oai.BadArgument),
		bad("GetRecord but no identifier", get("GetRecord", "metadataPrefix", p.prefix), oai.BadArgument),
		bad("ListRecords but no metadataPrefix", get("ListRecords"), oai.BadArgument),
		bad("an unknown identifier", get("GetRecord", "identifier", absent, "metadataPrefix", p.prefix), oai.IDDoesNotExist),
		bad("a quotation mark in the identifier", get("GetRecord", "identifier", `no"uri`, "metadataPrefix", p.prefix), oai.BadArgument, oai.IDDoesNotExist),
		bad("an unknown format", get("ListRecords", "metadataPrefix", "unknown"), oai.CannotDisseminateFormat),
		bad("a from that is no date", list("from", "yesterday"), oai.BadArgument),
		bad("an until that is no date", list("until", "tomorrow"), oai.BadArgument),
		bad("from after until", list("from", "2011-01-01", "until", "2010-01-01"), oai.BadArgument),
		bad("mixed granularities", list("from", "2010-01-01", "until", "2010-01-02T12:00:00Z"), oai.BadArgument),
		bad("an unknown token", get("ListRecords", "resumptionToken", "unknown"), oai.BadResumptionToken),
		bad("a token beside other arguments", list("resumptionToken", "unknown"), oai.BadArgument, oai.BadResumptionToken),
	}
	if p.sample != nil {
		all = append(all, bad("GetRecord but no metadataPrefix", get("GetRecord", "identifier", string(p.sample.Identifier)), oai.BadArgument))
	}
	if earliest, _, err := oai.ParseDatestamp(string(p.identity.EarliestDatestamp)); err == nil && earliest.Year() > 1 {
		all = append(all, bad("an until before the earliest datestamp", list("until", oai.Days.Format(earliest.AddDate(-1, 0, 0))), oai.NoRecordsMatch))
	}
	return all
}

func (p *prober) badRequests() {
	for _, bad := range p.mistakes() {
		a, err := p.ask(bad.request, 0) // a server that trips over a mistake will trip again
		switch {
		case errors.Is(err, errStopped), errors.Is(err, errReported):
		case err != nil:
			p.report(oaiErrorCode, bad.request, "A request with %s failed: %v; answer %s.", bad.mistake, err, bad.fitting[0])
		case !a.hasError(bad.fitting...):
			p.report(oaiErrorCode, bad.request, "A request with %s got %s; answer %s.", bad.mistake, a.outcome(), bad.fitting[0])
		}
	}
}
