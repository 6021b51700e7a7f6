package oai_test

import (
	"context"
	"fmt"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/oai/oaitest"
)

func ExampleClient_Records() {
	repository := oaitest.Start(oaitest.Options{Records: 3})
	defer repository.Close()
	repository.Script(oaitest.Replace("Collection 2", "Maps & plans"), oaitest.Replace("Collection 3", "<i>Letters"))

	client := oai.NewClient(repository.URL)
	for record, err := range client.Records(context.Background(), oai.Query{Prefix: "oai_dc"}) {
		switch {
		case err != nil:
			fmt.Println("the list is not whole:", err)
		case record.Broken != nil:
			fmt.Println(record.Identifier, record.Broken)
		default:
			fmt.Println(record.Identifier, record.Repairs)
		}
	}
	// Output:
	// oai:repository.example:1 []
	// oai:repository.example:2 [escaped a bare &]
	// oai:repository.example:3 line 1 of the record: <i> is closed by </dc:title>
}

func ExampleParseResponse() {
	saved := []byte(`<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:m="urn:maps"><GetRecord><record>
		<header><identifier>oai:maps.example:7</identifier><datestamp>2024-05-06</datestamp></header>
		<metadata><m:map>Lapland</m:map></metadata>
	</record></GetRecord></OAI-PMH>`)

	response, err := oai.ParseResponse(saved, oai.Limits{})
	if err == nil {
		err = response.Err()
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s\n", response.Records[0].Metadata)
	// Output: <m:map xmlns:m="urn:maps">Lapland</m:map>
}
