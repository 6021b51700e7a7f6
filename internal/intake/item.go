// Package intake turns the files that libraries have into descriptions of collections,
// and writes descriptions as tables that read back the same.
//
// It tells a file's kind by its content. It never mints an ISCI and never touches a database.
package intake

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
)

// Item is one collection as the input describes it. Its text is trimmed, NFC and fit for XML.
type Item struct {
	Place Place
	// Reference is the isci cell, an ISCI or a reference code, as typed. It is empty if the input has none.
	Reference   string
	Description dccap.Description
	// Columns is nil unless the item is a table's row, which speaks only for the columns that it has.
	Columns *Columns
	// Sets are names in a table, and setSpecs in JSON Lines, where SetNames may name them.
	Sets     []string
	SetNames map[string]string
	State    string // JSON Lines only
	Parent   string // the Reference of the unit above a series or a set
	Format   crosswalk.Format
	Warnings []string // without the place

	Identifier string   // the OAI identifier, in a saved response
	Repairs    []string // what was mended to read a saved response
}

// Columns says what a table has columns for. Its rows share it.
type Columns struct {
	languages map[dccap.Property][]string
	sets      bool
}

// Has reports whether the table has a column for p.
func (c *Columns) Has(p dccap.Property) bool { return len(c.languages[p]) > 0 }

// Languages returns the language tags of p's columns, with "" for an untagged one.
func (c *Columns) Languages(p dccap.Property) []string { return c.languages[p] }

// HasSets reports whether the table has a set column.
func (c *Columns) HasSets() bool { return c.sets }

func (c *Columns) add(f field) {
	if c.languages == nil {
		c.languages = map[dccap.Property][]string{}
	}
	c.sets = c.sets || f.role == roleSet
	if f.role == roleProperty && !slices.Contains(c.languages[f.property], f.lang) {
		c.languages[f.property] = append(c.languages[f.property], f.lang)
	}
}

// Place is where an item or a fault stands. Numbers count from 1, and 0 means none.
type Place struct {
	File   string
	Sheet  string
	Row    int // of a table, as a spreadsheet numbers it
	Record int // of a file of records
	Line   int // of XML or JSON
}

func (p Place) String() string {
	place := p.File
	if p.Sheet != "" {
		place += fmt.Sprintf(", sheet %q", p.Sheet)
	}
	if p.Row > 0 {
		place += fmt.Sprintf(", row %d", p.Row)
	}
	if p.Record > 0 {
		place += fmt.Sprintf(", record %d", p.Record)
	}
	if p.Line > 0 {
		place += fmt.Sprintf(", line %d", p.Line)
	}
	return place
}

// Error is a fault in the input. Every error that a Reader yields is one, except a context's.
type Error struct {
	Place Place
	Err   error
}

func (e *Error) Error() string { return e.Place.String() + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// Faults that quality reports have rules for.
var (
	ErrBroken     = errors.New("the XML is not well formed")
	ErrNoMetadata = errors.New("the record has no metadata")
)

func (p Place) errorf(format string, args ...any) error {
	return &Error{p, fmt.Errorf(format, args...)}
}
