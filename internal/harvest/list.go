package harvest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// When a list that brings no new record is given up. Servers that filter after paging send long runs of empty pages.
const (
	maxEmptyPages    = 500
	maxRepeatedPages = 100
)

// A loopGuard judges a list by its new identifiers. Tokens tell nothing: some servers repeat one, and some invent them for ever.
type loopGuard struct {
	distinct        *markSet
	entries         int
	empty, repeated int // pages since the last new record
}

func newLoopGuard() *loopGuard { return &loopGuard{distinct: newMarkSet(nil)} }

// stuck takes in a page, and reports whether the list leads nowhere.
func (g *loopGuard) stuck(records []oai.Record) bool {
	before := g.distinct.len()
	for i := range records {
		if records[i].Identifier == "" {
			g.distinct.add(mark(string(records[i].Raw)))
		} else {
			g.distinct.add(mark(records[i].Identifier))
		}
	}
	switch g.entries += len(records); {
	case g.distinct.len() > before:
		g.empty, g.repeated = 0, 0
	case len(records) == 0:
		g.empty++
	default:
		g.repeated++
	}
	return g.empty >= maxEmptyPages || g.repeated >= maxRepeatedPages
}

// readList follows the current window's list to its end, and moves on. After an error the window is still current.
func (l *lister) readList(ctx context.Context) error {
	p, w, guard := l.Pass, l.Pass.Windows[0], newLoopGuard()
	for {
		l.client.Retries = l.retries()
		page, err := l.client.RecordsPage(ctx, w.query(p.Prefix), l.granularity, p.List.Token)
		if page != nil && (err == nil || !isProtocolError(err) || l.meansEmpty(err, w)) {
			l.notePage(page, w)
		}
		if err != nil && !l.meansEmpty(err, w) {
			if page != nil { // a protocol error does not carry its URL
				l.account.FailingURL = page.URL
			}
			if page != nil && len(page.Records) > 0 { // the whole ones before a cut
				if err := l.takeRecords(ctx, w.Set, page.Records); err != nil {
					return err
				}
			}
			return err
		}
		l.account.Pages++
		l.answered = l.answered || !w.Part
		l.recovery.storedToken, l.recovery.unproven = false, false
		p.List.Token = page.Token
		p.List.Received += len(page.Records)
		l.report(p.List.Received, p.List.Announced)

		if slices.ContainsFunc(page.Records, func(r oai.Record) bool { return r.Identifier == "" }) && !slices.Contains(p.Suspect, w) {
			p.Suspect = append(p.Suspect, w) // such a record cannot be asked for by itself
		}
		stuck := guard.stuck(page.Records)
		if page.Token == "" {
			l.endList(page, guard)
		} else if stuck {
			l.account.FailingURL = page.URL
			p.giveUp(fmt.Sprintf("it goes round in circles, with %d pages in a row that brought nothing new", guard.empty+guard.repeated))
		}
		if err := l.takeRecords(ctx, w.Set, page.Records); err != nil || page.Token == "" || stuck {
			l.recovery.restarts = 0
			return err
		}
	}
}

// meansEmpty reports whether a protocol error only says that there are no more records.
func (l *lister) meansEmpty(err error, w window) bool {
	if !isProtocolError(err) {
		return false
	}
	unknownSet := w.Set != "" && errors.Is(err, oai.NoSetHierarchy) || slices.Contains(l.unlisted, w.Set) && errors.Is(err, oai.BadArgument)
	return errors.Is(err, oai.NoRecordsMatch) || unknownSet && l.Pass.List.Token == ""
}

func (l *lister) notePage(page *oai.Page, w window) {
	p := l.Pass
	if p.Began.IsZero() {
		// A clock that is ahead will be put right one day, and starting too early only repeats records.
		if p.Began = earlier(page.ResponseDate, l.run.now()); p.Began.IsZero() {
			p.Began = l.run.now().Add(-day)
		}
	}
	l.account.Until = p.Began
	if size := page.CompleteListSize; size > 0 {
		countsDown := size == p.List.Announced-p.List.PageSize // some servers announce what is left
		p.List.Shrunk = p.List.Shrunk || size < p.List.Announced && !countsDown
		p.Doubtful = p.Doubtful || size < p.List.Announced
		p.List.Announced = size
	}
	p.List.PageSize = len(page.Records)
	if n := len(page.Records); n > 0 {
		p.List.Last = page.Records[n-1].Datestamp
	}
	for _, repair := range page.Repairs {
		l.warn("a page of %s was mended: %s", window{Set: w.Set}, repair)
	}
}

// endList judges a list by its last page.
func (l *lister) endList(last *oai.Page, guard *loopGuard) {
	p, w := l.Pass, l.Pass.Windows[0]
	received, announced := p.List.Received, p.List.Announced
	switch repeats := guard.entries - guard.distinct.len(); {
	case received < announced && !last.HasToken:
		l.account.FailingURL = last.URL
		p.giveUp(fmt.Sprintf("it stopped after %d of the %d records that were announced", received, announced))
		return
	case received < announced: // the protocol lets the size be an estimate
		l.warn("%s ended after %d of the %d records that were announced", w, received, announced)
		if p.Doubtful = true; !w.Again {
			w.Again = true
			p.Suspect = append(p.Suspect, w)
		}
	case p.List.Shrunk && !w.Again: // where a list pages by offset, one record's going makes another be skipped
		p.Windows = append(p.Windows, window{Set: w.Set, From: w.From, Until: w.Until, Again: true})
	case repeats > 0, received == 0: // a repeat may stand in another record's place
		p.Doubtful = true
	}
	p.next()
}

// takeRecords stores records together with the place in the pass.
func (l *lister) takeRecords(ctx context.Context, set string, records []oai.Record) error {
	before := l.seen.len()
	for i := range records {
		l.Pass.met(set, records[i].Datestamp)
	}
	err := l.takeSingles(ctx, records...)
	if l.seen.len() > before {
		l.recovery.fruitless = 0
	}
	return err
}

// takeSingles is takeRecords for those that no list brought, and that must move no watermark.
func (l *lister) takeSingles(ctx context.Context, records ...oai.Record) error {
	for i := range records {
		switch record := &records[i]; {
		case record.Identifier == "":
			l.Pass.Doubtful = true
		case record.Broken != nil && !record.Deleted: // it may be mended without a new datestamp
			l.want(record.Identifier, record.Datestamp)
		default:
			delete(l.Wanted, record.Identifier)
		}
	}
	return l.take(ctx, arrivalsOf(records), l.progress)
}

// checkpoint stores the place in the pass.
func (l *lister) checkpoint(ctx context.Context) error { return l.takeSingles(ctx) }

// forgetPass stores the progress without a pass.
func (l *lister) forgetPass(ctx context.Context) error {
	if err := l.pipe.flush(); err != nil {
		return err
	}
	l.Pass = nil
	return l.write(ctx, func(tx *store.Tx) error {
		return errors.Join(tx.SaveProgress(l.source.ID, l.encode()), tx.ForgetSeen(l.source.ID))
	})
}
