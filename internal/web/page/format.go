package page

import (
	"fmt"
	"html/template"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

func functions(prefix string) template.FuncMap {
	return template.FuncMap{
		"url":        func(path string, namesAndValues ...string) string { return prefix + With(path, namesAndValues...) },
		"asset":      func(name string) string { return prefix + With("/assets/"+name, "v", assetVersion) },
		"collection": func(name string) string { return prefix + CollectionPath(name) },
		"isWeb":      IsWebAddress,
		"lang":       langAttribute,
		"paragraphs": paragraphs,
		"excerpt":    Excerpt,
		"sentence":   Sentence,
		"number":     Number,
		"count":      Count,
		"percent":    func(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) },
		"date":       func(t time.Time) string { return t.UTC().Format("2 January 2006") },
		"moment":     func(t time.Time) string { return t.UTC().Format("2 Jan 2006, 15:04 UTC") },
		"stamp":      func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
		"join":       strings.Join,
	}
}

// Number writes a count with commas between its thousands.
func Number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Count writes a number with its noun, which takes an s unless the number is one.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Excerpt returns text on one line, cut to about limit characters, between words if it has any.
func Excerpt(limit int, text string) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) <= limit {
		return string(runes)
	}
	cut := string(runes[:limit])
	if space := strings.LastIndexByte(cut, ' '); space > len(cut)*3/4 {
		cut = cut[:space]
	}
	return strings.TrimRight(cut, ",;:.") + "…"
}

// Sentence makes one of an error's text.
func Sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	// A file's name, which many errors begin with, keeps its case.
	if word, _, _ := strings.Cut(text, " "); !strings.Contains(word, ".") {
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if strings.ContainsAny(text[len(text)-1:], ".?!") {
		return text
	}
	return text + "."
}

func paragraphs(text string) (all []string) {
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n\n") {
		if paragraph = strings.TrimSpace(paragraph); paragraph != "" {
			all = append(all, paragraph)
		}
	}
	return all
}
