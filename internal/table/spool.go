package table

import (
	"bytes"
	"errors"
	"io"
	"os"
)

// spoolMemory is how much a spool keeps in memory.
const spoolMemory = 16 << 20

// spool holds bytes for reading at random: the newest in memory, the rest in a temporary file.
type spool struct {
	file   *os.File
	filed  int64
	memory []byte
}

func (s *spool) Write(b []byte) (int, error) {
	if len(s.memory)+len(b) > spoolMemory {
		if err := s.spill(); err != nil {
			return 0, fileError(0, "a large workbook needs room for a temporary file (%v): free some, or set TMPDIR", err)
		}
	}
	s.memory = append(s.memory, b...)
	return len(b), nil
}

func (s *spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "sheaf-table-*"); err != nil {
			return err
		}
		// Where an open file can be unlinked, not even a crash leaves it behind.
		_ = os.Remove(s.file.Name())
	}
	n, err := s.file.Write(s.memory)
	s.filed, s.memory = s.filed+int64(n), s.memory[:0]
	return err
}

func (s *spool) size() int64 { return s.filed + int64(len(s.memory)) }

func (s *spool) ReadAt(b []byte, offset int64) (n int, err error) {
	if offset < s.filed {
		if n, err = s.file.ReadAt(b, offset); !errors.Is(err, io.EOF) {
			return n, err
		}
	}
	if n == len(b) {
		return n, nil
	}
	more, err := bytes.NewReader(s.memory).ReadAt(b[n:], offset+int64(n)-s.filed)
	return n + more, err
}

func (s *spool) Close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	_ = os.Remove(s.file.Name()) // already gone, except on Windows
	return err
}
