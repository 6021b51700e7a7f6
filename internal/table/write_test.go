package table

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

var (
	guarded = []string{"=1+1", "+1", "-B", "@x", "\tx", " =1", "＝1", "'=1", "007", "'007", "1950-05", "1950-12-31", "1/2", "1.50", "1E5",
		"123456789012345678", "50%", "$5", "(5)", "May 1968", "3 pm", "true", "#N/A"}
	unguarded = []string{"Maps", "'Tis", "'68", "'", "1950", "0", "1900/1950", "1960/", "3 boxes", "[FI-H]007", "a=b", "May", "a;b", "x_x000D_", "a\nb", `"`}
)

func TestGuard(t *testing.T) {
	for _, cell := range guarded {
		if got := guard(cell); got != "'"+cell {
			t.Errorf("guard(%q) = %q", cell, got)
		}
	}
	for _, cell := range unguarded {
		if got := guard(cell); got != cell || unguard(cell) != cell {
			t.Errorf("%q: guarded %q, unguarded %q", cell, got, unguard(cell))
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	piece := rapid.OneOf(rapid.SampledFrom(guarded), rapid.SampledFrom(unguarded), rapid.StringN(0, 3, -1),
		rapid.SampledFrom([]string{"\r", "\r\n", ",", " ", "_x0041", "_", "<&>", "\x1a"}))
	cell := rapid.Map(rapid.SliceOfN(piece, 0, 3), func(pieces []string) string { return strings.Join(pieces, "") })
	rapid.Check(t, func(t *rapid.T) {
		want := [][]string{{"id", "title", "note"}}
		for range rapid.IntRange(0, 4).Draw(t, "rows") {
			want = append(want, []string{cell.Draw(t, "a"), cell.Draw(t, "b"), "end"})
		}
		for _, format := range []Format{CSV, TSV, XLSX} {
			got := read(bytes.NewReader(write(t, format, want)), Options{Score: knownHeaders})
			if diff := cmp.Diff(want, got.cells); diff != "" {
				t.Fatalf("%s: errors %q\n%s", format, got.errors, diff)
			}
		}
	})
}

func TestAnotherReaderSeesTextCells(t *testing.T) {
	want := [][]string{{"id", "title"}, {"007", `=HYPERLINK("x")`}, {"1950-05", "a\nb"}}
	f, err := excelize.OpenReader(bytes.NewReader(write(t, XLSX, want)))
	if err != nil {
		t.Fatal(err)
	}
	got, err := f.GetRows("Sheet1")
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("%v\n%s", err, diff)
	}
	if formula, _ := f.GetCellFormula("Sheet1", "B2"); formula != "" {
		t.Errorf("B2 is the formula %s", formula)
	}
}

func TestWhatASheetCannotHoldIsRefused(t *testing.T) {
	w, err := NewWriter(io.Discard, XLSX, []string{"id"})
	if err != nil {
		t.Fatal(err)
	}
	if err := w.Write([]string{strings.Repeat("я", MaxCellUnits)}); err != nil {
		t.Errorf("a full cell: %v", err)
	}
	if err := w.Write([]string{strings.Repeat("𝔅", MaxCellUnits/2+1)}); err == nil || !strings.Contains(err.Error(), "cell A3") {
		t.Errorf("an overfull cell: %v", err)
	}
	if CheckSize(XLSX, MaxSheetRows, 1) != nil || CheckSize(XLSX, MaxSheetRows+1, 1) == nil || CheckSize(CSV, MaxSheetRows+1, 1) != nil {
		t.Error("the row limit is not XLSX's alone, or is misplaced")
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]Format{"xlsx": XLSX, "my.list.CSV": CSV, "a.b/c.tsv": TSV, "a.csv/b": "", "list.ods": "", "": ""} {
		if got, err := FormatOf(name); got != want || (err == nil) != (want != "") {
			t.Errorf("FormatOf(%q) = %q, %v", name, got, err)
		}
	}
}
