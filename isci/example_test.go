package isci_test

import (
	"fmt"

	"github.com/sheaf-isci/sheaf/isci"
)

func ExampleParse() {
	id, _ := isci.Parse("ISCI [fi-H]Hebraica")
	shouted, _ := isci.Parse("[FI-H]HEBRAICA")
	fmt.Println(id, id.ISIL().Country(), id.Collection(), id.Equal(shouted))

	_, err := isci.Parse("[Fl-H]Hebraica")
	fmt.Println(err)
	// Output:
	// [FI-H]Hebraica FI Hebraica true
	// "[Fl-H]Hebraica" is not an ISCI: the prefix Fl is no ISO 3166-1 country code; did you mean FI?
}

func ExampleISCI_Item() {
	collection, _ := isci.Parse("[DE-1]Ms. or. 5")
	item, _ := collection.Item("fol. 12")
	fmt.Println(item.Label())
	// Output: ILII [DE-1]Ms%2E or%2E 5.fol. 12
}

func ExampleISIL_Russian() {
	isil, _ := isci.ParseISIL("RU-19017073")
	code, _ := isil.Russian()
	fmt.Println(code.Region, code.Agency, code.Level, code.Check == code.Expected)
	// Output: 190 17 07 true
}

func ExampleFindConfusion() {
	found, _ := isci.FindConfusion("H\u0435braica")
	fmt.Printf("%U looks like %c\n", found.Char, found.LooksLike)
	// Output: U+0435 looks like e
}
