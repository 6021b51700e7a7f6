package qa

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

func TestConflicts(t *testing.T) {
	u := open(t, store.Union)
	one, two := u.source("one"), u.source("two")
	one.put("same", "", "identifier=[SE-Uu]a", "identifier=https://one.example.org/isci/a", "subject=Moss", "subject=Ferns")
	two.put("same-too", "", "identifier=[SE-UU]A", "identifier=https://two.example.org/isci/a", "subject=Ferns", "subject=Moss")
	copied, echo := two.record("copy", "[SE-Uu]a", "title@en=Stale"), two.record("echo", "[SE-Uu]a", "title=")
	copied.Origins, echo.Echo = []oai.Origin{{BaseURL: "https://far.example.org/oai"}}, true
	two.store(copied)
	two.store(echo)
	u.expect()

	one.put("first", "[SE-Uu]b")
	two.put("second", "[SE-Uu]B", "title@en=Coins")
	u.expect("first isci-conflict [SE-Uu]b", "second isci-conflict [SE-Uu]B")
	if _, findings := u.audit(Selection{Sources: []string{"ONE"}}); len(findings) != 1 || findings[0].OtherRecordID == 0 {
		t.Errorf("one source's side of the conflict: got %+v", findings)
	}

	one.startRun(store.RunOK)
	one.delete("first")
	u.expect()
}

func TestReuse(t *testing.T) {
	u := open(t, store.Union)
	s := u.source("one")
	for _, name := range []string{"a", "b", "c"} {
		s.put(name, "[SE-Uu]"+name)
		s.delete(name)
	}
	s.put("reused", "[SE-Uu]A", "title@en=Coins")
	s.put("moved-platform", "[SE-Uu]b", "title@en=HERBARIUM.")
	s.put("renamed", "[SE-Uu]c", "title@en=Plants", "alternative=Herbarium")
	u.source("two").put("elsewhere", "[SE-Uu]A", "title@en=Coins")
	u.expect("reused isci-reused [SE-Uu]A", "elsewhere isci-reused [SE-Uu]A")
}

func TestForeignISCI(t *testing.T) {
	u := open(t, store.Union)
	s := u.source("one", "SE-UU", "SE-S")
	s.put("own", "[SE-Uu]a")
	s.put("other", "[DE-12]a")
	u.source("silent").put("any", "[DE-12]b")
	u.expect("other isci-foreign [DE-12]a")
}

func TestPartLinks(t *testing.T) {
	u := open(t, store.Union)
	s := u.source("one")
	s.put("whole", "[SE-Uu]whole", "hasPart=[SE-Uu]left", "hasPart=[SE-Uu]RIGHT", "isPartOf=[NO-1]abroad")
	s.put("left", "[SE-Uu]left", "isPartOf=[SE-Uu]whole", "hasPart=[SE-Uu]shared")
	s.put("right", "[SE-Uu]right", "isPartOf=[SE-Uu]whole", "hasPart=[SE-Uu]shared")
	s.put("shared", "[SE-Uu]shared", "isPartOf=[SE-Uu]left", "isPartOf=[SE-Uu]right", "associatedCollection=[SE-Uu]closed")
	s.put("closed", "[SE-Uu]closed")
	s.delete("closed")
	u.expect()

	s.put("stray", "[SE-Uu]stray", "isPartOf=[SE-Uu]whole", "hasPart=[SE-Uu]typo")
	s.put("self", "[SE-Uu]self", "hasPart=[SE-Uu]SELF")
	u.expect("stray relation-dangling [SE-Uu]typo", "stray relation-one-way [SE-Uu]whole", "self relation-cycle [SE-Uu]SELF")
}

func TestARingAcrossSourcesSparesWhatHangsFromIt(t *testing.T) {
	u := open(t, store.Union)
	one, two := u.source("one"), u.source("two")
	one.put("a", "[SE-Uu]a", "hasPart=[DE-12]b", "isPartOf=[DE-12]b", "hasPart=[SE-Uu]leaf")
	two.put("b", "[DE-12]b", "hasPart=[SE-Uu]a", "isPartOf=[SE-Uu]a")
	one.put("leaf", "[SE-Uu]leaf", "isPartOf=[SE-Uu]a")
	u.expect("a relation-cycle [DE-12]b", "a relation-cycle [DE-12]b", "b relation-cycle [SE-Uu]a", "b relation-cycle [SE-Uu]a")
}

