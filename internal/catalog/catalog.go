// Package catalog keeps an organisation's own collections: it mints their ISCIs,
// takes in descriptions, and carries out the life cycle of ISO 27730.
//
// Every operation is one transaction. It is put as a batch of edits, one for each
// record, and all batches are applied in the same way: the links are settled first,
// then each record is written with its findings and its history, then the records
// at the other ends of changed links. A refusal is a [Problems], and changes nothing.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/internal/qa"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/store"
)

// Catalog is one person's or program's way into the collections. It is cheap to
// make, and safe for concurrent use.
type Catalog struct {
	db     *store.DB
	author string
	dryRun bool
}

// New returns the catalog in db. The history will name author as the one who made its changes.
func New(db *store.DB, author string) *Catalog { return &Catalog{db: db, author: author} }

// DryRun returns a catalog whose operations tell what they would change, and change nothing.
func (c *Catalog) DryRun() *Catalog {
	dry := *c
	dry.dryRun = true
	return &dry
}

// ErrInitialised is [Init]'s answer for a catalog that is already in use.
var ErrInitialised = errors.New("the catalog has already been created")

// Init gives a new catalog its settings.
func Init(ctx context.Context, db *store.DB, settings store.Settings) error {
	if len(settings.ISILs) == 0 {
		return errNoISIL
	}
	var distinct []isci.ISIL
	for _, isil := range settings.ISILs {
		if !slices.ContainsFunc(distinct, isil.Equal) {
			distinct = append(distinct, isil)
		}
	}
	settings.ISILs = distinct
	return db.Write(ctx, func(tx *store.Tx) error {
		present, err := tx.Settings(ctx)
		if err != nil {
			return err
		}
		if len(present.ISILs) > 0 {
			return fmt.Errorf("%w, for %s", ErrInitialised, present.ISILs[0].Label())
		}
		return errors.Join(tx.SaveSettings(ctx, settings), tx.SetRulesVersion(qa.Version))
	})
}

// ISILAdvice tells what is doubtful about isils, and about minting under the first.
func ISILAdvice(isils []isci.ISIL) []string {
	var advice []string
	for _, isil := range isils {
		for _, finding := range qa.Explain(isci.KindISIL, isil.String()).Findings {
			advice = append(advice, isil.String()+": "+finding.Message)
		}
	}
	national := slices.IndexFunc(isils, func(isil isci.ISIL) bool { return isil.Country() != "" })
	switch {
	case national > 0:
		advice = append(advice, fmt.Sprintf("ISCIs will be minted under %s, but ISO 27730 prefers the country-based %s: give that one first",
			isils[0], isils[national]))
	case national < 0 && len(isils) > 0:
		advice = append(advice, fmt.Sprintf("%s is not country-based; if the organisation has an ISIL that is, ISO 27730 prefers that one", isils[0]))
	}
	return advice
}
