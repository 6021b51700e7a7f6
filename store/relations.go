package store

import (
	"context"
	"errors"
	"slices"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/isci"
)

// Relative is a collection that another is linked with.
type Relative struct {
	ISCI   isci.ISCI     `json:"isci"`
	State  State         `json:"state,omitempty"` // Published, Deleted, or empty if it is not known here
	Titles []dccap.Value `json:"title,omitempty"`
}

// Relations are a collection's links, whichever end states them and whichever organisation holds it.
type Relations struct {
	Parents      []Relative `json:"parents"`
	Parts        []Relative `json:"parts"`
	Predecessors []Relative `json:"predecessors"`
	Successors   []Relative `json:"successors"` // as its own record names them
	Claims       []Relative `json:"claims"`     // other records that say they replace it
	Associated   []Relative `json:"associated"`
}

// Relations returns the links of an entry.
func (r *Reader) Relations(ctx context.Context, e *Entry) (Relations, error) {
	var (
		all    Relations
		faults [6]error
	)
	all.Parents, faults[0] = r.bothWays(ctx, e, e.Description.ISCIs(dccap.IsPartOf), dccap.HasPart)
	all.Parts, faults[1] = r.bothWays(ctx, e, e.Description.ISCIs(dccap.HasPart), dccap.IsPartOf)
	all.Predecessors, faults[2] = r.bothWays(ctx, e, e.Description.ISCIs(dccap.Replaces), dccap.IsReplacedBy)
	all.Associated, faults[3] = r.bothWays(ctx, e, e.Description.ISCIs(dccap.AssociatedCollection), dccap.AssociatedCollection)
	all.Successors, faults[4] = r.relatives(ctx, e.Description.ISCIs(dccap.IsReplacedBy))
	all.Claims, faults[5] = r.bothWays(ctx, e, nil, dccap.Replaces)
	all.Claims = slices.DeleteFunc(all.Claims, func(claim Relative) bool { return namesSuccessor(e, claim.ISCI) })
	return all, errors.Join(faults[:]...)
}

// bothWays returns the collections that e names, then the live ones that name e in the inverse property.
func (r *Reader) bothWays(ctx context.Context, e *Entry, named []isci.ISCI, inverse dccap.Property) ([]Relative, error) {
	id, ok := e.ISCI()
	if !ok {
		return r.relatives(ctx, named)
	}
	others, err := r.naming(ctx, inverse, id)
	if err != nil {
		return nil, err
	}
	all, err := r.relatives(ctx, append(named, others...))
	// A withdrawn record no longer speaks, except to say where it went.
	return slices.DeleteFunc(all, func(other Relative) bool {
		return other.State != Published && inverse != dccap.IsReplacedBy && !slices.ContainsFunc(named, other.ISCI.Equal)
	}), err
}

// relatives looks up each ISCI once.
func (r *Reader) relatives(ctx context.Context, ids []isci.ISCI) ([]Relative, error) {
	relatives, seen := []Relative{}, map[string]bool{}
	for _, id := range ids {
		if seen[id.Key()] {
			continue
		}
		seen[id.Key()] = true
		relative := Relative{ISCI: id}
		switch entry, err := r.Entry(ctx, id); {
		case errors.Is(err, ErrNotFound):
		case err != nil:
			return nil, err
		case !entry.Deleted:
			relative.State, relative.Titles = Published, entry.Description.Values(dccap.Title)
		case entry.RecordID != 0:
			relative.State, relative.Titles = Deleted, entry.Description.Values(dccap.Title)
		}
		relatives = append(relatives, relative)
	}
	return relatives, nil
}
