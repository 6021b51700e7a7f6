package catalog_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

const benchmarkRows = 20_000

// benchmarkSheet has, if linked, each row's whole further down.
func benchmarkSheet(linked bool) string {
	random := rand.New(rand.NewPCG(1, 2))
	var sheet strings.Builder
	sheet.WriteString("isci,title,abstract,language,created,owner,isLocatedAt,set,isPartOf\n")
	for i := range benchmarkRows {
		fmt.Fprintf(&sheet, "c%d,Papers of family %d,", i, random.IntN(10_000))
		for range 60 {
			fmt.Fprintf(&sheet, "w%x ", random.IntN(20_000))
		}
		fmt.Fprintf(&sheet, ",fin,1900/1950,A library,Helsinki,Set %d,", i%20)
		if whole := benchmarkRows - 1 - i/50; linked && whole > i {
			fmt.Fprintf(&sheet, "c%d", whole)
		}
		sheet.WriteString("\n")
	}
	return sheet.String()
}

func BenchmarkImport(b *testing.B) {
	for _, shape := range []string{"flat", "linked"} {
		sheet := benchmarkSheet(shape == "linked")
		b.Run(shape+"/first", func(b *testing.B) {
			for b.Loop() {
				newLibrary(b, "FI-H").load(sheet)
			}
			b.ReportMetric(float64(b.N)*benchmarkRows/b.Elapsed().Seconds(), "rows/s")
		})
		b.Run(shape+"/unchanged", func(b *testing.B) {
			l := newLibrary(b, "FI-H")
			l.load(sheet)
			for b.Loop() {
				l.load(sheet)
			}
			b.ReportMetric(float64(b.N)*benchmarkRows/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
