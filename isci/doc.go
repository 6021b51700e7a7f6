// Package isci reads, compares and writes three related identifiers:
//
//   - the ISIL of an organisation (ISO 15511), such as FI-H;
//   - the ISCI of a collection (ISO 27730), such as [FI-H]Hebraica;
//   - the ILII of an item (ISO 20247), such as [FI-H]Hebraica.12345.
//
// Each is a small immutable value whose zero value means "none". A value keeps
// the spelling that it was read in, but the standards ignore case, so compare
// with Equal and index maps by Key, not with ==.
//
// Parsing refuses, with an [*Error], only what a standard forbids and what is
// labelled as another kind. What is legal but doubtful is for the caller to ask
// about: see [ISIL.Registered], [ISIL.Russian] and [FindConfusion].
package isci
