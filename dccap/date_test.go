package dccap_test

import (
	"strings"
	"testing"

	"github.com/sheaf-isci/sheaf/dccap"
)

// typedDates has, for each W3CDTF value, the ways to type it, separated by bars.
var typedDates = map[string]string{
	"1950":       "1950| 1950 |1950.|1950 г.|1950年|１９５０",
	"1950-03":    "1950-03|3.1950|03/1950|March 1950|Mar. 1950|1950 March|maaliskuu 1950|1950年3月",
	"1950-12-31": "31.12.1950|31. 12. 1950|31/12/1950|12/31/1950|31-12-1950|1950/12/31|1950.12.31|19501231|31 December 1950|December 31st, 1950|1950 Dec. 31|31-Dec-1950|31. Dezember 1950|31 декабря 1950 года|31 de diciembre de 1950|1950年12月31日|1950-12-31 00:00:00",
	"1950-04-03": "3.4.1950|03.04.1950|1950-4-3",
	"1950-05-05": "5/5/1950",
	"1900/1950":  "1900/1950|1900-1950|1900 – 1950|1900—1950|1900--1950|1900 / 1950|1900..1950|1900-50|1900 to 1950|from 1900 to 1950|between 1900 and 1950|von 1900 bis 1950|1900-1950 гг.|1900年～1950年|1900-1950.",
	"1910/1912":  "1910–12",
	"1900/":      "1900/|1900-|1900–|1900 -|1900-present|1900/..|since 1900|1900 onwards",
	"/1950":      "/1950|-1950|–1950|../1950|until 1950",
	"1950/1959":  "1950s|1950's|the 1950s|1950er|1950-luku|1950-е гг.|1950年代|195X",
	"1950/1979":  "1950s-1970s",
	"1800/1899":  "18xx",
	"0850/1200":  "850-1200",

	"2000-02/2000-06-18":    "2000-02/2000-06-18|2000-02 - 2000-06-18|February 2000 - 18 June 2000",
	"1939-09-01/1945-05-08": "1.9.1939-8.5.1945|1939-09-01-1945-05-08|1 Sept 1939–8 May 1945",
}

var unsureDates = []string{
	"", "/", "-", "circa 1900", "c. 1900", "~1900", "1900?", "[1900]", "before 1900", "19th century", "1900s", "03/04/1950", "3-4-1950",
	"31.12.50", "1950-1900", "1950/1900", "1910/11", "1998-02-30", "30.2.1950", "1950-13", "12.31.1950", "1900, 1950", "1900-1950-2000",
	"3-5 March 1950", "March-June 1950", "undated", "950", "-0500", "0000", "12345", "2020-01-01T10:00:00", "1900 and 1950",
}

func TestNormalizeDate(t *testing.T) {
	for want, forms := range typedDates {
		for typed := range strings.SplitSeq(forms, "|") {
			if got, sure := dccap.NormalizeDate(typed); got != want || !sure {
				t.Errorf("%q gives %q, %v; want %q", typed, got, sure, want)
			}
		}
	}
	for _, typed := range unsureDates {
		if got, sure := dccap.NormalizeDate(typed); got != typed || sure {
			t.Errorf("%q is guessed to be %q", typed, got)
		}
	}
}

func TestCheckDate(t *testing.T) {
	for complaint, dates := range map[string]string{
		"":                      "1950 2000-02-29 1960/ /1960 1950/1950 1950-06/1950 2020-01-01T10:00Z 2020-01-01T10:00:00.5+02:00 2020-01-01T10:00Z/2020-01-01T10:00Z",
		"is not a W3CDTF date":  "/ 50 1950-1 1900-1950 1900/1950/2000 2020-01-01T10:00 2020-01-01T1:00:00Z 1950//",
		"does not exist":        "1900-02-29 1950-13 0000 2020-01-01T25:00Z",
		"ends before it starts": "1951/1950 1950-06-02/1950-06-01 1951-01-01/1950",
	} {
		for date := range strings.FieldsSeq(dates) {
			err := dccap.CheckDate(date)
			if (err == nil) != (complaint == "") || err != nil && !strings.Contains(err.Error(), complaint) {
				t.Errorf("%s: got %v, want %q", date, err, complaint)
			}
		}
	}
}

func FuzzNormalizeDate(f *testing.F) {
	for _, forms := range typedDates {
		for typed := range strings.SplitSeq(forms, "|") {
			f.Add(typed)
		}
	}
	f.Fuzz(func(t *testing.T, typed string) {
		date, sure := dccap.NormalizeDate(typed)
		valid := dccap.CheckDate(date) == nil
		again, _ := dccap.NormalizeDate(date)
		if sure != valid || again != date || (!sure || dccap.CheckDate(typed) == nil) && date != typed {
			t.Errorf("%q gives %q (sure %v, valid %v), then %q", typed, date, sure, valid, again)
		}
	})
}
