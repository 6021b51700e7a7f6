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
	case format == crosswalk.MARC && notACollection(record) != "":
		r.note("%s: skipped %s", item.Place, notACollection(record))
	case format == crosswalk.EAD && r.opts.Series:
		sendUnit(item, ead.Read(record), out)
	default:
		reading := crosswalk.Read(root)
		item.Description, item.Reference = reading.Description, reading.Reference
		out.record(item)
	}
}

// notACollection names a MARC record that library systems export among the descriptions, by Leader/05 and 06.
func notACollection(record *etree.Element) string {
	leader := record.SelectElement("leader")
	if leader == nil || len(leader.Text()) != 24 {
		return ""
	}
	switch status, kind := leader.Text()[5], leader.Text()[6]; {
	case status == 'd':
		return "a record that is marked as deleted"
	case record.FindElement("datafield[@tag='245']") != nil:
		return ""
	case kind == 'u' || kind == 'v' || kind == 'x' || kind == 'y':
		return "a holdings record"
	case kind == 'z':
		return "an authority record"
	}
	return ""
}

// sendUnit sends a finding aid's unit, and then each series below it.
func sendUnit(item Item, unit ead.Unit, out *sink) {
	item.Description, item.Reference = unit.Description, unit.Reference
	parent := out.record(item)
	for _, series := range unit.Series {
		sendUnit(Item{Place: item.Place, Format: item.Format, Parent: parent}, series, out)
	}
}
