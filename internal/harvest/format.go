package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/oai"
)

// readNewPass begins a pass in the best format that has records. Repositories offer formats that they cannot fill.
func (l *lister) readNewPass(ctx context.Context) error {
	full := l.request.Full || l.fullIsDue(l.run.now(), cmp.Or(l.source.FullEvery, DefaultFullEvery))
	prefixes, err := l.prefixes(ctx, full)
	if err == nil {
		err = l.forgetPass(ctx)
	}
	if err != nil {
		return err
	}
	var best *pass
	var bestErr error
	for _, prefix := range prefixes {
		l.begin(prefix, l.source.Sets, full || prefix != l.Prefix)
		err := l.readWindows(ctx)
		// A format that has served before is not given up for one empty answer.
		if !l.Pass.empty() || prefix == l.Prefix || err != nil && !isFault(err) {
			if best != nil && !l.Pass.empty() {
				l.warn("the source offers %s but gave no records in it, so %s was taken", best.Prefix, prefix)
				l.Makeshift = bestErr != nil
			}
			return err
		}
		if best == nil {
			best, bestErr = l.Pass, err
		}
	}
	l.Pass, l.account.Prefix = best, best.Prefix
	return cmp.Or(l.checkpoint(ctx), bestErr)
}

// prefixes returns the formats to try, the best first. A full run chooses anew.
func (l *lister) prefixes(ctx context.Context, full bool) ([]string, error) {
	if known := cmp.Or(l.source.Prefix, l.Prefix); l.source.Prefix != "" || known != "" && !full && !l.Makeshift {
		return []string{known}, nil
	}
	l.client.Retries = l.retries()
	formats, err := l.client.Formats(ctx, "")
	if err != nil && !isFault(err) {
		return nil, err
	}
	prefixes := richestFirst(formats)
	if len(prefixes) > 0 {
		l.Makeshift = false
		return prefixes, nil
	}
	l.Makeshift = l.Makeshift || l.Prefix == ""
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

// badFormat words the refusal of a format.
func (l *lister) badFormat(err error) string {
	return fmt.Sprintf("the source does not give the format %q (%v); choose another with `harvester edit %s --prefix`", l.Pass.Prefix, err, l.source.Name)
}
