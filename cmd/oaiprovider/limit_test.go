package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
)

// Each refusal must come before the input has used up the memory.
func TestLimitsRefuseCheaply(t *testing.T) {
	t.Parallel()
	const (
		mib    = 1 << 20
		header = "isci,title,abstract,subject\n"
		record = `<c xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier>a</dc:identifier>`
	)
	var attributes strings.Builder
	for n := range 100_000 {
		fmt.Fprintf(&attributes, ` a%d=""`, n)
	}
	library := newLibrary(t).WithMemory(384)
	for _, c := range []struct{ name, content, limit string }{
		{"quote.csv", header + `a,"` + strings.Repeat("x", 17*mib), "16 MiB"},
		{"columns.csv", header + "a" + strings.Repeat(",", mib), "16384 columns"},
		{"values.csv", header + "a,b,c," + strings.Repeat("x|", 3*mib), "500000 values"},
		{"errors.csv", header + strings.Repeat("[x]a,b,c,d\n", mib/2), "10000 errors"},
		{"values.json", `{"isci":"a","metadata":{"title":[` + strings.Repeat(`"",`, 2*mib) + `""]}}`, "500000 values"},
		{"nesting.xml", record + strings.Repeat("<a>", mib), "256 levels"},
		{"attributes.xml", record + "<a" + attributes.String() + "/></c>", "512 attributes"},
		{"entities.xml", `<!DOCTYPE c [<!ENTITY e "` + strings.Repeat("x", 256) + `">]>` + record + strings.Repeat("&e;", mib), "16 MiB"},
		{"packed.xlsx", withSheet(t, library.Run("export --format xlsx"), strings.Repeat("<a>", 6*mib)), "200 times"},
	} {
		library.Write(c.name, c.content)
		library.Fail("import "+c.name, c.name, c.limit, "Nothing was changed")
	}
}

// withSheet returns a workbook with other content in its sheet.
func withSheet(t *testing.T, workbook, sheet string) string {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	parts, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	must(err)
	var changed bytes.Buffer
	archive := zip.NewWriter(&changed)
	for _, part := range parts.File {
		if !strings.HasPrefix(part.Name, "xl/worksheets/") {
			must(archive.Copy(part))
			continue
		}
		w, err := archive.Create(part.Name)
		must(err)
		_, err = io.WriteString(w, sheet)
		must(err)
	}
	must(archive.Close())
	return changed.String()
}
