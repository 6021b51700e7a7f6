package catalog

import (
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/store"
)

// An import needs leave to take away more than both of these.
const (
	massRecords = 10
	massPercent = 20
)

// noteListed ends the protection of records that an operation made, once a list has them.
// It returns the keys of those that are still protected.
func (o *operation) noteListed() ([]string, error) {
	unlisted, err := o.tx.UnlistedKeys(o.ctx)
	if err != nil {
		return nil, err
	}
	for _, key := range unlisted {
		if o.batch.has(key) {
			if err := o.tx.SetUnlisted(key, false); err != nil {
				return nil, err
			}
		}
	}
	return slices.DeleteFunc(unlisted, o.batch.has), nil
}

// withdrawAbsent withdraws what the input lacks, except the spared: a list
// that is older than a merge, split or transfer must not undo it.
func (o *operation) withdrawAbsent(spared []string) error {
	absent, err := o.tx.OwnKeys(o.ctx, func(key string) bool { return !o.batch.has(key) })
	if err != nil {
		return err
	}
	slices.Sort(spared)
	for _, key := range absent {
		id, err := o.tx.OwnISCI(o.ctx, key)
		if err != nil {
			return err
		}
		if _, isSpared := slices.BinarySearch(spared, key); isSpared {
			o.result.warn("", fmt.Sprintf("%s stays although the input lacks it, because a merge, split or transfer made it: add it to the list, or withdraw it", id))
		} else if err := o.write(&edit{id: id, intent: withdraw, scope: nothing}); err != nil {
			return err
		}
	}
	return nil
}

// massDelete returns a problem if the operation takes too large a share of all
// the records that there were, or of those that were published.
func (o *operation) massDelete(before map[store.State]int) error {
	if len(o.batch.offsets) == 0 && o.result.Withdrawn > 0 {
		return problemf(MassDelete, "the input has no collections, so this import would withdraw all %d: check that it is the right file, and allow the mass deletion if it is meant",
			o.result.Withdrawn)
	}
	tooMany := func(lost, of int) bool { return lost > massRecords && lost*100 > of*massPercent }
	lost, of, which := o.result.Withdrawn+o.result.Unpublished, before[store.Published]+before[store.Draft], "collections"
	if !tooMany(lost, of) {
		lost, of, which = lost-o.withdrawnDrafts, before[store.Published], "published collections"
	}
	if !tooMany(lost, of) {
		return nil
	}
	return problemf(MassDelete, "this import would withdraw or unpublish %d of the %d %s: check that the input is whole, and allow the mass deletion if it is meant",
		lost, of, which)
}
