package crosswalk

import (
	"errors"
	"fmt"

	"github.com/beevik/etree"
)

func parseTree(payload []byte) (*etree.Element, error) {
	doc := etree.NewDocument()
	if err := doc.ReadFromBytes(payload); err != nil {
		return nil, fmt.Errorf("the metadata is not well-formed XML: %w", err)
	}
	if doc.Root() == nil {
		return nil, errors.New("the metadata has no XML element")
	}
	return doc.Root(), nil
}
