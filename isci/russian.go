package isci

// A RussianCode is the unit of a Russian ISIL, taken apart as in the annex of
// GOST R 7.0.98.
type RussianCode struct {
	Region   string // three digits
	Agency   string // two digits: the ministry or agency
	Level    string // two digits
	Check    byte   // the check character as written: a digit or X
	Expected byte   // the check character that the seven digits call for
}

// Russian takes apart an ISIL of the form RU-, seven digits and a check
// character. It reports false for any other, and other Russian forms are in use.
func (i ISIL) Russian() (RussianCode, bool) {
	const digits = 7
	unit := i.Unit()
	if i.Prefix() != "RU" || len(unit) != digits+1 {
		return RussianCode{}, false
	}
	sum := 0
	for place := range digits {
		if !isDigit(unit[place]) {
			return RussianCode{}, false
		}
		sum += int(unit[place]-'0') * (8 - place)
	}
	check := unit[digits]
	if check == 'x' {
		check = 'X'
	}
	if check != 'X' && !isDigit(check) {
		return RussianCode{}, false
	}
	expected := "0123456789X"[(11-sum%11)%11]
	return RussianCode{Region: unit[:3], Agency: unit[3:5], Level: unit[5:7], Check: check, Expected: expected}, true
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
