package oai_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sheaf-isci/sheaf/oai"
)

func TestRandomDamageStaysInItsRecord(t *testing.T) {
	const payload = `<m:r xmlns="urn:d" xmlns:m="urn:m" a='1'><m:t xml:lang="sv">Åbo &amp; <![CDATA[<i>]]></m:t><!-- c --><record><header/></record><?p q?></m:r>`
	scraps := strings.Fields("< > </ /> & &# ; \" ' = : <!-- --> -- <![CDATA[ ]]> <? ?> <! <i> </i> <record> </record> <header> </metadata> \x00 \xC3")
	random := rand.New(rand.NewPCG(27, 730))
	for range 3000 {
		damaged := payload
		for range 1 + random.IntN(3) {
			from := random.IntN(len(damaged) + 1)
			to := min(len(damaged), from+random.IntN(2)*random.IntN(30))
			damaged = damaged[:from] + scraps[random.IntN(len(scraps))] + damaged[to:]
		}
		response, err := oai.ParseResponse([]byte(listOf(recordOf("a", payload), recordOf("b", damaged), recordOf("c", payload))), oai.Limits{})
		if err != nil {
			t.Fatalf("%q: %v", damaged, err)
		}
		got, records := outcomes(response.Records), response.Records
		if !strings.HasPrefix(got, "a b") || !strings.HasSuffix(got, " c") || string(records[len(records)-1].Metadata) != payload {
			t.Fatalf("%q: got %s", damaged, got)
		}
		if records[1].Metadata != nil {
			requireStandalone(t, records[1].Metadata)
		}
	}
}
