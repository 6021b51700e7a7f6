package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/oai"
)

// A lister is a run on an OAI-PMH repository.
type lister struct {
	*run
	*progress
	calendar
	client *oai.Client

	unlisted []string // the source's sets that the repository no longer names
	recovery recovery
	// tried are the records that were asked for singly in vain, with the cause.
	tried map[string]error
}

func (r *run) harvestRepository(ctx context.Context, client *oai.Client) (err error) {
	identity, static, unidentified := introduce(ctx, client)
	switch {
	case static != nil:
		return r.harvestWhole(ctx, func() error { return r.takeResponse(ctx, static, r.source.URL) })
	case unidentified == nil:
	case !isFault(unidentified) || failureOf(unidentified).Status == 0:
		return unidentified
	default: // a broken Identify need not mean broken lists, and every repository takes days
		identity.Granularity = oai.Days
		r.warn("Identify failed: %v", unidentified)
	}
	l := &lister{run: r, client: client, tried: map[string]error{}}
	l.calendar = calendar{granularity: identity.Granularity, earliest: identity.EarliestDatestamp, now: r.now()}
	if l.progress, err = loadProgress(ctx, r.db, r.source.ID); err != nil {
		return err
	}
	l.recovery.unproven = unidentified != nil
	if err := l.checkSets(ctx); err != nil {
		return err
	}
	if err := l.readPass(ctx); err != nil {
		return err
	}
	return l.finishPass(ctx)
}

// introduce asks a repository for its identity. A static repository, which answers anything with itself, is returned whole.
func introduce(ctx context.Context, client *oai.Client) (oai.Identity, *oai.Response, error) {
	if path, _, _ := strings.Cut(client.BaseURL, "?"); strings.HasSuffix(path, ".xml") || strings.HasSuffix(path, ".xml.gz") {
		if file, err := client.Static(ctx); err == nil && file.Static {
			return file.Identity, file, nil
		} else if err != nil && (!isFault(err) || errors.Is(err, oai.ErrCut)) {
			return oai.Identity{}, nil, err
		}
	}
	retries := client.Retries
	defer func() { client.Retries = retries }()
	client.Retries = 0
	identity, err := client.Identify(ctx)
	if !isFault(err) || isProtocolError(err) {
		return identity, nil, err
	}
	failure := failureOf(err)
	if failure.Status > 0 && failure.Status < 500 {
		if file, err := client.Static(ctx); err == nil && file.Static {
			return file.Identity, file, nil
		} else if err != nil && !isFault(err) {
			return identity, nil, err
		}
	}
	if failure.Failure == oai.NoAnswer && retries > 0 {
		if client.Retries = retries - 1; client.OnRetry != nil {
			client.OnRetry(oai.Retry{URL: failure.URL, Attempt: 1, Cause: failure.Cause})
		}
		identity, err = client.Identify(ctx)
	}
	return identity, nil, err
}

// checkSets warns of the source's sets that the repository does not list.
func (l *lister) checkSets(ctx context.Context) error {
	unlisted := slices.Clone(l.source.Sets)
	if len(unlisted) == 0 {
		return nil
	}
	l.client.Retries = min(l.options.Retries, 1)
	for set, err := range l.client.Sets(ctx) {
		if isFault(err) || errors.Is(err, oai.ErrIncomplete) {
			l.warn("the sets could not be listed: %v", err)
			return nil
		} else if err != nil {
			return err
		}
		if unlisted = slices.DeleteFunc(unlisted, func(spec string) bool { return within(set.Spec, spec) }); len(unlisted) == 0 {
			return nil
		}
	}
	l.unlisted = unlisted
	for _, spec := range unlisted {
		l.warn("the source does not list the set %q; choose others with `harvester edit %s --set`", spec, l.source.Name)
	}
	return nil
}

// within reports whether the set spec is ancestor or lies below it.
func within(spec, ancestor string) bool {
	return spec == ancestor || strings.HasPrefix(spec, ancestor+":")
}

// inSets reports whether any of specs lies within the source's sets, as all do if it has none.
func (r *run) inSets(specs []string) bool {
	return len(r.source.Sets) == 0 || slices.ContainsFunc(r.source.Sets, func(ours string) bool {
		return slices.ContainsFunc(specs, func(spec string) bool { return within(spec, ours) })
	})
}

