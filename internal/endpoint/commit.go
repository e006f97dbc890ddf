package endpoint

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// renameTogether gives all the files their names, or none. Another run's files
// come wholly before them or wholly after.
func renameTogether(all []*File) error {
	files := slices.DeleteFunc(slices.Clone(all), func(f *File) bool { return f.target == "" })
	unlock := lockFolders(files)
	defer unlock()
	for i, file := range files {
		isLast := i == len(files)-1
		if err := file.rename(!isLast); err != nil {
			for _, done := range files[:i] {
				err = errors.Join(err, done.undoRename())
			}
			return err
		}
	}
	for _, file := range files {
		file.dropBackup()
	}
	return nil
}

// lockFolders locks the folders of the files in one order, so that two runs cannot
// each wait for the other.
func lockFolders(files []*File) (unlock func()) {
	var folders []string
	for _, file := range files {
		folders = append(folders, filepath.Dir(file.target))
	}
	slices.Sort(folders)
	var locks []io.Closer
	for _, folder := range slices.Compact(folders) {
		if lock := lockFolder(folder); lock != nil {
			locks = append(locks, lock)
		}
	}
	return func() {
		for _, lock := range locks {
			_ = lock.Close() // Nothing was written through it.
		}
	}
}

// rename gives the file its name. It can keep the old one for undoRename.
func (f *File) rename(keepOld bool) error {
	if old, err := os.Lstat(f.target); keepOld && err == nil && old.Mode().IsRegular() {
		f.backup = tempName(f.target)
		// An SD card's FAT has no links, so there the name is empty for a moment.
		if os.Link(f.target, f.backup) != nil {
			if err := os.Rename(f.target, f.backup); err != nil {
				return f.wrapError(err)
			}
		}
	}
	err := f.wrapError(os.Rename(f.file.Name(), f.target))
	if err != nil && f.backup != "" {
		return errors.Join(err, f.undoRename())
	}
	return err
}

func (f *File) undoRename() error {
	if f.backup == "" {
		return f.wrapError(os.Remove(f.target))
	}
	if err := os.Rename(f.backup, f.target); err != nil {
		return fmt.Errorf("%s: cannot put the old file back; it is now %s: %w",
			f.name, f.backup, WithoutPath(err))
	}
	f.dropBackup() // A rename between two links to one file leaves both.
	return nil
}

func (f *File) dropBackup() {
	if f.backup != "" {
		os.Remove(f.backup)
	}
}
