package endpoint

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// isDescriptor reports whether name stands for a file that the shell has opened.
func isDescriptor(name string) bool {
	return name == "/dev/stdout" || name == "/dev/stderr" ||
		strings.HasPrefix(name, "/dev/fd/") || strings.HasPrefix(name, "/proc/self/fd/")
}

// IsUnderDev reports whether a path is where devices are. No file is ever created there: for
// root, it would take the place of a device that is unplugged. /dev/shm is an ordinary folder.
func IsUnderDev(name string) bool {
	path := filepath.Clean(Resolve(name))
	return strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/")
}

// Resolve follows the symbolic links in name, which need not exist. It does not
// clean the path first, because link/../x is relative to the link's target.
func Resolve(name string) string {
	const maxLinks = 32
	if here, err := os.Getwd(); err == nil && isRelative(name) {
		name = here + string(filepath.Separator) + name
	}
	for range maxLinks {
		dir, base := filepath.Split(name)
		dir, err := filepath.EvalSymlinks(dir)
		if err != nil {
			break // Writing there will fail, and say why.
		}
		name = filepath.Join(dir, base)
		link, err := os.Readlink(name)
		if err != nil {
			break
		}
		name = link
		if !filepath.IsAbs(link) {
			name = dir + string(filepath.Separator) + link
		}
	}
	return name
}

// ReadRelative reads a file that another file refers to. The path, including
// its links, must stay inside that file's folder. This stops an untrusted list
// from reading private files.
func ReadRelative(other, name string, limit int64) (data []byte, info fs.FileInfo, err error) {
	outside := fmt.Errorf("%s is outside the folder of %s; move it into that folder or a subfolder",
		name, other)
	if !filepath.IsLocal(name) {
		return nil, nil, outside
	}
	dir, _ := filepath.Split(other)
	root, err := os.OpenRoot(cmp.Or(dir, "."))
	if err != nil {
		return nil, nil, err
	}
	defer root.Close()
	path := dir + name
	info, err = root.Stat(name)
	switch {
	case err != nil && Exists(path):
		return nil, nil, outside
	case err != nil:
		return nil, nil, fmt.Errorf("%s: %w", path, WithoutPath(err))
	case !info.Mode().IsRegular():
		return nil, nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > limit:
		return nil, nil, fmt.Errorf("%s is over the limit of %d MiB", path, limit>>20)
	}
	data, err = root.ReadFile(name)
	return data, info, err
}

// ReadRegular returns the content of a regular file that is within a size limit.
func ReadRegular(path string, limit int64) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > limit:
		return nil, fmt.Errorf("over the limit of %d MiB", limit>>20)
	}
	return os.ReadFile(path)
}

// Head returns the first bytes of a regular file, or nil if there is none.
func Head(path string) []byte {
	const size = 4096
	if IsSpecial(path) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, size)) // Whoever uses the file reports any error.
	return head
}

// EndsInMidLine reports whether a regular file's last line has no line break.
func EndsInMidLine(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var last [1]byte
	_, err = file.ReadAt(last[:], info.Size()-1)
	return err == nil && last[0] != '\n'
}

// isRelative also returns false for the Windows forms C:name and \name.
func isRelative(name string) bool {
	return !filepath.IsAbs(name) && filepath.VolumeName(name) == "" && !strings.HasPrefix(name, `\`)
}

// SameFile reports whether two paths lead to one file, which need not exist yet.
func SameFile(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return os.SameFile(first, second) || Resolve(a) == Resolve(b)
}

// FilesIn returns the files under a folder that have one of the extensions. If
// path is not a folder, it returns path itself.
func FilesIn(path string, extensions ...string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil
	}
	err = filepath.WalkDir(path+string(filepath.Separator),
		func(name string, entry fs.DirEntry, err error) error {
			isWanted := slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
			if err == nil && isWanted && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
				files = append(files, name)
			}
			return err
		})
	if err == nil && files == nil {
		err = fmt.Errorf("the folder has no file that ends in %s", strings.Join(extensions, ", "))
	}
	if err != nil {
		return nil, ReadError{Name: path, Cause: err}
	}
	return files, nil
}