// readPass reads the windows of the pass under way, or of a new one.
func (l *lister) readPass(ctx context.Context) error {
	// Whoever asks for a full run after the source has failed wants all of it seen afresh.
	if p := l.Pass; p != nil && (!l.request.Full || p.Full && (l.previous == nil || l.previous.FailingURL == "")) {
		marks, err := l.db.Seen(ctx, l.source.ID)
		if err != nil {
			return err
		}
		l.seen, l.account.Resumed, l.recovery.storedToken = newMarkSet(marks), true, p.List.Token != ""
		p.Doubtful = true // offsets will have shifted meanwhile
		p.catchUp(l.calendar)
		return l.readWindows(ctx)
	}
	full := l.request.Full || l.fullIsDue(l.calendar.now, cmp.Or(l.source.FullEvery, DefaultFullEvery))
	prefixes, err := l.prefixes(ctx, full)
	if err == nil {
		err = l.forgetPass(ctx)
	}
	if err != nil {
		return err
	}
	// Repositories offer formats that they have no records in. One that has served before is not given up.
	var first *pass
	var firstErr error
	for _, prefix := range prefixes {
		l.begin(prefix, l.source.Sets, full)
		err = l.readWindows(ctx)
		if !l.Pass.empty() || prefix == l.Prefix || err != nil && !isFault(err) {
			if first != nil && !l.Pass.empty() {
				l.warn("the source offers %s but gave no records in it, so %s was taken", first.Prefix, prefix)
			}
			return err
		}
		if first == nil {
			first, firstErr = l.Pass, err
		}
	}
	l.Pass, l.account.Prefix = first, first.Prefix
	return firstErr
}

// prefixes returns the formats to try, the best first. A full run chooses anew.
func (l *lister) prefixes(ctx context.Context, full bool) ([]string, error) {
	if known := cmp.Or(l.source.Prefix, l.Prefix); l.source.Prefix != "" || known != "" && !full {
		return []string{known}, nil
	}
	l.client.Retries = l.retries()
	formats, err := l.client.Formats(ctx, "")
	if err != nil && !isFault(err) {
		return nil, err
	}
	if prefixes := richestFirst(formats); len(prefixes) > 0 {
		return prefixes, nil
	}
	fallback := cmp.Or(l.Prefix, "oai_dc")
	l.warn("the formats could not be listed, so %s was asked for: %v", fallback, cmp.Or(err, errors.New("the list is empty")))
	return []string{fallback}, nil
}

// richestFirst returns the prefixes of the formats that can be mapped, or else of the first.
func richestFirst(formats []oai.Format) []string {
	rank := func(f oai.Format) int { return crosswalk.Rank(f.Prefix, f.Namespace) }
	var prefixes []string
	for _, f := range slices.SortedStableFunc(slices.Values(formats), func(a, b oai.Format) int { return rank(b) - rank(a) }) {
		if f.Prefix != "" && (rank(f) > 0 || len(prefixes) == 0) {
			prefixes = append(prefixes, f.Prefix)
		}
	}
	return prefixes
}

func (l *lister) readWindows(ctx context.Context) error {
	p := l.Pass
	l.account.Prefix, l.account.Full = p.Prefix, p.Full
	if !p.Full && len(p.Windows) > 0 {
		l.account.From = slices.MinFunc(p.Windows, func(a, b window) int { return a.From.Compare(b.From) }).From
	}
	for len(p.Windows) > 0 {
		err := l.readList(ctx)
		if isFault(err) {
			l.noteURL(err)
			err = l.recover(ctx, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// finishPass gets what the lists did not bring, deletes what is gone, and moves the watermarks.
func (l *lister) finishPass(ctx context.Context) error {
	p := l.Pass
	for _, gap := range p.Gaps {
		l.lack("%s could not be read, and will be asked for again: %s", gap.Window, gap.Cause)
	}
	if len(p.Gaps) > 0 && !l.answered {
		return l.forgetPass(ctx)
	}
	if err := l.fetchWanted(ctx); err != nil {
		return err
	}
	if err := l.pipe.flush(); err != nil {
		return err
	}
	if p.Full {
		if err := l.sweep(ctx, l); err != nil {
			return err
		}
	}
	l.finish(l.calendar, l.account.Held > 0)
	return l.forgetPass(ctx)
}

// badFormat words the refusal of a format.
func (l *lister) badFormat(err error) string {
	return fmt.Sprintf("the source does not give the format %q (%v); choose another with `harvester edit %s --prefix`", l.Pass.Prefix, err, l.source.Name)
}
