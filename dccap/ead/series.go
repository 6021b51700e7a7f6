package ead

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/dccap"
)

var componentName = regexp.MustCompile(`^c(\d\d)?$`)

// components returns the public components directly below a level.
func components(level *etree.Element) []*etree.Element {
	var found []*etree.Element
	for _, e := range children(level) {
		if tag := name(e); tag == "dsc" {
			found = append(found, components(e)...)
		} else if tag[0] == 'c' && componentName.MatchString(tag) {
			found = append(found, e)
		}
	}
	return found
}

func isSeries(component *etree.Element) bool {
	level := strings.ToLower(attr(component, "level"))
	if level == "otherlevel" {
		level = strings.ToLower(attr(component, "otherlevel"))
	}
	level = strings.TrimLeft(strings.ReplaceAll(level, "sub", ""), "- ")
	return slices.Contains([]string{"series", "fonds", "grp", "group", "recordgrp", "collection"}, level)
}

// inherited are the properties that hold for a series unless it states its own.
var inherited = []dccap.Property{dccap.Language, dccap.IsLocatedAt, dccap.Owner, dccap.Rights, dccap.AccessRights}

type seriesReader struct {
	lang   string
	whole  string            // the finding aid's reference
	titles map[string]string // of the series so far, by reference in lower case
}

func (s *seriesReader) below(level *etree.Element, parent *Unit) []Unit {
	var series []Unit
	for _, component := range components(level) {
		if !isSeries(component) {
			series = append(series, s.below(component, parent)...)
			continue
		}
		r := reader{lang: s.lang}
		r.read(component)
		title := r.First(dccap.Title)
		own := cmp.Or(r.reference, attr(component, "id"), title)
		if own == "" { // a mere wrapper
			series = append(series, s.below(component, parent)...)
			continue
		}
		reference, isNew := s.reference(parent.Reference, own, title)
		if !isNew {
			continue
		}
		for _, p := range inherited {
			if !r.Has(p) {
				r.Set(p, parent.Description.Values(p)...)
			}
		}
		unit := Unit{Description: r.Description, Reference: reference}
		unit.Series = s.below(component, &unit)
		series = append(series, unit)
	}
	return series
}

// reference makes a series' own code unique. It avoids the series' position,
// since an ISCI minted from it must outlast a rearrangement. isNew is false
// for a series met before: an overview dsc repeats those of the full one.
func (s *seriesReader) reference(parent, own, title string) (reference string, isNew bool) {
	base := parent + "/" + own
	if rest, ok := strings.CutPrefix(own, s.whole); ok && rest != "" && (s.whole == "" || !unicode.In([]rune(rest)[0], unicode.Letter, unicode.Digit)) {
		base = own // already a full reference code
	}
	reference = base
	for n := 2; ; n++ {
		known, taken := s.titles[strings.ToLower(reference)]
		if !taken || known == title {
			s.titles[strings.ToLower(reference)] = title
			return reference, !taken
		}
		reference = base + "-" + strconv.Itoa(n)
	}
}
