package check

import (
	"io"
	"os"

	"github.com/sheaf-isci/sheaf/internal/intake"
	"github.com/sheaf-isci/sheaf/internal/qa"
)

// savedAnswer judges a file that an import refuses, if it is a response without collections, such as
// one to Identify. It says what the response is, or "" if the file is something else.
func (c *checker) savedAnswer(source string, place intake.Place) (what string) {
	const mostBytes = 32 << 20
	if place != (intake.Place{File: place.File}) {
		return "" // the fault is in a part of the file
	}
	if info, err := os.Stat(place.File); err != nil || !info.Mode().IsRegular() {
		return "" // a pipe cannot be read twice
	}
	file, err := os.Open(place.File)
	if err != nil {
		return ""
	}
	defer file.Close()
	body, err := io.ReadAll(io.LimitReader(file, mostBytes))
	if err != nil {
		return ""
	}
	what, findings := qa.JudgeSaved(body)
	for _, finding := range findings {
		c.add(source, place.File, finding)
	}
	return what
}
