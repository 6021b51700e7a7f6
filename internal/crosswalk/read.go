package crosswalk

import (
	"strings"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/dccap/ead"
	"github.com/sheaf-isci/sheaf/dccap/marc"
	"github.com/sheaf-isci/sheaf/isci"
)

// Reading is what a payload says about a collection.
type Reading struct {
	Description dccap.Description
	Format      Format
	Namespace   string // of the payload's root
	Reference   string // the holder's own code for the collection, from which a provider can mint an ISCI
	Exact       bool   // writing Description as DCCAP loses and changes nothing
}

// Parse reads one stand-alone XML element in UTF-8. A format that cannot be
// mapped is no error: the Reading is then Unknown and has no description.
func Parse(payload []byte) (Reading, error) {
	builder := treeBuilders.Get().(*treeBuilder)
	defer treeBuilders.Put(builder)
	root, err := builder.build(payload)
	if err != nil {
		return Reading{}, err
	}
	return Read(root), nil
}

// Read maps root, or the first record within it if root is only a container.
func Read(root *etree.Element) Reading {
	if root == nil {
		return Reading{}
	}
	record, format := Find(root)
	r := Reading{Format: format, Namespace: root.NamespaceURI()}
	switch format {
	case DCCAP, QualifiedDC, SimpleDC:
		r.Description, r.Exact = dccap.ReadExact(record)
		r.Exact = r.Exact && record == root && r.Namespace == dccap.Namespace
		if format == QualifiedDC && strings.Contains(record.NamespaceURI(), "worldcat.org/") {
			splitLists(&r.Description)
		}
		r.Reference = localIdentifier(&r.Description)
	case MARC:
		r.Description, r.Reference = marc.Read(record)
	case EAD:
		unit := ead.Read(record)
		r.Description, r.Reference = unit.Description, unit.Reference
	}
	return r
}

// localIdentifier returns the first identifier that is neither a URI nor meant as an ISCI.
func localIdentifier(d *dccap.Description) string {
	for _, v := range d.Values(dccap.Identifier) {
		if v.Scheme == "" && !isci.Resembles(v.Text) && !strings.Contains(v.Text, ":/") && !strings.HasPrefix(v.Text, "urn:") {
			return v.Text
		}
	}
	return ""
}

// splitLists undoes CONTENTdm's way of sending a whole list, "maps; charts;", in one element.
func splitLists(d *dccap.Description) {
	for _, p := range []dccap.Property{
		dccap.Language, dccap.Subject, dccap.Creator, dccap.ItemType, dccap.Spatial, dccap.Temporal, dccap.Created, dccap.DateItemsCreated,
	} {
		lists := d.Values(p)
		d.Set(p)
		for _, v := range lists {
			for item := range strings.SplitSeq(v.Text, ";") {
				if v.Text = strings.TrimSpace(item); v.Text != "" {
					d.Add(p, v)
				}
			}
		}
	}
}
