package dccap_test

import (
	"encoding/json"
	"fmt"
	"log"
	"os"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/dccap"
)

func ExampleRead() {
	doc := etree.NewDocument()
	err := doc.ReadFromString(`<record xmlns:dc="http://purl.org/dc/elements/1.1/">
		<dc:identifier>[FI-H]Hebraica</dc:identifier>
		<dc:title xml:lang="fi">Hebraica-kokoelma</dc:title>
	</record>`)
	if err != nil {
		log.Fatal(err)
	}
	d := dccap.Read(doc.Root())
	id, _ := d.ISCI()
	fmt.Println(id.Label(), "is complete:", d.Complete())
	if err := json.NewEncoder(os.Stdout).Encode(d); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ISCI [FI-H]Hebraica is complete: false
	// {"identifier":[{"value":"[FI-H]Hebraica"}],"title":[{"value":"Hebraica-kokoelma","lang":"fi"}]}
}

func ExampleDescription_Element() {
	var d dccap.Description
	d.Add(dccap.Identifier, dccap.Value{Text: "[FI-H]Maps", Scheme: dccap.SchemeISCI})
	d.Add(dccap.Title, dccap.Value{Text: "Maps & charts", Lang: "en"})
	d.Add(dccap.Subject, dccap.Value{Text: "kartat", Lang: "fi", Scheme: "yso"})
	for e := range d.Element(dccap.XMLOptions{}).ChildElementsSeq() {
		text, _ := etree.NewDocumentWithRoot(e.Copy()).WriteToString()
		fmt.Println(text)
	}
	// Output:
	// <dc:type xsi:type="dcterms:DCMIType">Collection</dc:type>
	// <dc:identifier xsi:type="dccap:ISCI">[FI-H]Maps</dc:identifier>
	// <dc:title xml:lang="en">Maps &amp; charts</dc:title>
	// <dc:subject xsi:type="dccap:Term" scheme="yso" xml:lang="fi">kartat</dc:subject>
}

func ExampleLookup() {
	p, _ := dccap.Lookup("custodial history")
	fmt.Println(p.Key(), p.Element(), p.Obligation())
	// Output: provenance dcterms:provenance mandatory
}

func ExampleNormalizeDate() {
	for _, typed := range []string{"1900–1950", "1950s", "31.12.1950", "03/04/1950"} {
		fmt.Println(dccap.NormalizeDate(typed))
	}
	// Output:
	// 1900/1950 true
	// 1950/1959 true
	// 1950-12-31 true
	// 03/04/1950 false
}

func ExampleNormalizeLanguage() {
	for _, typed := range []string{"de", "deu", "Deutsch", "jp"} {
		fmt.Println(dccap.NormalizeLanguage(typed))
	}
	// Output:
	// ger true
	// ger true
	// ger true
	// jp false
}
