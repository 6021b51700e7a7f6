package store

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// Segments of every shape, with deletions and merges between them, must answer as FTS4's own would.
func TestIndexEqualsOneThatFTS4Built(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	word := func() string {
		return []string{"map", "maps", "kartta", "карта", "地図", fmt.Sprint("w", random.IntN(3000)), strings.Repeat("long", 1+random.IntN(2)*1500)}[random.IntN(7)]
	}
	prose := func(most int) string {
		words := []string{"-"}
		for range random.IntN(most) {
			words = append(words, word())
		}
		return strings.Join(words, " ")
	}
	f := newFixture(t, Union)
	source := f.addSource("one")
	for round := range 60 {
		var batch []*Record
		for range 1 + random.IntN(1+round%3*15) {
			r := sample(source, fmt.Sprintf("[FI-H]%d", random.IntN(200)), prose(4), "subject="+prose(12))
			if random.IntN(8) == 0 {
				r = deletion(source, r.Identifier)
			}
			batch = append(batch, r)
		}
		f.put(batch...)
	}

	f.change(func(tx *Tx) error {
		f.check(tx.exec(`INSERT INTO search (search) VALUES ('integrity-check');
			CREATE VIRTUAL TABLE native USING fts4(title, text, matchinfo=fts3);
			INSERT INTO native (docid, title, text) SELECT docid, title, text FROM search`))
		ask := func(query string, args ...any) string {
			answer, err := column[string](tx.row(t.Context(), query, args...))
			f.check(err)
			return answer
		}
		f.same("segments were merged", ask(`SELECT max(level) > 0 FROM search_segdir`), "1")
		f.same("totals", ask(`SELECT hex(value) FROM search_stat WHERE id = 0`), ask(`SELECT hex(value) FROM native_stat WHERE id = 0`))
		for range 100 {
			a, b := word(), word()
			query := []string{a, string([]rune(a)[:2]) + "*", `"` + a + " " + b + `"`, "title:" + a + " " + b}[random.IntN(4)]
			const hits = `SELECT coalesce(group_concat(docid), '') FROM %s WHERE %[1]s MATCH ?`
			f.same(query, ask(fmt.Sprintf(hits, "search"), query), ask(fmt.Sprintf(hits, "native"), query))
		}
		return nil
	})
}
