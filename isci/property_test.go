package isci_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/sheaf-isci/sheaf/isci"
)

func randomText(random *rand.Rand) string {
	pieces := []string{"a", "Z", "7", ".", "%", "%2E", "%25", "[", "]", " ", "ß", "Ä", "e\u0301", "Ж", "ς", "ᾳ", "図", "𝔅", "ISCI "}
	text := "x"
	for range random.IntN(8) {
		text += pieces[random.IntN(len(pieces))]
	}
	return text + "y"
}

func TestSpellingsAndEscapesKeepTheIdentity(t *testing.T) {
	random := rand.New(rand.NewPCG(27730, 20247))
	isil, _ := isci.ParseISIL("SE-Uu/a:b")
	for range 2000 {
		collection, item := randomText(random), randomText(random)
		id, err := isci.New(isil, collection)
		if err != nil || id.ISIL() != isil || id.Collection() != norm.NFC.String(collection) {
			t.Fatalf("New(%q) = %q, %v", collection, id, err)
		}
		for _, spelling := range []string{id.Label(), id.Key(), strings.ToUpper(id.String()), norm.NFD.String(id.String())} {
			if other := mustParse(t, spelling); !other.Equal(id) || other.Key() != id.Key() {
				t.Fatalf("%q is not %q", spelling, id)
			}
		}
		ilii, _ := id.Item(item)
		again, err := isci.ParseILII(ilii.Label())
		if inside, _ := again.ISCI(); err != nil || !again.Equal(ilii) || inside != id || again.Item() != norm.NFC.String(item) {
			t.Fatalf("item %q of %q came back from %q as %q of %q, %v", item, id, ilii, again.Item(), inside, err)
		}
	}
}

func TestEveryLetterMatchesItsOtherCases(t *testing.T) {
	for r := rune('A'); r <= unicode.MaxRune; r++ {
		if other := unicode.SimpleFold(r); other != r {
			if a, b := mustParse(t, "[SE-Uu]"+string(r)), mustParse(t, "[SE-Uu]"+string(other)); a.Key() != b.Key() {
				t.Errorf("%#U and %#U have different keys", r, other)
			}
		}
	}
}

func TestRussianCheckCatchesEverySingleSlip(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 98))
	expected := func(digits []byte) byte {
		isil, _ := isci.ParseISIL("RU-" + string(digits) + "0")
		code, _ := isil.Russian()
		return code.Expected
	}
	for range 500 {
		digits := make([]byte, 7)
		for i := range digits {
			digits[i] = byte('0' + random.IntN(10))
		}
		before, place := expected(digits), random.IntN(7)
		digits[place] = '0' + (digits[place]-'0'+byte(1+random.IntN(9)))%10
		if expected(digits) == before {
			t.Fatalf("a slip in place %d of %s went unnoticed", place+1, digits)
		}
	}
}

// FuzzParse holds that whatever parses has a canonical form that parses to itself.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"isil se-Uu", "ISCI [SE-Uu] A\u030a", "[SE-Uu]a%2e%25.b.c", "RU-0000006x.1", "[SE-Uu]W\u0430\u200b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		isci.FindConfusion(text)
		for _, kind := range []isci.Kind{isci.KindISIL, isci.KindISCI, isci.KindILII} {
			canonical, err := read(kind, text)
			if err != nil {
				continue
			}
			if again, err := read(kind, canonical); again != canonical {
				t.Errorf("%s %q became %q, then %q, %v", kind, text, canonical, again, err)
			}
		}
	})
}
