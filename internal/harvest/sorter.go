package harvest

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/sheaf-isci/sheaf/store"
)

// A sorter tells what is new in each page, and makes that ready for the writer.
type sorter struct {
	converter
	db  *store.DB
	log *slog.Logger
	// drain waits for the writer, so that a look-up sees the earlier pages.
	drain func() error

	// older are records with an earlier datestamp than the stored ones. Either the list has both versions,
	// or the source went back to a backup, and only the end of the list tells which.
	older      map[string]arrival
	olderBytes int
}

func (r *run) newSorter(ctx context.Context, drain func() error) (*sorter, error) {
	roots, err := r.db.ServedURLs(ctx)
	s := &sorter{db: r.db, log: r.log, drain: drain, older: map[string]arrival{}}
	s.converter = converter{sourceID: r.source.ID, runID: r.account.ID, sourceURL: endpoint(r.source.URL)}
	for _, root := range roots {
		s.ownURLs = append(s.ownURLs, endpoint(root+"/oai"))
	}
	return s, err
}

// A change is an arrival that differs from what is stored.
type change struct {
	*arrival
	hash   uint64
	stored store.Known // zero if there is nothing
	record *store.Record
}

func (s *sorter) prepare(ctx context.Context, b *batch) error {
	if b.final {
		b.arrivals = slices.SortedFunc(maps.Values(s.older), func(a, b arrival) int { return strings.Compare(a.Identifier, b.Identifier) })
		s.older, s.olderBytes = map[string]arrival{}, 0
	}
	arrivals := newestOfEach(b.arrivals)
	b.arrivals = nil
	if len(arrivals) == 0 {
		return nil
	}
	if slices.ContainsFunc(arrivals, func(a arrival) bool { return a.repeat }) {
		if err := s.drain(); err != nil {
			return err
		}
	}
	identifiers := make([]string, len(arrivals))
	for i := range arrivals {
		identifiers[i] = arrivals[i].Identifier
	}
	known, err := s.db.Known(ctx, s.sourceID, identifiers)
	if err != nil {
		return err
	}
	var changes []change
	for i := range arrivals {
		a := &arrivals[i]
		if c := (change{arrival: a, hash: a.hash(), stored: known[a.Identifier]}); s.isNews(c, b) {
			changes = append(changes, c)
		}
	}
	if b.puts, err = s.encode(ctx, changes); err != nil {
		return err
	}
	for _, c := range changes {
		c.count(&b.counts)
	}
	return nil
}

// newestOfEach keeps one version of each record of a page: the newest, and of those the last.
func newestOfEach(arrivals []arrival) []arrival {
	if !slices.ContainsFunc(arrivals, func(a arrival) bool { return a.repeat }) {
		return arrivals
	}
	at, kept := map[string]int{}, arrivals[:0]
	for _, a := range arrivals {
		if i, twice := at[a.Identifier]; !twice {
			at[a.Identifier], kept = len(kept), append(kept, a)
		} else if !a.Datestamp.Before(kept[i].Datestamp) {
			a.repeat = kept[i].repeat
			kept[i] = a
		}
	}
	return kept
}

// isNews reports whether c must be stored. If not, it counts it in b or sets it aside.
func (s *sorter) isNews(c change, b *batch) bool {
	if c.stored.ID == 0 {
		return true
	}
	rival, waiting := s.older[c.Identifier]
	if !b.final && !c.Datestamp.IsZero() && c.Datestamp.Before(c.stored.Datestamp) && (c.repeat || c.hash != c.stored.Hash) {
		switch {
		case waiting && !c.Datestamp.Before(rival.Datestamp), !c.repeat && s.olderBytes < maxBytesInFlight:
			s.older[c.Identifier] = c.detached()
			s.olderBytes += c.size()
		case !c.repeat:
			return true
		}
		return false
	}
	if waiting {
		delete(s.older, c.Identifier)
		c.repeat = false // the other version was not counted
	}
	if c.hash != c.stored.Hash {
		return true
	}
	if !c.Datestamp.IsZero() && c.Datestamp.Unix() != c.stored.Datestamp.Unix() {
		b.redates = append(b.redates, store.Known{ID: c.stored.ID, Datestamp: c.Datestamp})
	}
	switch {
	case c.repeat:
	case !c.Deleted && (c.Broken != nil || c.stored.State == store.Quarantined):
		b.counts.Quarantined++
	default:
		b.counts.Unchanged++
	}
	return false
}

// detached returns a copy that does not keep its whole page in memory.
func (a *arrival) detached() arrival {
	own := *a
	own.Metadata, own.Raw, own.About, own.repeat = slices.Clone(a.Metadata), slices.Clone(a.Raw), nil, false
	for _, about := range a.About {
		own.About = append(own.About, slices.Clone(about))
	}
	return own
}

// encode converts the changes on all processors but one, which the writer needs.
func (s *sorter) encode(ctx context.Context, changes []change) ([]*store.Encoded, error) {
	const share = 64
	encoded := make([]*store.Encoded, len(changes))
	var workers errgroup.Group
	workers.SetLimit(max(1, runtime.GOMAXPROCS(0)-1))
	for start := 0; start < len(changes); start += share {
		workers.Go(func() error {
			return guarded(s.log, func() (err error) {
				for i := start; i < min(start+share, len(changes)) && err == nil; i++ {
					encoded[i], err = s.encodeOne(ctx, &changes[i])
				}
				return cmp.Or(err, ctx.Err())
			})
		})
	}
	return encoded, workers.Wait()
}

func (s *sorter) encodeOne(ctx context.Context, c *change) (*store.Encoded, error) {
	c.record = s.convert(c.arrival, c.hash)
	if c.stored.State == store.Published && !c.Deleted && c.record.Payload == nil {
		good, err := s.db.Record(ctx, c.stored.ID)
		if err != nil {
			return nil, err
		}
		if good.Payload != nil {
			return store.Encode(keepEarlier(good, c.record)), nil
		}
	}
	if c.record.Datestamp.IsZero() {
		c.record.Datestamp = s.db.Now()
	}
	return store.Encode(c.record), nil
}

func (c change) count(counts *store.RunCounts) {
	wasLive := c.stored.ID != 0 && c.stored.State != store.Deleted
	switch {
	case c.record.State == store.Quarantined:
		counts.Quarantined++
	case c.Deleted && c.stored.State == store.Deleted:
		counts.Unchanged++
	case c.Deleted:
		counts.Deleted++
	case wasLive && c.stored.State != store.Quarantined:
		counts.Updated++
	default:
		counts.Added++
	}
	if len(c.Repairs) > 0 && c.record.State == store.Published {
		counts.Repaired++
	}
}
