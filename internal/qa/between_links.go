package qa

import (
	"context"
	"slices"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	relationCycle = define(ScopeCatalog, Rule{
		Name: "relation-cycle", Severity: store.Error, Clause: "ISO 27730, 4.3.3 and 5.2",
		Summary: "Links make a collection a part of itself, or its own successor.",
		Remedy:  "Follow the links round and remove the one that points the wrong way. hasPart and isPartOf are easily swapped.",
	})
	relationDangling = define(ScopeCatalog, Rule{
		Name: "relation-dangling", Severity: store.Warning, Clause: "ISO 27730, 5.2",
		Summary: "A link other than replaces names an ISCI that is unknown or a draft, although its organisation is in the catalog.",
		Remedy:  "Correct the ISCI, or publish the collection that it names.",
	})
	relationOneWay = define(ScopeCatalog, Rule{
		Name: "relation-one-way", Severity: store.Notice, Clause: "ISO 27730, 5.2",
		Summary: "A hasPart lacks the matching isPartOf in the other record, or the reverse.",
		Remedy:  "State the link in both records, so that it can be followed from either.",
	})
	replacesIncomplete = define(ScopeCatalog, Rule{
		Name: "replaces-incomplete", Severity: store.Warning, Clause: "ISO 27730, 4.3.3 and 5.1",
		Summary: "A moved collection does not list all of its earlier ISCIs.",
		Remedy:  "Name every earlier ISCI in replaces, not only the last.",
	})
)

// RulesNeedingAll names the rules that would mislead about a sample of the records.
func RulesNeedingAll() []string { return []string{relationDangling.Name} }

// linkRules holds what the rules about links need to know of the whole catalog.
type linkRules struct {
	reader            *store.Reader
	parts, succession graph
	earlier           map[string][]string // by key, the keys that the collection is said to have had
	liveISILs         map[string]bool
	importing         map[string]bool
}

func newLinkRules(ctx context.Context, r *store.Reader, importing map[string]bool) (*linkRules, error) {
	l := &linkRules{reader: r, importing: importing, earlier: map[string][]string{}}
	move := func(from, to string) {
		l.succession.join(from, to)
		l.earlier[to] = append(l.earlier[to], from)
	}
	err := r.EachLink(ctx, func(link store.Link) {
		switch link.Property {
		case dccap.HasPart:
			l.parts.join(link.From, link.To)
		case dccap.IsPartOf:
			l.parts.join(link.To, link.From)
		case dccap.IsReplacedBy:
			move(link.From, link.To)
		case dccap.Replaces:
			move(link.To, link.From)
		}
	})
	if err != nil {
		return nil, err
	}
	l.parts.findRings()
	l.succession.findRings()
	l.liveISILs, err = r.LiveISILs(ctx)
	return l, err
}

// inverses are the properties that link collections, each with the one that points back.
var inverses = [...]struct{ property, back dccap.Property }{
	{dccap.HasPart, dccap.IsPartOf}, {dccap.IsPartOf, dccap.HasPart},
	{dccap.AssociatedCollection, dccap.AssociatedCollection},
	{dccap.Replaces, dccap.IsReplacedBy}, {dccap.IsReplacedBy, dccap.Replaces},
}

// A mention is an ISCI in one of a record's relations.
type mention struct {
	in       *Examined
	property dccap.Property
	target   isci.ISCI
}

// judge applies the rules to a batch of records, with one query for all their links.
func (l *linkRules) judge(ctx context.Context, batch []*Examined) error {
	var (
		mentions []mention
		back     []store.Link
	)
	for _, e := range batch {
		if !e.Live() {
			continue
		}
		key := e.Record.ISCI.Key()
		for _, pair := range inverses {
			for _, target := range e.Record.Description.ISCIs(pair.property) {
				mentions = append(mentions, mention{e, pair.property, target})
				back = append(back, store.Link{From: target.Key(), Property: pair.back, To: key})
			}
		}
		l.completeness(ctx, e, key)
	}
	checks, err := l.reader.CheckLinks(ctx, back)
	for i, check := range checks {
		l.cycle(mentions[i], back[i])
		l.otherEnd(mentions[i], back[i], check)
	}
	return err
}

func (m mention) report(rule *Rule, format string, args ...any) {
	m.in.add(rule.findingf(m.property.Key(), m.target.String(), format, args...))
}

func (m mention) isPartLink() bool {
	return m.property == dccap.HasPart || m.property == dccap.IsPartOf
}

func (l *linkRules) cycle(m mention, back store.Link) {
	switch {
	case m.isPartLink() && l.parts.inRing(back.From, back.To):
		m.report(relationCycle, "This link is in a ring that makes the collection a part of itself; remove one of the ring's links.")
	case (m.property == dccap.Replaces || m.property == dccap.IsReplacedBy) && l.succession.inRing(back.From, back.To):
		m.report(relationCycle, "This link is in a ring that makes the collection its own successor; remove one of the ring's links.")
	}
}

func (l *linkRules) otherEnd(m mention, back store.Link, check store.LinkCheck) {
	switch {
	case m.property == dccap.Replaces: // an earlier ISCI need not have a record any more
	case check.State == "" && l.liveISILs[m.target.ISIL().Key()]:
		m.report(relationDangling, "No collection of %s has this ISCI; correct it, or publish that collection.", m.target.ISIL())
	case check.State == store.Draft && m.in.Record.State == store.Published:
		m.report(relationDangling, "That collection is a draft, so harvesters cannot follow the link; complete it.")
	case l.importing[back.From] && l.importing[back.To]: // the import will point back
	case check.State == store.Published && m.isPartLink() && !check.Exists && back.To != "" && back.To != back.From:
		m.report(relationOneWay, "That record does not point back; give it %s %s.", back.Property, excerpt(m.in.Record.ISCI.String()))
	}
}

// completeness looks one move beyond the ISCIs that a record lists. If the list
// has any gap, one shows there.
func (l *linkRules) completeness(ctx context.Context, e *Examined, key string) {
	if len(l.earlier[key]) == 0 || !carriesReplaces(e.Record) {
		return
	}
	chain := append(e.Record.Description.ISCIs(dccap.Replaces), e.Record.ISCI)
	listed := map[string]bool{}
	for _, id := range chain {
		listed[id.Key()] = true
	}
	const most = 10
	found := 0
	for _, id := range chain {
		for _, missing := range l.earlier[id.Key()] {
			if listed[missing] {
				continue
			}
			listed[missing] = true
			e.add(replacesIncomplete.finding(dccap.Replaces.Key(), l.spelling(ctx, missing, id), "The collection had this ISCI earlier; add it to replaces."))
			if found++; found == most {
				return
			}
		}
	}
}

func carriesReplaces(r *store.Record) bool {
	format := formatOf(r)
	return format == crosswalk.Unknown || format.Carries(dccap.Replaces)
}

// spelling finds how an earlier ISCI is written, in its own entry or in its
// successor's. Failing that the key will do: it is the same ISCI.
func (l *linkRules) spelling(ctx context.Context, key string, successor isci.ISCI) string {
	if entry, err := l.reader.EntryNamed(ctx, key); err == nil {
		return entry.Name
	}
	if entry, err := l.reader.Entry(ctx, successor); err == nil {
		earlier := entry.Description.ISCIs(dccap.Replaces)
		if i := slices.IndexFunc(earlier, func(id isci.ISCI) bool { return id.Key() == key }); i >= 0 {
			return earlier[i].String()
		}
	}
	return key
}
