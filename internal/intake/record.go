package intake

import (
	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/dccap/ead"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
)

// sendRecord maps one XML record into item, which already knows its place.
func (r *Reader) sendRecord(item Item, root *etree.Element, out *sink) {
	record, format := crosswalk.Find(root)
	switch item.Format = format; {
	case format == crosswalk.Unknown:
		out.fail(item.Place.errorf("<%s> is not in %s", root.FullTag(), knownXML))
	case format == crosswalk.EAD && r.opts.Series:
		sendUnit(item, ead.Read(record), out)
	default:
		reading := crosswalk.Read(root)
		item.Description, item.Reference = reading.Description, reading.Reference
		out.record(item)
	}
}

// sendUnit sends a finding aid's unit, and then each series below it.
func sendUnit(item Item, unit ead.Unit, out *sink) {
	item.Description, item.Reference = unit.Description, unit.Reference
	parent := out.record(item)
	for _, series := range unit.Series {
		sendUnit(Item{Place: item.Place, Format: item.Format, Parent: parent}, series, out)
	}
}
