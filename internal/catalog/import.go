package catalog

import (
	"context"
	"errors"
	"iter"
	"strings"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/internal/intake"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/store"
)

// ImportOptions are the choices for [Catalog.Import].
type ImportOptions struct {
	Source string // names the input in the history
	// Defaults fill properties, and sets, that a record would be without. [intake.ParseCell] makes them.
	Defaults []intake.Item
	Sync     bool // withdraw what the input lacks
	Adopt    bool // take over other organisations' records
	// AllowMassDelete lets the import withdraw or unpublish over 20% and over 10 of the records.
	AllowMassDelete bool
	// Basis, if not zero, is that of a dry run's result. The import is refused if the catalog has changed since.
	Basis int64
}

// Import adds and updates collections. A table's row changes what it has columns for;
// any other item replaces the description. The database is locked only once all are read.
func (c *Catalog) Import(ctx context.Context, items iter.Seq2[intake.Item, error], options ImportOptions) (*Result, error) {
	o, err := c.begin(ctx)
	if err != nil {
		return nil, err
	}
	defer o.close()
	o.action, o.quiet = strings.TrimSpace("import "+options.Source), !c.dryRun
	for _, item := range options.Defaults {
		for p, v := range item.Description.All() {
			o.defaults.description.Add(p, v)
		}
		o.defaults.sets = append(o.defaults.sets, item.Sets...)
	}
	o.defaults.sets = o.sets.specsOf(o.defaults.sets)

	in := importer{operation: o, ImportOptions: options, scopes: map[*intake.Columns]*scope{}}
	for item, err := range items {
		if err := in.take(&item, err); err != nil {
			return nil, err
		}
		if len(in.problems) >= listLimit {
			return nil, append(in.problems, problemf(Unreadable, "reading stopped at the limit of %d errors: mend these to see any others", listLimit))
		}
	}
	return o.commit(in.finish)
}

// importer turns items into edits.
type importer struct {
	*operation
	ImportOptions
	scopes map[*intake.Columns]*scope
}

func (in *importer) take(item *intake.Item, err error) error {
	if fault, ok := errors.AsType[*intake.Error](err); ok {
		return in.problems.note(fault.Place.String(), problemf(Unreadable, "%v", fault.Err))
	}
	if err != nil {
		return err
	}
	e := &edit{place: item.Place.String(), description: item.Description}
	for _, warning := range item.Warnings {
		in.result.warn(e.place, warning)
	}
	if err := in.problems.note(e.place, in.add(e, item)); err != nil {
		return err
	}
	return in.ctx.Err()
}

func (in *importer) add(e *edit, item *intake.Item) (err error) {
	if e.id, err = in.isciOf(item.Reference, item.Format); err != nil {
		return err
	}
	if item.State == string(store.Deleted) {
		e.intent = withdraw
	}
	if !in.mint.owns(e.id) {
		if !in.Adopt {
			return foreign(e.id)
		}
		if adopted, err := in.adopt(e); !adopted {
			return err
		}
	}
	if !e.formerly.IsZero() && item.Columns == nil && item.SetNames == nil {
		item.Sets = nil // the former holder's setSpecs mean nothing here without their names
	}
	e.scope, e.sets = in.scopeOf(item), in.setsOf(item)
	if item.Parent != "" {
		parent, err := in.isciOf(item.Parent, item.Format)
		if err != nil {
			return err
		}
		e.description.Add(dccap.IsPartOf, isciValue(parent))
	}
	if item.State != "" {
		pinMoves(e)
	}
	if err := in.addDefaultLinks(e); err != nil {
		return err
	}
	return in.batch.add(e)
}

// isciOf also mints from a reference code that merely looks like an ISCI, such as "[12] B".
func (in *importer) isciOf(reference string, format crosswalk.Format) (isci.ISCI, error) {
	id, err := in.mint.parse(reference)
	if err != nil && isci.Resembles(reference) && (format == crosswalk.EAD || format == crosswalk.MARC) && !opensWithISIL(reference) {
		return in.mint.parse("[" + in.mint[0].String() + "]" + reference)
	}
	return id, err
}

// opensWithISIL reports whether text starts as an ISCI does, with letters and a hyphen in the bracket.
func opensWithISIL(text string) bool {
	_, text = isci.CutLabel(text)
	prefix, _, found := strings.Cut(strings.TrimPrefix(text, "["), "-")
	return found && len(prefix) <= 4 && !strings.ContainsAny(prefix, "0123456789] ")
}

func (in *importer) scopeOf(item *intake.Item) *scope {
	switch {
	case item.State == string(store.Deleted) && item.Description.IsEmpty():
		return nothing // a bare tombstone
	case item.Columns == nil && item.Sets == nil:
		return wholeDescription // XML has no place for sets
	case item.Columns == nil:
		return wholeRecord
	}
	s, known := in.scopes[item.Columns]
	if !known {
		s = scopeOf()
		s.sets = item.Columns.HasSets()
		for _, p := range properties {
			s.languages[p] = item.Columns.Languages(p)
		}
		in.scopes[item.Columns] = s
	}
	return s
}

func (in *importer) setsOf(item *intake.Item) []string {
	if item.Columns == nil {
		return in.sets.takeOver(item.Sets, item.SetNames)
	}
	return in.sets.specsOf(item.Sets)
}

// pinMoves protects the links of a transfer again, in a catalog that is rebuilt from its export.
func pinMoves(e *edit) {
	for _, p := range [...]dccap.Property{dccap.Replaces, dccap.IsReplacedBy} {
		for _, other := range e.description.ISCIs(p) {
			if same, err := isci.New(e.id.ISIL(), other.Collection()); err == nil && same.Equal(e.id) {
				e.pin(p, other)
			}
		}
	}
}

// addDefaultLinks gives e its default links at once, since links are settled before any record is written.
func (in *importer) addDefaultLinks(e *edit) error {
	for _, s := range sides {
		p := s.property
		if !in.defaults.description.Has(p) || e.description.Has(p) || e.intent != describe {
			continue
		}
		if !e.scope.covers(p) {
			stored, err := in.catalog.db.OwnContent(in.ctx, e.id.Key())
			if err == nil && stored.Description.Has(p) {
				continue
			} else if err != nil && !errors.Is(err, store.ErrNotFound) {
				return err
			}
		}
		for _, v := range in.defaults.description.Values(p) {
			if target, err := in.mint.parse(v.Text); err != nil || !target.Equal(e.id) {
				e.description.Add(p, v)
			}
		}
	}
	return nil
}

// finish is the part of the import that holds the database.
func (in *importer) finish() error {
	if in.Basis != 0 && in.Basis != in.result.Basis {
		return problemf(Stale, "the catalog has changed since the dry run: look at a new dry run before you confirm")
	}
	before, err := in.tx.OwnCounts(in.ctx)
	if err != nil {
		return err
	}
	if err := in.apply(); err != nil || len(in.problems) > 0 {
		return err
	}
	unlisted, err := in.noteListed()
	if err != nil {
		return err
	}
	if in.Sync {
		if err := in.withdrawAbsent(unlisted); err != nil {
			return err
		}
	}
	refusal := in.massDelete(before)
	in.result.MassDelete = refusal != nil
	switch {
	case refusal == nil || in.AllowMassDelete:
		return nil
	case in.result.DryRun:
		in.result.warn("", refusal.Error())
		return nil
	}
	return refusal
}
