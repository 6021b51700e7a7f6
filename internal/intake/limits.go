package intake

import (
	"fmt"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/table"
)

// Limits on one record. Its size in bytes does not bound its cost alone: a value
// or an element takes a few bytes in a file, and a hundred or more in memory.
const (
	maxValues = 500_000 // in a table's row or a JSON record

	maxJSONBytes = 64 << 20

	maxXMLBytes      = 256 << 20 // a record, which may be a whole finding aid, or a saved response
	maxXMLTokenBytes = 16 << 20  // a tag, or the text between two
	maxXMLNodes      = 4_000_000 // elements, attributes and texts
	maxXMLAttributes = 512       // on an element; each is compared with all before it
)

var (
	errTooManyValues = fmt.Errorf("the record has more than the limit of %d values: check that each collection is a record of its own", maxValues)

	errXMLTooLarge       = fmt.Errorf("this is larger than the limit of %d MiB for one record or response: split the file", maxXMLBytes>>20)
	errXMLTokenTooLarge  = fmt.Errorf("a tag or text is longer than the limit of %d MiB: shorten it, or look for a quote or comment that is never closed", maxXMLTokenBytes>>20)
	errTooManyNodes      = fmt.Errorf("the record has more than the limit of %d elements, attributes and texts: split it, or leave out its list of items", maxXMLNodes)
	errTooManyAttributes = fmt.Errorf("an element has more than the limit of %d attributes: export the file again", maxXMLAttributes)
)

// barsIn is, near enough, the number of values in a row.
func barsIn(row table.Row) (bars int) {
	for _, cell := range row.Cells {
		bars += strings.Count(cell, "|")
	}
	return bars
}

// commasIn counts those between the fields and list items of some JSON.
func commasIn(data []byte) (commas int) {
	quoted := false
	for i := 0; i < len(data); i++ {
		switch b := data[i]; {
		case quoted && b == '\\':
			i++
		case b == '"':
			quoted = !quoted
		case !quoted && b == ',':
			commas++
		}
	}
	return commas
}
