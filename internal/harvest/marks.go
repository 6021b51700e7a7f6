package harvest

import (
	"slices"

	"github.com/cespare/xxhash/v2"
)

// mark stands for an identifier in 8 bytes. Should two ever share a mark, a vanished record is kept, never the reverse.
func mark(identifier string) uint64 { return xxhash.Sum64String(identifier) }

// A markSet holds a million marks in 8 MB, a fraction of what a map would take.
type markSet struct {
	sorted []uint64
	recent map[uint64]struct{}
}

const maxRecentMarks = 1 << 14

func newMarkSet(marks []uint64) *markSet {
	slices.Sort(marks)
	return &markSet{sorted: slices.Compact(marks), recent: map[uint64]struct{}{}}
}

func (s *markSet) len() int { return len(s.sorted) + len(s.recent) }

func (s *markSet) has(m uint64) bool {
	if _, found := s.recent[m]; found {
		return true
	}
	_, found := slices.BinarySearch(s.sorted, m)
	return found
}

// add reports whether m is new.
func (s *markSet) add(m uint64) bool {
	if s.has(m) {
		return false
	}
	s.recent[m] = struct{}{}
	if len(s.recent) == maxRecentMarks {
		s.merge()
	}
	return true
}

// merge moves the recent marks into the sorted ones, filling from the back so that nothing is copied twice.
func (s *markSet) merge() {
	recent := make([]uint64, 0, len(s.recent))
	for m := range s.recent {
		recent = append(recent, m)
	}
	slices.Sort(recent)
	clear(s.recent)
	old := len(s.sorted) - 1
	s.sorted = append(s.sorted, recent...)
	for to, next := len(s.sorted)-1, len(recent)-1; next >= 0; to-- {
		if old >= 0 && s.sorted[old] > recent[next] {
			s.sorted[to] = s.sorted[old]
			old--
		} else {
			s.sorted[to] = recent[next]
			next--
		}
	}
}
