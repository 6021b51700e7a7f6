package qa

import "github.com/sheaf-isci/sheaf/isci"

// identifierParts is an ISIL, ISCI or ILII in its parts. Those that its kind lacks
// are zero.
type identifierParts struct {
	Canonical string
	ISIL      isci.ISIL
	ISCI      isci.ISCI
	Item      string
}

// parseIdentifier reads a text as the given kind of identifier.
func parseIdentifier(kind isci.Kind, text string) (identifierParts, error) {
	switch kind {
	case isci.KindISIL:
		id, err := isci.ParseISIL(text)
		return identifierParts{Canonical: id.String(), ISIL: id}, err
	case isci.KindILII:
		id, err := isci.ParseILII(text)
		collection, _ := id.ISCI()
		return identifierParts{Canonical: id.String(), ISIL: id.ISIL(), ISCI: collection, Item: id.Item()}, err
	}
	id, err := isci.Parse(text)
	return identifierParts{Canonical: id.String(), ISIL: id.ISIL(), ISCI: id}, err
}
