package page

import "regexp"

// The commands' remedies that a page has its own way to carry out.
var remedies = []struct {
	command *regexp.Regexp
	onSite  string
}{
	{regexp.MustCompile("run `harvester run [^`]+ --allow-mass-delete`"), "approve it on the source’s page"},
	{regexp.MustCompile("with `harvester edit [^`]+ --(prefix|set)`"), "in the source’s settings"},
	{regexp.MustCompile("`harvester report`"), "the quality report"},
	{regexp.MustCompile(`the centre adds it with --isil`), "add it under “Speaks for” in the source’s settings"},
	{regexp.MustCompile(`(?s)name one isci, or give --map .*`), "choose “The ISCI or its string” for one column, under “What the columns hold”"},
}

// ForSite rewords a message's remedy for a reader who has no terminal.
func ForSite(message string) string {
	for _, remedy := range remedies {
		message = remedy.command.ReplaceAllLiteralString(message, remedy.onSite)
	}
	return message
}
