// Package oai speaks OAI-PMH 2.0, the Open Archives Initiative Protocol for
// Metadata Harvesting, for metadata in any format.
//
// A [Handler] serves a [Repository] over HTTP and a [Client] harvests one. Both
// use the same types, and both report the protocol's errors as an [*Error]:
//
//	if errors.Is(err, oai.NoRecordsMatch) { … }
//
// Metadata, descriptions and "about" containers travel as bytes: each is one
// XML element in UTF-8 that declares the namespaces it uses.
//
// The protocol is at https://www.openarchives.org/OAI/openarchivesprotocol.html.
package oai
