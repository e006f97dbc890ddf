package endpoint

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// FileSet is some files in one folder that change together, even if the process
// is killed. It is made for FAT: it uses only renames and 8.3 names, and finds
// files in any letter case.
//
// Replace has three phases:
//
//  1. It stages each file under a temporary name, starting with the first file,
//     and also stages a copy of that file's old content.
//  2. It renames the first file into place. This is the commit point.
//  3. It moves the old files to their backups, and the other staged files into place.
//
// So if the first file is still staged, Recover undoes the change, and otherwise
// it finishes it. The first file is never absent, and Recover never touches it.
// Another program can therefore write to it between a kill and the recovery.
type FileSet struct {
	folder string
	names  []string
	listed []string // all the names in the folder

	// beforeStep is called before each change to the folder. Tests use it to stop there.
	beforeStep func() error
}

// stagedBackup is the temporary name of the first file's old content.
const stagedBackup = "AVTOOLB.TMP"

// OpenFileSet finds the named files in a folder. They need not exist.
func OpenFileSet(folder string, names ...string) (*FileSet, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, ReadError{Name: folder, Cause: err}
	}
	s := &FileSet{folder: folder, names: names, beforeStep: func() error { return nil }}
	for _, entry := range entries {
		isTwin := func(other string) bool { return strings.EqualFold(other, entry.Name()) }
		if slices.ContainsFunc(names, isTwin) && slices.ContainsFunc(s.listed, isTwin) {
			cause := fmt.Errorf("two files are named %s but for letter case; remove one", entry.Name())
			return nil, ReadError{Name: folder, Cause: cause}
		}
		s.listed = append(s.listed, entry.Name())
	}
	return s, nil
}

// path returns the path of a file, in the letter case that it has in the folder.
func (s *FileSet) path(name string) string {
	if i := slices.IndexFunc(s.listed, func(other string) bool { return strings.EqualFold(other, name) }); i >= 0 {
		name = s.listed[i]
	}
	return filepath.Join(s.folder, name)
}

func (s *FileSet) staged(i int) string { return s.path(fmt.Sprintf("AVTOOL%d.TMP", i)) }

func (s *FileSet) backup(i int) string {
	return s.path(strings.TrimSuffix(s.names[i], filepath.Ext(s.names[i])) + ".BAK")
}

// Path returns the path from which to read one of the files. After an
// interrupted Replace, that is the file that Recover would leave.
func (s *FileSet) Path(name string) string {
	if staged := s.staged(slices.Index(s.names, name)); Exists(staged) && !Exists(s.staged(0)) {
		return staged
	}
	return s.path(name)
}

// Owns reports whether a path leads to one of the files.
func (s *FileSet) Owns(path string) bool {
	return slices.ContainsFunc(s.names, func(name string) bool {
		isNamesake := strings.EqualFold(filepath.Base(path), name) && SameFile(filepath.Dir(path), s.folder)
		return isNamesake || SameFile(path, s.path(name))
	})
}

// Read returns the content of one of the files, or nil if it does not exist.
func (s *FileSet) Read(name string, limit int64) ([]byte, error) {
	path := s.Path(name)
	data, err := ReadRegular(path, limit)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, ReadError{Name: path, Cause: err}
	}
	return data, nil
}

// Recovery is what Recover did.
type Recovery uint8

// The recoveries.
const (
	NothingToRecover Recovery = iota
	Undone
	Finished
)

// IsInterrupted reports whether Recover has anything to do.
func (s *FileSet) IsInterrupted() bool {
	return slices.ContainsFunc(append(s.otherStaged(), s.staged(0)), Exists)
}

// Recover finishes or undoes a Replace that was interrupted.
func (s *FileSet) Recover() (Recovery, error) {
	if Exists(s.staged(0)) {
		return Undone, s.undo()
	}
	if s.IsInterrupted() {
		return Finished, s.finish()
	}
	return NothingToRecover, nil
}

func (s *FileSet) otherStaged() []string {
	paths := []string{s.path(stagedBackup)}
	for i := 1; i < len(s.names); i++ {
		paths = append(paths, s.staged(i))
	}
	return paths
}

// Replace gives the files new contents, in the order of their names, and keeps
// the old ones as .BAK. It changes nothing, and returns false, if they already
// have those contents. The caller must lock the folder and call Recover first.
func (s *FileSet) Replace(old, contents [][]byte) (changed bool, err error) {
	isSame := func(a, b []byte) bool { return a != nil && bytes.Equal(a, b) }
	if slices.EqualFunc(old, contents, isSame) {
		return false, nil
	}
	if err := s.stageAndCommit(old[0], contents); err != nil {
		if Exists(s.staged(0)) {
			err = errors.Join(err, s.undo())
		}
		return false, err
	}
	return true, s.finish()
}

func (s *FileSet) stageAndCommit(oldFirst []byte, contents [][]byte) error {
	for i, content := range contents {
		if err := s.write(s.staged(i), content); err != nil {
			return WriteError(s.path(s.names[i]), err)
		}
	}
	if oldFirst != nil {
		if err := s.write(s.path(stagedBackup), oldFirst); err != nil {
			return WriteError(s.backup(0), err)
		}
	}
	return s.rename(s.staged(0), s.path(s.names[0]))
}

func (s *FileSet) finish() error {
	if old := s.path(stagedBackup); Exists(old) {
		if err := s.rename(old, s.backup(0)); err != nil {
			return err
		}
	}
	for i := 1; i < len(s.names); i++ {
		path := s.path(s.names[i])
		if !Exists(s.staged(i)) {
			continue
		}
		if Exists(path) {
			if err := s.rename(path, s.backup(i)); err != nil {
				return err
			}
		}
		if err := s.rename(s.staged(i), path); err != nil {
			return err
		}
	}
	return nil
}

// undo removes the first staged file last, because its absence means a commit.
func (s *FileSet) undo() error {
	for _, path := range append(s.otherStaged(), s.staged(0)) {
		if !Exists(path) {
			continue
		}
		if err := s.step(func() error { return os.Remove(path) }); err != nil {
			return WriteError(path, err)
		}
	}
	return nil
}

func (s *FileSet) rename(from, to string) error {
	return WriteError(to, s.step(func() error { return rename(from, to) }))
}

func (s *FileSet) write(path string, content []byte) error {
	return s.step(func() error {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		if _, err = file.Write(content); err == nil {
			err = file.Sync()
		}
		if closeErr := file.Close(); err == nil {
			err = closeErr
		}
		return err
	})
}

// step makes one change, and syncs the folder so that changes reach the card in order.
func (s *FileSet) step(change func() error) error {
	if err := s.beforeStep(); err != nil {
		return err
	}
	if err := change(); err != nil {
		return err
	}
	if folder, err := os.Open(s.folder); err == nil {
		_ = folder.Sync() // Not every system can sync a folder.
		folder.Close()
	}
	return nil
}
