package harvest

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sheaf-isci/sheaf/oai"
)

// maxFailuresInARow is when asking for records one by one is given up.
const maxFailuresInARow = 10

// readSingly gets the current window's records by ListIdentifiers and GetRecord, and moves on if that works.
// It declines a list of more than limit records, unless limit is 0.
func (l *lister) readSingly(ctx context.Context, limit int) (done bool, err error) {
	p, w, guard := l.Pass, l.Pass.Windows[0], newLoopGuard()
	expected, failures := max(p.List.Announced, p.List.Received, 1), 0
	for token := ""; !l.recovery.singlesFutile; {
		l.client.Retries = min(l.options.Retries, 1)
		page, err := l.client.HeadersPage(ctx, w.query(p.Prefix), l.granularity, token)
		if isFault(err) {
			l.recovery.singlesFutile = isSlow(err) && guard.entries > 0 // the same tokens would hang again
			return false, nil
		} else if err != nil {
			return false, err
		}
		l.notePage(page, w)
		if guard.stuck(page.Records) || limit > 0 && max(page.CompleteListSize, guard.entries) > limit {
			return false, nil
		}
		if ok, err := l.fetchListed(ctx, page.Records, &failures); !ok {
			return false, err
		}
		if token = page.Token; token != "" {
			continue
		}
		if guard.distinct.len() < max(expected, page.CompleteListSize) {
			return false, nil
		}
		p.List.Received, p.Doubtful = guard.entries, true
		p.next()
		return true, l.checkpoint(ctx)
	}
	return false, nil
}

// fetchListed gets the records behind headers, and reports whether each was had or is now wanted.
func (l *lister) fetchListed(ctx context.Context, headers []oai.Record, failures *int) (ok bool, err error) {
	set := l.Pass.Windows[0].Set
	for _, header := range headers {
		if header.Broken != nil {
			return false, nil
		}
		l.Pass.met(set, header.Datestamp)
		if l.seen.has(mark(header.Identifier)) || l.tried[header.Identifier] != nil {
			continue
		}
		record, fault := header, error(nil)
		if !header.Deleted {
			record, fault = l.fetch(ctx, header.Header)
		}
		switch {
		case fault == nil:
			*failures = 0
			if err := l.takeRecords(ctx, set, []oai.Record{record}); err != nil {
				return false, err
			}
		case !isFault(fault):
			return false, fault
		default:
			l.tried[header.Identifier] = fault
			if *failures++; !l.want(header.Identifier, header.Datestamp) || *failures >= maxFailuresInARow {
				l.recovery.singlesFutile = true
				return false, nil
			}
		}
	}
	return true, nil
}

// getRecord refuses an answer about another record than was asked for.
func (l *lister) getRecord(ctx context.Context, identifier string) (oai.Record, error) {
	l.client.Retries = min(l.options.Retries, 1)
	record, err := l.client.GetRecord(ctx, identifier, l.Pass.Prefix)
	if err == nil && record.Identifier != identifier {
		err = &oai.RequestError{URL: l.source.URL, Cause: errors.New("GetRecord answers with another record than was asked for")}
	}
	return record, err
}

// errGone is a record that neither GetRecord nor the list of its date knows.
var errGone = &oai.Error{Code: oai.IDDoesNotExist, Message: "the source no longer has it"}

// fetch gets one record, by GetRecord or else from the list of its datestamp.
func (l *lister) fetch(ctx context.Context, header oai.Header) (oai.Record, error) {
	record, fault := l.getRecord(ctx, header.Identifier)
	if !isFault(fault) || header.Datestamp.IsZero() {
		return record, fault
	}
	l.noteURL(fault)
	l.client.Retries = 0
	slice := window{From: header.Datestamp, Until: header.Datestamp}
	page, err := l.client.RecordsPage(ctx, slice.query(l.Pass.Prefix), l.granularity, "")
	if err != nil && !isFault(err) {
		return record, err
	}
	if page == nil {
		return record, fault
	}
	if at := slices.IndexFunc(page.Records, func(r oai.Record) bool { return r.Identifier == header.Identifier }); at >= 0 {
		return page.Records[at], nil
	}
	if errors.Is(fault, oai.IDDoesNotExist) && (err == nil || errors.Is(err, oai.NoRecordsMatch)) {
		return record, errGone
	}
	return record, fault
}

// fetchWanted asks again for the records that earlier runs could not get, and reports all that are still missing.
func (l *lister) fetchWanted(ctx context.Context) error {
	failures := 0
	for _, identifier := range slices.Sorted(maps.Keys(l.Wanted)) {
		header, fault := oai.Header{Identifier: identifier, Datestamp: l.Wanted[identifier]}, l.tried[identifier]
		switch {
		case l.seen.has(mark(identifier)):
			continue
		case fault != nil:
		case l.Pass.Full && !l.Pass.Doubtful:
			delete(l.Wanted, identifier)
			continue
		case failures >= maxFailuresInARow:
			fault = errors.New("it was not asked for, after so many failures")
		default:
			var record oai.Record
			if record, fault = l.fetch(ctx, header); fault == nil {
				failures, fault = 0, l.takeSingles(ctx, record)
			} else if errors.Is(fault, errGone) {
				delete(l.Wanted, identifier)
				continue
			}
			if fault == nil {
				continue
			} else if failures++; !isFault(fault) {
				return fault
			}
		}
		l.lack("the record %s, stamped %s, could not be had, and will be asked for again: %v", identifier, l.granularity.Format(header.Datestamp), fault)
	}
	return nil
}
