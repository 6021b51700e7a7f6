package catalog_test

import (
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/sheaf-isci/sheaf/internal/catalog"
)

func TestSetSpecsAreValidDistinctAndStable(t *testing.T) {
	names := []string{"Old maps", "Old-maps", "Old_maps", "Old/maps", "Öld maps", "C++", "C#", "Карты", "Книги", "地図", "🗺", "isil", "isil:FI-H",
		"A very long name that goes on and on, part one", "A very long name that goes on and on, part two"}
	specsFor := func(names []string) map[string]string {
		l, sheet := newLibrary(t, "FI-H"), "isci,set\n"
		for _, name := range names {
			sheet += fmt.Sprintf("%q,%q\n", "in "+name, name)
		}
		l.load(sheet)
		specs := map[string]string{}
		for _, name := range names {
			found := l.get("in " + name)
			same(t, "the name", found.Content.Sets, []string{name})
			specs[name] = found.Record.Sets[1]
		}
		return specs
	}
	specs, seen := specsFor(names), map[string]bool{}
	valid := regexp.MustCompile(`^[A-Za-z0-9\-_.!~*'()]+(:[A-Za-z0-9\-_.!~*'()]+)*$`)
	for name, spec := range specs {
		if !valid.MatchString(spec) || seen[spec] {
			t.Errorf("%q has the spec %q, which is invalid or another's", name, spec)
		}
		seen[spec] = true
	}
	slices.Reverse(names)
	same(t, "specs in another catalog", specsFor(names), specs)
	// Harvesters hold these, so they must never change.
	same(t, "known specs", []string{specs["Old maps"], specs["Öld maps"], specs["Карты"]}, []string{"old_maps", "old_maps.247c50a51a", "set.9ae387ad46"})
}

func TestSetsNestAndIgnoreCase(t *testing.T) {
	l := newLibrary(t, "FI-H")
	l.load("isci,title,abstract,set\na,A,x,Maps > Sea charts\nb,B,x,MAPS:sea  charts|maps\nc,C,x,Mapsmore\nd,D,x,Ｍａｐｓ\n")
	same(t, "b's sets", l.get("b").Record.Sets, []string{"isil:FI-H", "maps:sea_charts", "maps"})
	same(t, "their names", l.get("b").Content.Sets, []string{"Maps > Sea charts", "Maps"})
	listed := func(query catalog.ListQuery) (names []string) {
		for record, err := range l.List(t.Context(), query) {
			check(t, err)
			names = append(names, record.ISCI.Collection())
		}
		return names
	}
	same(t, "in Maps", listed(catalog.ListQuery{Set: "MAPS"}), []string{"a", "b", "d"})
	same(t, "with words", listed(catalog.ListQuery{Set: "maps:sea_charts", Text: "B"}), []string{"b"})
	l.load("isci,set\na,\n")
	same(t, "after clearing", listed(catalog.ListQuery{Set: "Maps"}), []string{"b", "d"})
}

func TestOneSetHoweverItsNameIsTyped(t *testing.T) {
	l := newLibrary(t, "FI-H")
	names := []string{"Maps > Sailors' charts", "Maps. > Sailors’ charts.", "Ｍａｐｓ＞Ｓａｉｌｏｒｓ＇　ｃｈａｒｔｓ。", "Maps：Sail\u00adors' charts\u200b;"}
	for i, name := range names {
		l.load(fmt.Sprintf("isci,set\n%d,\"%s\"\n", i, name))
		same(t, name, l.get(fmt.Sprint(i)).Content.Sets, names[:1])
	}
}
