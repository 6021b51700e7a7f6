package intake

import (
	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/internal/crosswalk"
)

// sendRecord maps one XML record into item, which already knows its place.
func (r *Reader) sendRecord(item Item, record *etree.Element, out *sink) {
	reading := crosswalk.Read(record)
	if reading.Format == crosswalk.Unknown {
		out.fail(item.Place.errorf("<%s> is not in %s", record.FullTag(), knownXML))
		return
	}
	item.Description, item.Reference, item.Format = reading.Description, reading.Reference, reading.Format
	out.record(item)
}
