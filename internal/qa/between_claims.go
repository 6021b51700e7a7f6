package qa

import (
	"cmp"
	"context"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/fold"
	"github.com/sheaf-isci/sheaf/internal/weburl"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	isciConflict = define(ScopeCatalog, Rule{
		Name: "isci-conflict", Severity: store.Error, Clause: "ISO 27730, 4.2 and 6",
		Summary: "Different first-hand descriptions claim one ISCI.",
		Remedy:  "If they describe different collections, give one a new ISCI. If the same, let the holder's record stand and withdraw the other.",
	})
	isciReused = define(ScopeCatalog, Rule{
		Name: "isci-reused", Severity: store.Error, Clause: "ISO 27730, 4.3.3",
		Summary: "A deleted record's ISCI came back in another record with another title.",
		Remedy:  "Give the new collection an ISCI that was never used. If it is the same collection renamed, keep the old title as alternative.",
	})
	isciForeign = define(ScopeCatalog, Rule{
		Name: "isci-foreign", Severity: store.Warning, Clause: "ISO 27730, 4.2",
		Summary: "A source that speaks for certain ISILs gives a record under another.",
		Remedy:  "Correct the ISCI; a collection that changed hands needs one under its new holder's ISIL. If the source does speak for that ISIL, the centre adds it with --isil.",
	})
)

// claimRules holds, by record, the other record that it is at odds with.
type claimRules struct {
	reader            *store.Reader
	sources           map[int64]store.SourceIdentity
	conflicts, reuses map[int64]int64
	lastOther         *store.Record // all records with one ISCI are set against the same one
}

// A claimant is what the rules keep of a claim while they wait for its rivals.
type claimant struct {
	id, source, arrival, run int64
	holder                   bool
	origin                   uint64 // equal for one record that two sources fetch from one address
	substance                uint64
	titles                   []uint64
}

func newClaimRules(ctx context.Context, r *store.Reader, sources map[int64]store.SourceIdentity) (*claimRules, error) {
	c := &claimRules{reader: r, sources: sources, conflicts: map[int64]int64{}, reuses: map[int64]int64{}}
	var (
		key           string
		live, deleted []claimant
	)
	settle := func() {
		c.findConflicts(live)
		c.findReuses(live, deleted)
		live, deleted = live[:0], deleted[:0]
	}
	err := r.EachClaim(ctx, func(claim *store.Claim) {
		if claim.Key != key {
			settle()
			key = claim.Key
		}
		if claim.State == store.Published {
			live = append(live, c.claimant(claim))
		} else if claim.Description.Has(dccap.Title) {
			deleted = append(deleted, c.claimant(claim))
		}
	})
	settle()
	return c, err
}

func (c *claimRules) claimant(claim *store.Claim) claimant {
	source := c.sources[claim.SourceID]
	id, _ := isci.Parse(claim.Key)
	one := claimant{
		id: claim.RecordID, source: claim.SourceID, arrival: claim.Arrival, run: claim.Run, holder: source.SpeaksFor(id.ISIL()),
		origin: xxhash.Sum64String(source.URL + " " + claim.Identifier), substance: substance(&claim.Description),
	}
	for _, title := range slices.Concat(claim.Description.Values(dccap.Title), claim.Description.Values(dccap.Alternative)) {
		one.titles = append(one.titles, xxhash.Sum64String(fold.Words(title.Text)))
	}
	return one
}

// substance hashes what a description says, whatever the order of its values, the
// spelling of its ISCI, and the page that each provider adds as an identifier.
func substance(d *dccap.Description) (sum uint64) {
	for p, value := range d.All() {
		if p == dccap.Type || p == dccap.Identifier && (weburl.HasScheme(value.Text) || isci.Resembles(value.Text)) {
			continue
		}
		sum += xxhash.Sum64String(p.Key() + "\x00" + value.Lang + "\x00" + value.Text)
	}
	return sum
}

// findConflicts sets each record against the first that differs from it. Comparing
// all pairs would not do: a faulty template gives every record the same ISCI.
func (c *claimRules) findConflicts(live []claimant) {
	second := slices.IndexFunc(live, func(one claimant) bool { return one.differsFrom(live[0]) })
	if second < 0 {
		return
	}
	for _, one := range live {
		if one.differsFrom(live[0]) {
			c.conflicts[one.id] = live[0].id
		} else {
			c.conflicts[one.id] = live[second].id
		}
	}
}

func (a claimant) differsFrom(b claimant) bool {
	return a.substance != b.substance && a.origin != b.origin
}

// findReuses sets each live record against the oldest deleted ones.
func (c *claimRules) findReuses(live, deleted []claimant) {
	const most = 8
	slices.SortFunc(deleted, func(a, b claimant) int { return cmp.Compare(a.arrival, b.arrival) })
	deleted = deleted[:min(most, len(deleted))]
	for _, one := range live {
		if i := slices.IndexFunc(deleted, one.reuses); i >= 0 {
			c.reuses[one.id] = deleted[i].id
		}
	}
}

func (a claimant) reuses(gone claimant) bool {
	// When another source withdraws its side of a conflict, what is left is no reuse.
	outlived := a.source != gone.source && (a.run < gone.run || a.holder && !gone.holder)
	sharesTitle := slices.ContainsFunc(a.titles, func(title uint64) bool { return slices.Contains(gone.titles, title) })
	return a.arrival > gone.arrival && !outlived && len(a.titles) > 0 && !sharesTitle
}

func (c *claimRules) judge(ctx context.Context, e *Examined) error {
	r := e.Record
	if !e.Live() || r.ISCI.IsZero() {
		return nil
	}
	if source := c.sources[r.SourceID]; len(source.ISILs) > 0 && !source.SpeaksFor(r.ISCI.ISIL()) {
		e.add(isciForeign.findingf(dccap.Identifier.Key(), r.ISCI.String(), "The source does not speak for %s; correct the ISCI or the source's ISILs.", r.ISCI.ISIL()))
	}
	if err := c.against(ctx, e, c.conflicts[r.ID], isciConflict, "The %s in %s describes this ISCI differently, as “%s”; settle which is right."); err != nil {
		return err
	}
	return c.against(ctx, e, c.reuses[r.ID], isciReused, "The deleted %s in %s had this ISCI for “%s”; give the new collection another.")
}

func (c *claimRules) against(ctx context.Context, e *Examined, otherID int64, rule *Rule, format string) error {
	if otherID == 0 {
		return nil
	}
	if c.lastOther == nil || c.lastOther.ID != otherID {
		var err error
		if c.lastOther, err = c.reader.Record(ctx, otherID); err != nil {
			return err
		}
	}
	other := c.lastOther
	name := "record"
	if !spellsISCI(other.Identifier, other.ISCI.String()) {
		name += " " + excerpt(other.Identifier)
	}
	finding := e.add(rule.findingf(dccap.Identifier.Key(), e.Record.ISCI.String(), format,
		name, other.Source, excerpt(other.Description.First(dccap.Title))))
	finding.OtherRecordID = otherID
	return nil
}
