package check

import (
	"context"

	"github.com/sheaf-isci/sheaf/internal/harvest"
	"github.com/sheaf-isci/sheaf/internal/qa"
	"github.com/sheaf-isci/sheaf/store"
)

// endpoint probes a repository and, if it answers, harvests it.
func (c *checker) endpoint(ctx context.Context, url string) error {
	source := &store.Source{SourceIdentity: store.SourceIdentity{Name: "endpoint", URL: url, ISILs: c.ISILs}, SourceSettings: c.Source}
	if err := harvest.Validate(source); err != nil {
		return err
	}
	source.Name = c.name(source.URL) // which now holds no secrets
	if err := c.db.WritePage(ctx, func(tx *store.Tx) error { return tx.SaveSource(ctx, source) }); err != nil {
		return err
	}
	h := harvest.New(c.db, c.Harvest)
	client, err := h.Client(ctx, source)
	if err != nil {
		return err
	}
	probed, err := qa.Probe(ctx, client)
	for _, finding := range probed.Findings {
		c.add(source.Name, source.URL, finding)
	}
	switch {
	case err != nil || !probed.Usable:
		c.note("No records were read from %s.", source.URL)
		return err
	case probed.Static:
		c.note("%s is a static repository, so there was no protocol to test.", source.URL)
	default:
		c.note("The protocol of %s was tested in %d requests.", source.URL, probed.Requests)
	}
	c.account(source, h.Run(ctx, source, harvest.Request{MaxRecords: c.MaxRecords}))
	return ctx.Err()
}

func (c *checker) account(source *store.Source, run *store.Run) {
	c.sampled = c.sampled || run.Sampled
	if run.Prefix != "" {
		c.note("Its records were read as %s.", run.Prefix)
	}
	for _, warning := range run.Warnings {
		c.note("While reading them: %s.", warning)
	}
	if run.Status == store.RunDeferred {
		c.add(source.Name, source.URL, qa.Untested(run.Message))
		return
	}
	for _, lack := range run.Missing {
		c.add(source.Name, source.URL, qa.ListIncomplete(lack))
	}
}
