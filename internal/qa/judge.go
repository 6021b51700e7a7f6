package qa

import (
	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/store"
)

// Judge applies the rules about one record to a description that was read from
// the given format. It returns nil for a correct one.
func Judge(d *dccap.Description, format crosswalk.Format) []store.Finding {
	if format == crosswalk.Unknown && d.IsEmpty() {
		return []store.Finding{metadataUnmapped.finding("", "", "The record's format cannot be read as a collection description; offer DCCAP, oai_dc, MARCXML or EAD.")}
	}
	var v verdict
	v.ownISCI(d)
	v.obligations(d, format)
	v.languageTags(d, format)
	for property, value := range d.All() {
		v.identifierIn(property, value)
		v.encoding(property, value.Text)
		switch property.Kind() {
		case dccap.KindLanguage:
			v.language(property, value.Text)
		case dccap.KindDate:
			v.date(property, value.Text)
		}
	}
	return v
}

// A verdict gathers findings. Each of its methods applies a rule or a few.
type verdict []store.Finding

func (v *verdict) add(finding store.Finding) { *v = append(*v, finding) }
