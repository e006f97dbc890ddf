package endpoint

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// renameTogether renames all the files into place, or none of them. It locks
// their folders, so that two runs cannot interleave.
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

// lockFolders locks the files' folders in sorted order, to avoid deadlock.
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

// rename moves the file into place. With keepOld, it keeps a backup for
// undoRename.
func (f *File) rename(keepOld bool) error {
	if old, err := os.Lstat(f.target); keepOld && err == nil && old.Mode().IsRegular() {
		f.backup = tempName(f.target)
		// FAT has no hard links, so on an SD card the name is briefly absent.
		if os.Link(f.target, f.backup) != nil {
			if err := rename(f.target, f.backup); err != nil {
				return f.wrapError(err)
			}
		}
	}
	err := f.wrapError(rename(f.file.Name(), f.target))
	if err != nil && f.backup != "" {
		return errors.Join(err, f.undoRename())
	}
	return err
}

func (f *File) undoRename() error {
	if f.backup == "" {
		return f.wrapError(os.Remove(f.target))
	}
	if err := rename(f.backup, f.target); err != nil {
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
