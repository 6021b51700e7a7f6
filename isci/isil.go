package isci

import (
	"fmt"
	"strings"
)

const (
	maxPrefix = 4
	maxUnit   = 11
)

// An ISIL identifies an organisation: a prefix, a hyphen and a unit, as in DE-1.
type ISIL struct{ text string }

// ParseISIL reads an ISIL, with or without its label. The prefix is put in upper
// case; the unit keeps its spelling.
func ParseISIL(text string) (ISIL, error) {
	return parseAs(KindISIL, ISILSyntax, text, parseISIL)
}

func parseISIL(text string) (ISIL, *Error) {
	for _, r := range text {
		if !isISILChar(r) {
			return ISIL{}, faultf(ISILSyntax, "an ISIL has only A-Z, a-z, 0-9, /, - and :, not %#U%s", r, plainHint(r))
		}
	}
	prefix, unit, found := strings.Cut(text, "-")
	switch {
	case !found:
		return ISIL{}, faultf(ISILSyntax, "an ISIL is a prefix, a hyphen and a unit, as in DE-1, and this has no hyphen")
	case prefix == "" || len(prefix) > maxPrefix || strings.ContainsAny(prefix, "/:"):
		return ISIL{}, faultf(ISILSyntax, "the prefix before the first hyphen must be 1 to %d letters or digits", maxPrefix)
	case unit == "" || len(unit) > maxUnit:
		return ISIL{}, faultf(ISILSyntax, "the unit after the prefix must have 1 to %d characters, not %d", maxUnit, len(unit))
	}
	upper := strings.ToUpper(prefix)
	if len(prefix) == 2 && !isCountry(upper) {
		return ISIL{}, faultf(ISILPrefix, "the prefix %s is no ISO 3166-1 country code%s", prefix, prefixHint(prefix))
	}
	if upper != prefix {
		text = upper + "-" + unit
	}
	return ISIL{text}, nil
}

func isISILChar(r rune) bool {
	return 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r == '-' || r == '/' || r == ':'
}

func plainHint(r rune) string {
	if plain := plainTwin(r); plain != 0 {
		return fmt.Sprintf("; did you mean the ASCII %q?", plain)
	}
	return ""
}

func prefixHint(prefix string) string {
	if likely := LikelyPrefix(prefix); likely != "" {
		return "; did you mean " + likely + "?"
	}
	return ""
}

// String returns the ISIL without its label, or "" for the zero value.
func (i ISIL) String() string { return i.text }

// Label returns the ISIL as it is shown to people: "ISIL DE-1".
func (i ISIL) Label() string { return KindISIL.label(i.text) }

// IsZero reports whether i is the zero value.
func (i ISIL) IsZero() bool { return i.text == "" }

// Key returns the form that all spellings of the ISIL share: its upper case.
func (i ISIL) Key() string { return strings.ToUpper(i.text) }

// Equal reports whether two ISILs name the same organisation.
func (i ISIL) Equal(other ISIL) bool { return strings.EqualFold(i.text, other.text) }

// Prefix returns the part before the first hyphen, in upper case.
func (i ISIL) Prefix() string {
	prefix, _, _ := strings.Cut(i.text, "-")
	return prefix
}

// Unit returns the part after the first hyphen.
func (i ISIL) Unit() string {
	_, unit, _ := strings.Cut(i.text, "-")
	return unit
}

// Country returns the ISO 3166-1 code that is the prefix, or "" if the prefix is
// not a country's.
func (i ISIL) Country() string {
	if prefix := i.Prefix(); len(prefix) == 2 {
		return prefix
	}
	return ""
}

// Registered reports whether the prefix is a country's or one that the ISIL
// Registration Authority is known to have assigned. Others may be newer than
// this package, so they parse.
func (i ISIL) Registered() bool { return i.Country() != "" || isRegistered(i.Prefix()) }

// MarshalText implements [encoding.TextMarshaler].
func (i ISIL) MarshalText() ([]byte, error) { return []byte(i.text), nil }

// UnmarshalText implements [encoding.TextUnmarshaler]. Empty text is the zero value.
func (i *ISIL) UnmarshalText(text []byte) error { return unmarshal(i, text, ParseISIL) }
