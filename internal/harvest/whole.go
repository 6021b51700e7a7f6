package harvest

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// harvestWhole is a run on a source that has no dates to ask by: files, a static repository, or sets.
// What read does not bring is swept, unless something could not be read.
func (r *run) harvestWhole(ctx context.Context, read func() error) error {
	r.account.Full = true
	forget := func(tx *store.Tx) error { return tx.ForgetSeen(r.source.ID) }
	if err := r.write(ctx, forget); err != nil {
		return err
	}
	if err := cmp.Or(read(), r.pipe.flush()); err != nil {
		return err
	}
	if len(r.missing) == 0 {
		r.answered = true
		if err := r.sweep(ctx, nil); err != nil {
			return err
		}
	}
	return r.write(ctx, forget)
}

// A gatherer makes pages of arrivals that come one at a time.
type gatherer struct {
	*run
	page []arrival
}

func (g *gatherer) add(ctx context.Context, a arrival) error {
	const pageSize = 200
	if g.page = append(g.page, a); len(g.page) < pageSize {
		return nil
	}
	return g.flush(ctx)
}

func (g *gatherer) flush(ctx context.Context) error {
	page := g.page
	g.page = nil
	defer func() { g.report(g.received, 0) }()
	return g.take(ctx, page, nil)
}

// takeResponse takes the records of a saved response, or of a static repository in its best format.
func (r *run) takeResponse(ctx context.Context, response *oai.Response, place string) error {
	records := response.Records
	if response.Static {
		prefixes := richestFirst(response.Formats)
		if r.source.Prefix != "" {
			prefixes = []string{r.source.Prefix}
		}
		at := slices.IndexFunc(prefixes, func(prefix string) bool { return len(response.RecordsIn(prefix)) > 0 })
		if at >= 0 {
			records, r.account.Prefix = response.RecordsIn(prefixes[at]), prefixes[at]
		} else if len(records) > 0 {
			r.lack("%s has no records in the format %s; choose another with `harvester edit %s --prefix`", place, fmt.Sprint(prefixes), r.source.Name)
			return nil
		}
	}
	r.account.Pages++
	g := gatherer{run: r}
	for _, record := range records {
		if record.Identifier == "" {
			r.lack("%s has a record without an identifier", place)
		}
		if record.Identifier == "" || r.inSets(record.Sets) {
			if err := g.add(ctx, arrival{Record: record}); err != nil {
				return err
			}
		}
	}
	for _, set := range response.Sets {
		if set.Spec == "" {
			r.lack("%s has a set that cannot be read", place)
		} else if err := g.addSet(ctx, set); err != nil {
			return err
		}
	}
	return g.flush(ctx)
}

// harvestSets takes each of a repository's sets as a collection.
func (r *run) harvestSets(ctx context.Context, client *oai.Client) error {
	client.OnWarning = func(warning string) { r.lack("%s", warning) } // nothing can confirm that a set is gone
	return r.harvestWhole(ctx, func() error {
		g := gatherer{run: r}
		for set, err := range client.Sets(ctx) {
			if err == nil {
				err = g.addSet(ctx, set)
			}
			if err != nil {
				return cmp.Or(g.flush(ctx), err)
			}
		}
		return g.flush(ctx)
	})
}

func (g *gatherer) addSet(ctx context.Context, set oai.Set) error {
	if !g.inSets([]string{set.Spec}) {
		return nil
	}
	reading := crosswalk.FromSet(set)
	reading.Namespace = oai.Namespace
	return g.add(ctx, mapped(set.Spec, reading))
}

// mapped makes an arrival of a description that came as something else than an XML record. Its payload is DCCAP.
func mapped(identifier string, reading crosswalk.Reading) arrival {
	payload := reading.Description.AppendXML(nil, dccap.XMLOptions{})
	return arrival{Record: oai.Record{Header: oai.Header{Identifier: identifier}, Metadata: payload}, reading: &reading}
}
