//go:build unix

package groupfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestOnlyASharedFolderGivesTheGroupAccess(t *testing.T) {
	for _, c := range []struct {
		folder, want fs.FileMode
		umask        int
	}{
		{0o755, 0o600, 0o022},
		{0o775, 0o600, 0o002},
		{0o755 | fs.ModeSetgid, 0o600, 0o002},
		{0o770 | fs.ModeSetgid, 0o660, 0o007},
		{0o770 | fs.ModeSetgid, 0o660, 0o022},
		{0o775 | fs.ModeSetgid, 0o660, 0o077},
	} {
		folder := t.TempDir()
		inner := filepath.Join(folder, "inner")
		paths := []string{filepath.Join(folder, "file"), filepath.Join(inner, "file")}
		umask := syscall.Umask(c.umask)
		err := errors.Join(os.Chmod(folder, c.folder), Mkdir(inner), Mkdir(inner), Create(paths[0]), Create(paths[1]))
		syscall.Umask(umask)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			if got := stat(t, path).Mode(); got != c.want {
				t.Errorf("in a folder of mode %v with umask %#o, %s is %v, want %v", c.folder, c.umask, path, got, c.want)
			}
		}
	}
}

func TestAFileThatIsThereStaysAsItIs(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	if err := errors.Join(os.Chmod(folder, 0o770|fs.ModeSetgid), os.WriteFile(path, []byte("kept"), 0o600), Create(path)); err != nil {
		t.Fatal(err)
	}
	if info := stat(t, path); info.Mode() != 0o600 || info.Size() != 4 {
		t.Errorf("the file is now %v, with %d bytes", info.Mode(), info.Size())
	}
}

func stat(t *testing.T, path string) fs.FileInfo {
	t.Helper()
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	return info
}
