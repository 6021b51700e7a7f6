package account

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// The lengths of a password, in characters.
const (
	MinPassword = 12
	maxPassword = 1024
)

// cost is the work of one Argon2id hash. Each hash names its own, so a later version can raise it.
type cost struct {
	kibibytes, passes uint32
	lanes             uint8
}

// currentCost is OWASP's advice for Argon2id.
var currentCost = cost{kibibytes: 19 << 10, passes: 2, lanes: 1}

const (
	hashFormat = "$argon2id$v=19$m=%d,t=%d,p=%d$%s"
	saltBytes  = 16
	keyBytes   = 32
)

// hashing bounds the memory and processor time that a flood of sign-ins can take.
var hashing = make(chan struct{}, 2)

func (c cost) key(password string, salt []byte) string {
	hashing <- struct{}{}
	defer func() { <-hashing }()
	// A terminal and a browser may compose the same letters differently.
	key := argon2.IDKey([]byte(norm.NFC.String(password)), salt, c.passes, c.kibibytes, c.lanes, keyBytes)
	return base64.RawStdEncoding.EncodeToString(key)
}

// CheckPassword says why a password cannot be chosen, if so.
func CheckPassword(password string) error {
	switch length := utf8.RuneCountInString(password); {
	case !utf8.ValidString(password) || strings.ContainsAny(password, "\x00\r\n"):
		return fmt.Errorf("the password could not be typed into a browser: give one line of UTF-8 text")
	case length < MinPassword:
		return fmt.Errorf("the password is too short: use %d characters or more, such as a few unrelated words", MinPassword)
	case length > maxPassword:
		return fmt.Errorf("the password is too long: use at most %d characters", maxPassword)
	}
	return nil
}

func hashNew(password string) (string, error) {
	if err := CheckPassword(password); err != nil {
		return "", err
	}
	c, salt := currentCost, make([]byte, saltBytes)
	_, _ = rand.Read(salt) // it never fails
	return fmt.Sprintf(hashFormat, c.kibibytes, c.passes, c.lanes, base64.RawStdEncoding.EncodeToString(salt)+"$"+c.key(password, salt)), nil
}

// matches takes as long without a hash as with one, so that time does not tell which names exist.
func matches(hash, password string) bool {
	var (
		c    cost
		rest string
	)
	if _, err := fmt.Sscanf(hash, hashFormat, &c.kibibytes, &c.passes, &c.lanes, &rest); err != nil {
		c, rest = currentCost, ""
	}
	encodedSalt, key, _ := strings.Cut(rest, "$")
	salt, err := base64.RawStdEncoding.DecodeString(encodedSalt)
	return err == nil && subtle.ConstantTimeCompare([]byte(c.key(password, salt)), []byte(key)) == 1
}