func TestSuccession(t *testing.T) {
	u := open(t, store.Union)
	s := u.source("one")
	s.put("other", "[NO-1]other", "associatedCollection=[NO-1]First")
	s.put("second", "[SE-Uu]x", "replaces=[NO-1]First", "replaces=Kapsel 4", "isReplacedBy=[DE-12]x")
	s.put("third", "[DE-12]x", "replaces=[SE-Uu]x", "replaces=[NO-1]first")
	u.expect()

	s.put("third", "[DE-12]x", "replaces=[SE-Uu]x")
	u.expect("third replaces-incomplete [NO-1]First")
	s.delete("second")
	u.expect("third replaces-incomplete [NO-1]First")

	s.put("third", "[DE-12]x", "replaces=[SE-Uu]x", "replaces=[NO-1]First", "isReplacedBy=[NO-1]First")
	u.expect("third relation-cycle [SE-Uu]x", "third relation-cycle [NO-1]First", "third relation-cycle [NO-1]First")
}

func TestALinkToADraftDangles(t *testing.T) {
	u := open(t, store.Catalog)
	u.write(func(tx *store.Tx) error { return tx.SaveSettings(t.Context(), store.Settings{Domain: "example.org"}) })
	own := &source{union: u}
	own.put("", "[SE-Uu]a", "hasPart=[SE-Uu]b")
	draft := own.record("", "[SE-Uu]b", "isPartOf=[SE-Uu]a", "abstract=")
	draft.State = store.Draft
	own.store(draft)
	u.expect("oai:example.org:%5BSE-Uu%5Da relation-dangling [SE-Uu]b", "oai:example.org:%5BSE-Uu%5Db required-missing")
}

func TestRingsAgreeWithBruteForce(t *testing.T) {
	const nodes = 9
	random := rand.New(rand.NewPCG(4, 33))
	for range 300 {
		var g graph
		var reaches [nodes][nodes]bool
		for range random.IntN(2 * nodes) {
			from, to := random.IntN(nodes), random.IntN(nodes)
			g.join(strconv.Itoa(from), strconv.Itoa(to))
			reaches[from][to] = true
		}
		g.findRings()
		for i := range nodes * nodes * nodes {
			via, a, b := i/nodes/nodes, i/nodes%nodes, i%nodes
			reaches[a][b] = reaches[a][b] || reaches[a][via] && reaches[via][b]
		}
		for i := range nodes * nodes {
			a, b := i/nodes, i%nodes
			if want := a == b || reaches[a][b] && reaches[b][a]; g.inRing(strconv.Itoa(a), strconv.Itoa(b)) != want {
				t.Fatalf("%d and %d in one ring should be %v, given %v", a, b, want, reaches)
			}
		}
	}
}

// BenchmarkAudit reports the time for each record of catalogs that are hard on the rules between records.
func BenchmarkAudit(b *testing.B) {
	shapes := map[string]func(n int) (string, []string){
		"chain": func(n int) (string, []string) {
			return fmt.Sprint("[SE-Uu]", n), []string{fmt.Sprint("isPartOf=[SE-Uu]", n-1), "owner="}
		},
		"one-isci": func(n int) (string, []string) { return "[SE-Uu]same", []string{fmt.Sprint("title@en=Box ", n)} },
	}
	for name, shape := range shapes {
		for _, size := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				s := open(b, store.Union).source("one")
				s.write(func(tx *store.Tx) (err error) {
					for n := 0; n < size && err == nil; n++ {
						id, changes := shape(n)
						err = tx.Put(s.record(strconv.Itoa(n), id, changes...))
					}
					return err
				})
				for b.Loop() {
					must(Audit(b.Context(), &s.Reader, AuditOptions{}))
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*size), "µs/record")
			})
		}
	}
}
