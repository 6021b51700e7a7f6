package store

import (
	"context"
	"slices"
	"strconv"
)

// settleBatch bounds what a transaction holds in memory, and is large enough
// for the search index to be written in few segments.
const settleBatch = 5000

// entryRow is an entry as it is stored, or is about to be.
type entryRow struct {
	seq         int64 // 0 if there is none yet
	key, name   string
	recordID    int64 // 0 if none
	profileID   int64
	fingerprint int64
	profile     profile
	summary     *summary // of recordID, for a row that is to be written
}

// settle brings the entries of the records that were put up to date.
func (tx *Tx) settle(ctx context.Context) error {
	for keys := range slices.Chunk(tx.pending.keys, settleBatch) {
		if err := tx.settleKeys(ctx, keys); err != nil {
			return err
		}
	}
	tx.pending.keys = nil
	clear(tx.pending.touched)
	clear(tx.pending.summaries)
	return nil
}

func (tx *Tx) settleKeys(ctx context.Context, keys []string) error {
	keysJSON := jsonList(keys)
	rivals, err := tx.candidates(ctx, keys, keysJSON)
	if err != nil {
		return err
	}
	stored, err := tx.storedEntries(ctx, keys, keysJSON)
	if err != nil {
		return err
	}
	var changed []entryRow
	for at, old := range stored {
		next, err := tx.nextEntry(ctx, old, rivals[at])
		switch {
		case err != nil:
			return err
		case next.name == "": // nothing was ever served
		case next.fingerprint != old.fingerprint || next.profileID != old.profileID:
			changed = append(changed, next)
		case next.recordID != old.recordID:
			if err := tx.repoint(next); err != nil {
				return err
			}
		}
	}
	return tx.writeEntries(ctx, changed)
}

func (tx *Tx) storedEntries(ctx context.Context, keys []string, keysJSON string) ([]entryRow, error) {
	stored := make([]entryRow, len(keys))
	for at, key := range keys {
		stored[at].key = key
	}
	err := tx.each(ctx, func(row scanner) error {
		var (
			e  entryRow
			at int
		)
		err := row.Scan(&at, &e.seq, &e.name, &e.recordID, &e.profileID, &e.fingerprint, &e.profile.dccap, &e.profile.sets)
		e.key = keys[at]
		stored[at] = e
		return err
	}, `SELECT j.key, e.seq, e.name, coalesce(e.record_id, 0), e.profile_id, e.fingerprint, p.dccap, p.sets
		FROM json_each(?) j CROSS JOIN entries e ON e.key = j.value JOIN profiles p ON p.id = e.profile_id`, keysJSON)
	return stored, err
}

// nextEntry works out what an entry should be, given its records in order of preference.
func (tx *Tx) nextEntry(ctx context.Context, old entryRow, rivals []candidate) (entryRow, error) {
	live, err := tx.living(ctx, rivals)
	if err != nil {
		return old, err
	}
	if len(live) == 0 {
		return tx.tombstone(ctx, old, rivals)
	}
	best, next := live[0], old
	if next.summary, err = tx.summaryOf(ctx, best.id); err != nil {
		return old, err
	}
	if next.profile, err = tx.classify(ctx, next.summary, live); err != nil {
		return old, err
	}
	next.profile.dccap = next.summary.complete || old.profile.dccap
	next.recordID = best.id
	next.fingerprint = hashOf(strconv.FormatInt(best.id, 10), strconv.FormatInt(best.version, 10), best.source.URL)
	next.nameOnce()
	next.profileID, err = tx.profileID(ctx, next.profile)
	return next, err
}

// tombstone keeps the entry's sets, and points to the deleted record that can say what it was.
func (tx *Tx) tombstone(ctx context.Context, old entryRow, rivals []candidate) (next entryRow, err error) {
	next = entryRow{seq: old.seq, key: old.key, name: old.name, profile: profile{deleted: true, dccap: old.profile.dccap, sets: old.profile.sets}}
	at := slices.IndexFunc(rivals, func(c candidate) bool { return c.state == Deleted })
	if at >= 0 {
		next.recordID = rivals[at].id
		if next.summary, err = tx.summaryOf(ctx, next.recordID); err != nil {
			return old, err
		}
	}
	if old.seq == 0 {
		// An ISCI that we never saw alive gets a tombstone too, unless it was only a draft of ours.
		if at < 0 || next.summary.isci.IsZero() || rivals[at].source.ID == 0 && !next.summary.complete {
			return old, nil
		}
		classified, err := tx.classify(ctx, next.summary, rivals[at:at+1])
		if err != nil {
			return old, err
		}
		next.profile.dccap, next.profile.sets = true, classified.sets
		next.nameOnce()
	}
	if at >= 0 && tx.kind == Catalog && !next.summary.complete {
		next.summary = nil // withdrawn as a draft, whose links were never public
	}
	next.profileID, err = tx.profileID(ctx, next.profile)
	return next, err
}

// nameOnce gives a new entry the name that its OAI identifier will always have.
func (e *entryRow) nameOnce() {
	switch {
	case e.name != "":
	case e.summary.isci.IsZero():
		e.name = e.key
	default:
		e.name = e.summary.isci.String()
	}
}

// repoint changes the record behind a tombstone, which harvesters do not see.
func (tx *Tx) repoint(e entryRow) error {
	if err := tx.exec(`UPDATE entries SET record_id = nullif(?, 0) WHERE seq = ?`, e.recordID, e.seq); err != nil {
		return err
	}
	if err := tx.exec(`DELETE FROM links WHERE seq = ?`, e.seq); err != nil {
		return err
	}
	return tx.insertLinks(e)
}
