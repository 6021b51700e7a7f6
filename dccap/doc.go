// Package dccap describes collections with the Dublin Core Collections
// Application Profile (2007-03-09), as ISO 27730 asks.
//
// A [Description] holds any number of [Value]s for each [Property]. It is read
// from and written as DCCAP XML, simple Dublin Core (oai_dc) and JSON; the
// packages marc and ead below this one add MARC 21 and finding aids. Every
// writer gives well-formed XML with valid attributes, whatever the values hold.
//
// [NormalizeDate] and [NormalizeLanguage] turn values as people type them into
// the forms that the profile wants, and never guess.
package dccap
