package intake

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/oai"
)

// readEndpoint takes an endpoint's sets, or the records of a static repository.
func (r *Reader) readEndpoint(ctx context.Context, address string, out *sink) error {
	parsed, err := url.Parse(address)
	if err != nil {
		return Place{File: "the address"}.errorf("%w: give an endpoint's base URL, such as https://example.org/oai", errors.Unwrap(err))
	}
	// A password or a key in the address must not reach messages and history.
	place := Place{File: (&url.URL{Scheme: parsed.Scheme, Host: parsed.Host, Path: parsed.Path}).String()}
	client := oai.NewClient(address)
	client.OnWarning = func(warning string) { r.note("%s: %s", place, warning) }
	if r.opts.Configure != nil {
		r.opts.Configure(client)
	}
	if strings.HasSuffix(strings.ToLower(parsed.Path), ".xml") && parsed.RawQuery == "" {
		if static, err := client.Static(ctx); err == nil {
			return r.sendResponse(place, static, out)
		}
	}
	sets := r.newSetSender(place, out)
	for set, err := range client.Sets(ctx) {
		if err != nil {
			return place.errorf("its sets could not be listed: %w", err)
		}
		if sets.send(set); out.stopped {
			return nil
		}
	}
	if len(sets.references) == 0 {
		return place.errorf("the repository has no sets to take as collections")
	}
	return nil
}

// setSender takes each set of one list as a collection.
type setSender struct {
	reader     *Reader
	out        *sink
	place      Place
	references map[string]string // of the sets so far, by setSpec
}

func (r *Reader) newSetSender(place Place, out *sink) *setSender {
	return &setSender{r, out, place, map[string]string{}}
}

func (s *setSender) send(set oai.Set) {
	s.place.Record++
	if set.Spec == "" {
		s.out.fail(s.place.errorf("%w, or the set has no setSpec: save the list to a file and mend it there", ErrBroken))
		return
	}
	if _, seen := s.references[set.Spec]; seen {
		s.reader.note("%s: skipped the set %s, which is listed twice", s.place, set.Spec)
		return
	}
	reading := crosswalk.FromSet(set)
	item := Item{Place: s.place, Description: reading.Description, Reference: reading.Reference, Format: reading.Format}
	if above := strings.LastIndexByte(set.Spec, ':'); above > 0 && s.reader.opts.Series {
		item.Parent = s.references[set.Spec[:above]]
	}
	s.references[set.Spec] = s.out.record(item)
}
