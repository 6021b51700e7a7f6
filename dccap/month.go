package dccap

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// monthNames has each month in English, German, French, Spanish, Italian, Dutch,
// Swedish, Finnish and Russian, in the forms that dates use.
var monthNames = [12]string{
	"january jan januar jänner janvier janv enero gennaio januari tammikuu tammikuuta январь января",
	"february feb februar février févr febrero febbraio februari helmikuu helmikuuta февраль февраля",
	"march mar märz mars marzo maart maaliskuu maaliskuuta март марта",
	"april apr avril abril aprile huhtikuu huhtikuuta апрель апреля",
	"may mai mayo maggio mei maj toukokuu toukokuuta май мая",
	"june jun juni juin junio giugno kesäkuu kesäkuuta июнь июня",
	"july jul juli juillet juil julio luglio heinäkuu heinäkuuta июль июля",
	"august aug août agosto augustus augusti elokuu elokuuta август августа",
	"september sep sept septembre septiembre settembre syyskuu syyskuuta сентябрь сентября",
	"october oct oktober okt octobre octubre ottobre lokakuu lokakuuta октябрь октября",
	"november nov novembre noviembre marraskuu marraskuuta ноябрь ноября",
	"december dec dezember dez décembre déc diciembre dicembre joulukuu joulukuuta декабрь декабря",
}

var dayOfMonth = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th|er)?$`)

// readNamedMonth reads a year, a month's name and perhaps a day, in any order.
func readNamedMonth(s string) string {
	// Hyphens join the parts of 31-Dec-1950, but in "Dec 1950-31" they would hide a span.
	separators := " .,"
	if !strings.Contains(s, " ") && strings.Count(s, "-") == 2 {
		separators = "-"
	}
	var year, month, day string
	for _, word := range strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		named := slices.IndexFunc(monthNames[:], func(names string) bool { return strings.Contains(" "+names+" ", " "+word+" ") })
		switch numbered := dayOfMonth.FindStringSubmatch(word); {
		case word == "of" || word == "de":
		case named >= 0 && month == "":
			month = strconv.Itoa(named + 1)
		case hasShape(word, "0000") && year == "":
			year = word
		case numbered != nil && day == "":
			day = numbered[1]
		default:
			return ""
		}
	}
	if year == "" || month == "" {
		return ""
	}
	return formatDay(year, month, day)
}
