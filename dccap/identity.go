package dccap

import "github.com/sheaf-isci/sheaf/isci"

// ISCI returns the first valid ISCI among the identifiers.
func (d *Description) ISCI() (isci.ISCI, bool) {
	for _, v := range d.values[Identifier] {
		if !isci.Resembles(v.Text) {
			continue
		}
		if id, err := isci.Parse(v.Text); err == nil {
			return id, true
		}
	}
	return isci.ISCI{}, false
}

// Complete reports whether d can be published: it has an ISCI, a title and an abstract.
func (d *Description) Complete() bool {
	if !d.Has(Title) || !d.Has(Abstract) {
		return false
	}
	_, ok := d.ISCI()
	return ok
}
