package isci

import (
	"strings"

	"golang.org/x/text/language"
)

// countries holds the officially assigned ISO 3166-1 codes: for each first
// letter, the second letters. CLDR's regions would also let in UK, EU and XK.
var countries = [26]string{
	"DEFGILMOQRSTUWXZ",        // A
	"ABDEFGHIJLMNOQRSTVWYZ",   // B
	"ACDFGHIKLMNORUVWXYZ",     // C
	"EJKMOZ",                  // D
	"CEGHRST",                 // E
	"IJKMOR",                  // F
	"ABDEFGHILMNPQRSTUWY",     // G
	"KMNRTU",                  // H
	"DELMNOQRST",              // I
	"EMOP",                    // J
	"EGHIMNPRWYZ",             // K
	"ABCIKRSTUVY",             // L
	"ACDEFGHKLMNOPQRSTUVWXYZ", // M
	"ACEFGILOPRUZ",            // N
	"M",                       // O
	"AEFGHKLMNRSTWY",          // P
	"A",                       // Q
	"EOSUW",                   // R
	"ABCDEGHIJKLMNORSTVXYZ",   // S
	"CDFGHJKLMNORTVWZ",        // T
	"AGMSYZ",                  // U
	"ACEGINU",                 // V
	"FS",                      // W
	"",                        // X
	"ET",                      // Y
	"AMW",                     // Z
}

func isCountry(code string) bool {
	return len(code) == 2 && 'A' <= code[0] && code[0] <= 'Z' && strings.IndexByte(countries[code[0]-'A'], code[1]) >= 0
}

func isRegistered(prefix string) bool {
	switch prefix {
	case "EUR", "GTB", "M", "O", "OCLC", "ZDB":
		return true
	}
	return false
}

// mistakenPrefixes are what people write for a prefix: language codes, former
// codes, and abbreviations from sport and number plates.
var mistakenPrefixes = map[string]string{
	"CS": "CZ", "DA": "DK", "DD": "DE", "EL": "GR", "EN": "GB", "EU": "EUR", "GER": "DE", "HE": "IL",
	"JA": "JP", "JAP": "JP", "KO": "KR", "NED": "NL", "RF": "RU", "SF": "FI", "SP": "ES", "SU": "RU",
	"SUI": "CH", "SW": "SE", "UK": "GB", "ZH": "CN", "OLCC": "OCLC", "OCCL": "OCLC", "ZBD": "ZDB",
}

// misreadLetters are mistaken for capitals in print and by text recognition.
var misreadLetters = strings.NewReplacer("l", "I", "1", "I", "0", "O", "5", "S", "8", "B")

// LikelyPrefix returns the prefix that was probably meant by one that is neither
// a country's nor registered: FI for Fl or FIN, GB for UK. It returns "" if the
// prefix is in order or nothing comes to mind.
func LikelyPrefix(prefix string) string {
	upper := strings.ToUpper(prefix)
	if isCountry(upper) || isRegistered(upper) {
		return ""
	}
	if reread := strings.ToUpper(misreadLetters.Replace(prefix)); isCountry(reread) || isRegistered(reread) {
		return reread
	}
	if likely, ok := mistakenPrefixes[upper]; ok {
		return likely
	}
	if region, err := language.ParseRegion(upper); err == nil && isCountry(region.String()) {
		return region.String()
	}
	return ""
}
