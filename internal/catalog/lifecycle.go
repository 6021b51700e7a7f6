package catalog

import (
	"context"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/store"
)

// Merge makes a new collection of two or more, which live on as its parts (ISO 27730, 4.3.3).
// It takes their languages, owners and places, and the thematic sets that they share.
// Like every operation, it takes ISCIs in any spelling, or bare strings.
func (c *Catalog) Merge(ctx context.Context, whole string, parts []string, title, abstract string) (*Result, error) {
	return c.operate(ctx, "merge", func(o *operation) error {
		var typed Content
		typed.Description.Set(dccap.Title, dccap.Value{Text: title})
		typed.Description.Set(dccap.Abstract, dccap.Value{Text: abstract})
		e := o.typedEdit(&typed)
		for _, p := range Lacks(&e.description) {
			o.problems = append(o.problems, problemf(Invalid, "the merged collection needs its own %s", strings.ToLower(p.Label())).on(p))
		}
		if len(parts) < 2 {
			return problemf(Invalid, "a merge takes two collections or more")
		}
		for _, part := range parts {
			if err := o.problems.note("", o.absorb(e, part)); err != nil {
				return err
			}
		}
		err := o.addSuccessor(e, whole)
		o.action = "merge into " + e.id.String()
		return err
	})
}

func (o *operation) absorb(whole *edit, typed string) error {
	part, err := o.findHeld(typed)
	if err != nil {
		return err
	}
	if slices.Contains(whole.pins, part.ISCI.Key()) {
		return repeated(&edit{id: part.ISCI}, &edit{id: part.ISCI})
	}
	for _, p := range [...]dccap.Property{dccap.Language, dccap.Owner, dccap.IsLocatedAt} {
		whole.description.Add(p, without(part.Description.Values(p), whole.description.Values(p))...)
	}
	if len(whole.pins) == 0 {
		whole.sets = store.ThematicSets(part.Sets)
	}
	whole.sets = slices.DeleteFunc(whole.sets, func(spec string) bool { return !slices.Contains(part.Sets, spec) })
	whole.pin(dccap.HasPart, part.ISCI)
	return nil
}

// Split gives two or more pieces of a collection ISCIs of their own, as its parts (ISO 27730, 4.3.3).
// Each starts as a copy of its description, without its identifiers and links.
func (c *Catalog) Split(ctx context.Context, whole string, pieces []string) (*Result, error) {
	return c.operate(ctx, "split", func(o *operation) error {
		if len(pieces) < 2 {
			return problemf(Invalid, "a split makes two pieces or more")
		}
		old, err := o.findHeld(whole)
		if err != nil {
			return err
		}
		o.action = "split of " + old.ISCI.String()
		for _, piece := range pieces {
			e := copyOf(old)
			e.description.Set(dccap.Identifier)
			for _, s := range sides {
				e.description.Set(s.property)
			}
			e.pin(dccap.IsPartOf, old.ISCI)
			if err := o.problems.note("", o.addSuccessor(e, piece)); err != nil {
				return err
			}
		}
		return nil
	})
}

// Transfer records that a collection has moved (ISO 27730, 4.3.3). The destination is an ISIL,
// under which it keeps its string, or its whole new ISCI. The old record stays published and
// points on. If the ISIL is one of ours, the new record is made too.
func (c *Catalog) Transfer(ctx context.Context, collection, destination string) (*Result, error) {
	return c.operate(ctx, "transfer", func(o *operation) error {
		old, err := o.findHeld(collection)
		if err != nil {
			return err
		}
		to, err := o.destination(old, destination)
		if err != nil {
			return err
		}
		o.action = "transfer to " + to.String()
		pointer := &edit{id: old.ISCI, scope: nothing}
		pointer.pin(dccap.IsReplacedBy, to)
		if err := o.batch.add(pointer); err != nil || !o.mint.owns(to) {
			return err
		}
		e := copyOf(old)
		e.description.Set(dccap.Identifier, withoutIdentity(e.description.Values(dccap.Identifier), old.ISCI)...)
		e.description.Set(dccap.IsReplacedBy)
		for _, earlier := range append(old.Description.ISCIs(dccap.Replaces), old.ISCI) {
			e.pin(dccap.Replaces, earlier)
		}
		return o.addSuccessor(e, to.String())
	})
}

func (o *operation) destination(old *store.Record, typed string) (isci.ISCI, error) {
	if !isci.Resembles(typed) {
		isil, err := isci.ParseISIL(typed)
		if err != nil {
			return isci.ISCI{}, problemf(Invalid, "%v", err)
		}
		typed = "[" + isil.String() + "]" + old.ISCI.Collection()
	}
	to, err := o.mint.parse(typed)
	switch {
	case err != nil:
	case to.ISIL().Equal(old.ISCI.ISIL()):
		err = problemf(Invalid, "%s is already under %s: name the ISIL of the organisation that receives it", old.ISCI, to.ISIL())
	case slices.ContainsFunc(old.Description.ISCIs(dccap.Replaces), to.Equal):
		err = problemf(Taken, "the collection was %s before, and an ISCI is never reused: name a whole new ISCI as the destination, such as %[1]s-2", to)
	}
	return to, err
}

// findHeld is find for a collection that is neither withdrawn nor moved.
func (o *operation) findHeld(typed string) (*store.Record, error) {
	record, err := o.findLive(typed)
	if err != nil {
		return nil, err
	}
	if to, moved := movedTo(record.ISCI, &record.Description); moved {
		return nil, problemf(Invalid, "%s has moved to %s: work on that record or, if the move was a mistake, unlink the two", record.ISCI, to)
	}
	return record, nil
}

func copyOf(r *store.Record) *edit {
	return &edit{scope: wholeRecord, description: r.Description.Clone(), sets: store.ThematicSets(r.Sets), verbatim: true}
}

// addSuccessor adds e as a collection that the life cycle makes, under an ISCI that was never used.
func (o *operation) addSuccessor(e *edit, typed string) (err error) {
	if e.id, err = o.mint.parseOwn(typed); err != nil {
		return err
	}
	e.intent = create
	// Refused here, its links cannot also be reported as a cycle.
	if used, err := o.tx.OwnRecord(o.ctx, e.id); err == nil {
		return admit(e, used)
	}
	if err := o.batch.add(e); err != nil {
		return err
	}
	return o.tx.SetUnlisted(e.id.Key(), true)
}
