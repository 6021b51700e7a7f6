package qa

import "github.com/sheaf-isci/sheaf/isci"

// An Identifier is an ISIL, ISCI or ILII in its parts. Those that its kind lacks
// are zero.
type Identifier struct {
	Canonical string
	ISIL      isci.ISIL
	ISCI      isci.ISCI
	Item      string
}

// ParseIdentifier reads a text as the given kind of identifier.
func ParseIdentifier(kind isci.Kind, text string) (Identifier, error) {
	switch kind {
	case isci.KindISIL:
		id, err := isci.ParseISIL(text)
		return Identifier{Canonical: id.String(), ISIL: id}, err
	case isci.KindILII:
		id, err := isci.ParseILII(text)
		collection, _ := id.ISCI()
		return Identifier{Canonical: id.String(), ISIL: id.ISIL(), ISCI: collection, Item: id.Item()}, err
	}
	id, err := isci.Parse(text)
	return Identifier{Canonical: id.String(), ISIL: id.ISIL(), ISCI: id}, err
}
