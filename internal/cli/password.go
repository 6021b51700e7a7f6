package cli

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sheaf-isci/sheaf/internal/account"
)

// passwordFlag adds --password-stdin to cmd, and returns the function that gets the new password.
func passwordFlag(cmd *cobra.Command) func() (string, error) {
	piped := cmd.Flags().Bool("password-stdin", false, "read the password from standard input")
	return func() (string, error) {
		if *piped {
			// Editors on Windows put a byte-order mark first, and PowerShell may write UTF-16.
			text, err := io.ReadAll(transform.NewReader(io.LimitReader(cmd.InOrStdin(), 16<<10), unicode.BOMOverride(transform.Nop)))
			return strings.TrimRight(string(text), "\r\n"), err
		}
		password, err := askPassword(cmd, "New password: ")
		if err != nil {
			return "", err
		}
		if err := account.CheckPassword(password); err != nil {
			return "", err
		}
		again, err := askPassword(cmd, "Once more: ")
		if err == nil && again != password {
			err = errors.New("the two passwords differ, so nothing was changed: try again")
		}
		return password, err
	}
}

func askPassword(cmd *cobra.Command, prompt string) (string, error) {
	terminal := int(os.Stdin.Fd())
	state, err := term.GetState(terminal)
	if err != nil {
		return "", Usagef("there is no terminal to ask for the password: pipe it in, with --password-stdin")
	}
	cmd.PrintErr(prompt)
	defer cmd.PrintErrln()

	var password []byte
	read := make(chan error, 1)
	go func() {
		var err error
		password, err = term.ReadPassword(terminal)
		read <- err
	}()
	select {
	case err := <-read:
		return string(password), err
	case <-cmd.Context().Done(): // Ctrl-C must not leave the terminal without its echo
		return "", errors.Join(cmd.Context().Err(), term.Restore(terminal, state))
	}
}
