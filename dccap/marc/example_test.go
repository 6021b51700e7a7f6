package marc_test

import (
	"fmt"
	"log"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/dccap/marc"
)

func ExampleRead() {
	doc := etree.NewDocument()
	err := doc.ReadFromString(`<record>
		<controlfield tag="001">4711</controlfield>
		<datafield tag="245" ind1="0" ind2="0">
			<subfield code="a">Pilot Office records,</subfield><subfield code="f">1880-1931.</subfield>
		</datafield>
	</record>`)
	if err != nil {
		log.Fatal(err)
	}
	d, reference := marc.Read(doc.Root())
	fmt.Println(reference, d.First(dccap.Title), d.First(dccap.DateItemsCreated))
	// Output: 4711 Pilot Office records 1880/1931
}
