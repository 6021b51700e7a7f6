// Package schemas holds the XML schemas of Sheaf's DCCAP binding.
//
// dccap.xsd imports DCMI's schemas by their official URLs, and cld.xsd and
// marcrel.xsd by relative ones, so the three must be served from one folder.
package schemas

import (
	"embed"
	"io/fs"
)

//go:embed *.xsd
var files embed.FS

// FS returns the schemas: dccap.xsd, cld.xsd and marcrel.xsd.
func FS() fs.FS { return files }
