package qa

import (
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	oaiIdentify = define(ScopeProtocol, Rule{
		Name: "oai-identify", Severity: store.Error, Clause: "OAI-PMH 2.0, 4.2",
		Summary: "An element of the answer to Identify is missing or untrue.",
		Remedy:  "Give repositoryName, baseURL, protocolVersion, adminEmail, earliestDatestamp, deletedRecord and granularity, each as the protocol spells it.",
	})
	oaiBaseURL = define(ScopeProtocol, Rule{
		Name: "oai-base-url", Severity: store.Error, Clause: "OAI-PMH 2.0, 4.2",
		Summary: "The baseURL in Identify is not the address that was asked.",
		Remedy:  "Configure the repository's public address, as seen from outside any proxy, or check it under that address.",
	})
	oaiDeletions = define(ScopeProtocol, Rule{
		Name: "oai-deletions", Severity: store.Notice, Clause: "OAI-PMH 2.0, 2.5.1",
		Summary: "The repository does not promise to report deletions.",
		Remedy:  "Keep deleted headers for good and announce persistent, so that registries learn of withdrawn collections at once.",
	})
	oaiDCMissing = define(ScopeProtocol, Rule{
		Name: "oai-dc-missing", Severity: store.Error, Clause: "OAI-PMH 2.0, 3.4",
		Summary: "The format oai_dc is not on offer.",
		Remedy:  "Offer every record as simple Dublin Core too, under the prefix oai_dc.",
	})
)

var emailSyntax = regexp.MustCompile(`^\S+@(\S+\.)+\S+$`)

// identify reports whether there is a repository to go on with.
func (p *prober) identify() bool {
	q := get("Identify")
	a := p.expect(oaiUnreachable, q)
	if a == nil {
		if slices.ContainsFunc(p.findings, func(f store.Finding) bool { return f.Rule == oaiUnreachable.Name }) {
			p.stopped = errors.New("no answer to Identify")
		}
		return p.stopped == nil && !p.static // the harvester can mend XML, so a malformed Identify is not the end
	}
	p.identity = *a.Identify
	p.contact(q)
	p.datestampPolicy(q)
	if version := p.identity.ProtocolVersion; version != "2.0" {
		p.report(oaiIdentify, q, "The protocolVersion is %.20q; it must be 2.0.", version)
	}
	for _, domain := range p.identity.Domains {
		if !oai.ValidDomain(string(domain)) {
			p.report(oaiIdentifier, q, "The repositoryIdentifier %.80q is no domain name; use one such as library.example.org.", domain)
		}
	}
	return true
}

func (p *prober) contact(q request) {
	if p.identity.Name == "" {
		p.report(oaiIdentify, q, "The repositoryName is missing; add it.")
	}
	if len(p.identity.AdminEmails) == 0 {
		p.report(oaiIdentify, q, "The adminEmail is missing; add one that is read.")
	}
	for _, email := range p.identity.AdminEmails {
		if !emailSyntax.MatchString(string(email)) {
			p.report(oaiIdentify, q, "The adminEmail %.80q is no address with a dotted domain; give one that is read.", email)
		}
	}
	if asked := plainAddress(p.client.BaseURL); plainAddress(string(p.identity.BaseURL)) != asked {
		p.report(oaiBaseURL, q, "The baseURL is %.200q, but %s was asked; make the two agree.", p.identity.BaseURL, asked)
	}
}

// plainAddress leaves out credentials, arguments, and spelling that does not matter.
func plainAddress(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return address
	}
	host := strings.TrimSuffix(strings.ToLower(u.Host), map[string]string{"http": ":80", "https": ":443"}[u.Scheme])
	return u.Scheme + "://" + host + strings.TrimSuffix(u.EscapedPath(), "/")
}

func (p *prober) datestampPolicy(q request) {
	switch announced := string(p.identity.Granularity); announced {
	case oai.Days.String():
		p.granularity = oai.Days
	case oai.Seconds.String():
	default:
		p.report(oaiIdentify, q, "The granularity is %.40q; write %v or %v.", announced, oai.Days, oai.Seconds)
	}
	if _, granularity, err := oai.ParseDatestamp(string(p.identity.EarliestDatestamp)); err != nil || granularity != p.granularity {
		p.report(oaiIdentify, q, "The earliestDatestamp is %.40q; write it as %v.", p.identity.EarliestDatestamp, p.granularity)
	}
	switch policy := oai.DeletedRecord(p.identity.DeletedRecord); policy {
	case oai.DeletedPersistent:
	case oai.DeletedNo, oai.DeletedTransient:
		p.report(oaiDeletions, q, "The deletedRecord is %s, so only a full harvest is sure to notice a withdrawal.", policy)
	default:
		p.report(oaiIdentify, q, "The deletedRecord is %.40q; write no, transient or persistent.", policy)
	}
}

func (p *prober) formats() {
	p.prefix = "oai_dc"
	q := get("ListMetadataFormats")
	a := p.expect(oaiVerb, q)
	if a == nil || slices.Contains(a.List.Prefixes, "oai_dc") {
		return
	}
	p.report(oaiDCMissing, q, "ListMetadataFormats does not name oai_dc; offer it.")
	if len(a.List.Prefixes) > 0 {
		p.prefix = string(a.List.Prefixes[0])
	}
}
