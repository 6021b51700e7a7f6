package intake

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/weburl"
	"github.com/sheaf-isci/sheaf/internal/xmltext"
	"github.com/sheaf-isci/sheaf/isci"
)

func tidy(text string) string { return norm.NFC.String(strings.TrimSpace(text)) }

// firstIllegal returns the first character of text that XML cannot carry.
func firstIllegal(text string) rune {
	for _, r := range text {
		if _, changed := xmltext.Clean(string(r)); changed {
			return r
		}
	}
	return '\uFFFD'
}

// cleanProse drops what XML cannot carry, with a warning.
func (item *Item) cleanProse(name, text string) string {
	clean, changed := xmltext.Clean(text)
	if changed {
		warning := fmt.Sprintf("%s: dropped the character %U, which XML cannot carry", name, firstIllegal(text))
		if !slices.Contains(item.Warnings, warning) {
			item.Warnings = append(item.Warnings, warning)
		}
	}
	return tidy(clean)
}

// cleanIdentifier refuses what XML cannot carry: without the character, it would identify something else.
func cleanIdentifier(name, text string) (string, error) {
	if _, changed := xmltext.Clean(text); changed {
		return "", fmt.Errorf("%s %q holds the character %U, which XML cannot carry: remove it", name, text, firstIllegal(text))
	}
	return tidy(text), nil
}

func (item *Item) cleanText(p dccap.Property, text string) (string, error) {
	if p.Kind() == dccap.KindIdentifier || p.Kind() == dccap.KindRelation {
		return cleanIdentifier(p.Key(), text)
	}
	return item.cleanProse(p.Key(), text), nil
}

// finish cleans an item that came as a whole record, and gives it its Reference.
func (item *Item) finish() (err error) {
	read := item.Description
	item.Description = dccap.Description{}
	for p, v := range read.All() {
		if v.Text, err = item.cleanText(p, v.Text); err != nil {
			return &Error{item.Place, err}
		}
		if v.Text != "" {
			item.Description.Add(p, v)
		}
	}
	if !isci.Resembles(item.Reference) {
		item.Reference = reference(&item.Description, item.Reference)
	}
	if item.Reference, err = cleanIdentifier("the reference", item.Reference); err != nil {
		return &Error{item.Place, err}
	}
	return nil
}

// reference prefers an ISCI, then the format's own reference code, then what was meant as an ISCI,
// then an identifier that is no address.
func reference(d *dccap.Description, code string) string {
	if id, ok := d.ISCI(); ok {
		return id.String()
	}
	if code != "" {
		return code
	}
	identifiers := d.Values(dccap.Identifier)
	if i := slices.IndexFunc(identifiers, func(v dccap.Value) bool { return v.Scheme == dccap.SchemeISCI || isci.Resembles(v.Text) }); i >= 0 {
		return identifiers[i].Text
	}
	if i := slices.IndexFunc(identifiers, func(v dccap.Value) bool { return !weburl.Is(v.Text) }); i >= 0 {
		return identifiers[i].Text
	}
	return ""
}
