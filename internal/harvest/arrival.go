package harvest

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/internal/qa"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// An arrival is a record as a source sent it.
type arrival struct {
	oai.Record
	reading *crosswalk.Reading // set if it was mapped on its way in, as sets and table rows are
	repeat  bool               // the pass has met its identifier before
}

func arrivalsOf(records []oai.Record) []arrival {
	arrivals := make([]arrival, len(records))
	for i, record := range records {
		arrivals[i].Record = record
	}
	return arrivals
}

// unidentified begins the identifier that a record gets if it came without one.
const unidentified = "unidentified:"

func (a *arrival) ensureIdentifier() {
	if a.Identifier != "" {
		return
	}
	a.Identifier, a.Deleted = fmt.Sprintf("%s%016x", unidentified, a.hash()), false
}

// hash covers everything but the datestamp, which some servers renew at every request.
func (a *arrival) hash() uint64 {
	var digest xxhash.Digest
	digest.Reset()
	for _, part := range append([][]byte{a.Metadata, a.Raw}, a.About...) {
		_, _ = digest.Write(part)
		_, _ = digest.WriteString("\x00")
	}
	for _, set := range slices.Sorted(slices.Values(a.Sets)) {
		_, _ = digest.WriteString(set)
		_, _ = digest.WriteString("\x00")
	}
	if a.Deleted {
		_, _ = digest.WriteString("deleted")
	}
	if len(a.Repairs) > 0 {
		_, _ = digest.WriteString("repaired")
	}
	return digest.Sum64()
}

func (a *arrival) size() int {
	const overhead = 300
	size := overhead + len(a.Metadata) + len(a.Raw)
	for _, about := range a.About {
		size += len(about)
	}
	return size
}

// A converter makes a source's arrivals into records.
type converter struct {
	sourceID, runID int64
	sourceURL       string   // as an endpoint
	ownURLs         []string // as endpoints
}

// convert does the costly work on a record: parsing, mapping and judging.
func (c *converter) convert(a *arrival, hash uint64) *store.Record {
	r := &store.Record{SourceID: c.sourceID, Run: c.runID, Identifier: a.Identifier, Datestamp: a.Datestamp, Sets: a.Sets, Hash: hash, State: store.Published}
	switch {
	case a.Deleted:
		r.State, r.ISCI = store.Deleted, isciOfIdentifier(a.Identifier)
	case a.Broken != nil:
		r.State, r.Broken, r.Findings = store.Quarantined, a.Raw, []store.Finding{qa.Broken(a.Broken)}
	case len(a.Metadata) == 0:
		r.Findings = []store.Finding{qa.MetadataMissing()}
	default:
		c.describe(r, a)
	}
	return r
}

func (c *converter) describe(r *store.Record, a *arrival) {
	reading := a.reading
	if reading == nil {
		parsed, err := crosswalk.Parse(a.Metadata)
		if err != nil {
			r.State, r.Broken, r.Findings = store.Quarantined, a.Metadata, []store.Finding{qa.Broken(err)}
			return
		}
		reading = &parsed
	}
	r.Payload, r.Namespace, r.Description = a.Metadata, reading.Namespace, reading.Description
	r.ISCI, _ = r.Description.ISCI()
	r.Altered = !reading.Exact || len(a.Repairs) > 0
	r.Findings = qa.Judge(&r.Description, reading.Format)
	if len(a.Repairs) > 0 {
		r.Findings = append(r.Findings, qa.Repaired(a.Repairs))
	}
	r.Origins, r.Echo = c.origins(a.About)
}

// origins reads a record's provenance, and tells whether it has been here, or at its source, before.
func (c *converter) origins(abouts [][]byte) (chain []oai.Origin, echo bool) {
	for _, about := range abouts {
		if parsed, ok := oai.ParseProvenance(about); ok {
			chain = parsed
			break
		}
	}
	// Some repositories name themselves as the origin of their own records.
	for len(chain) > 0 && endpoint(chain[0].BaseURL) == c.sourceURL {
		chain = chain[1:]
	}
	return chain, slices.ContainsFunc(chain, func(o oai.Origin) bool {
		at := endpoint(o.BaseURL)
		return at == c.sourceURL || slices.Contains(c.ownURLs, at)
	})
}

// endpoint drops what differs between two spellings of one base URL.
func endpoint(baseURL string) string {
	u, err := url.Parse(strings.TrimSpace(baseURL))
	if err != nil || u.Host == "" {
		return baseURL
	}
	host := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(u.Host), ":80"), ":443")
	return host + strings.TrimRight(u.Path, "/") + "?" + u.RawQuery
}

// isciOfIdentifier returns the ISCI that an oai-identifier has as its local part, if it has.
func isciOfIdentifier(identifier string) isci.ISCI {
	_, local, _ := oai.ParseIdentifier(identifier)
	id, _ := isci.Parse(local)
	return id
}

// keepEarlier returns the stored, good version of a record with the faults of its newest beside it.
func keepEarlier(good, newest *store.Record) *store.Record {
	fault := newest.Findings[0]
	good.Findings = append(slices.DeleteFunc(good.Findings, func(f store.Finding) bool {
		return f.Rule == qa.MetadataMissing().Rule || f.Rule == qa.Broken(oai.ErrCut).Rule
	}), fault)
	good.Broken, good.Hash, good.Run, good.Datestamp = newest.Broken, newest.Hash, newest.Run, cmp.Or(newest.Datestamp, good.Datestamp)
	return good
}
