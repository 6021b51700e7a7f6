package dccap

import "github.com/sheaf-isci/sheaf/isci"

// ISCI returns the ISCI that v's text is, if it is a valid one.
func (v Value) ISCI() (isci.ISCI, bool) {
	if !isci.Resembles(v.Text) { // most values are not, and need no error made for them
		return isci.ISCI{}, false
	}
	id, err := isci.Parse(v.Text)
	return id, err == nil
}

// ISCIs returns those of p's values that are valid ISCIs.
func (d *Description) ISCIs(p Property) []isci.ISCI {
	var ids []isci.ISCI
	for _, v := range d.Values(p) {
		if id, ok := v.ISCI(); ok {
			ids = append(ids, id)
		}
	}
	return ids
}

// ISCI returns the first valid ISCI among the identifiers.
func (d *Description) ISCI() (isci.ISCI, bool) {
	for _, v := range d.values[Identifier] {
		if id, ok := v.ISCI(); ok {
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
