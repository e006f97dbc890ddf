package endpoint

import (
	"cmp"
	"fmt"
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

// Resolve returns the file that name leads to, which need not exist yet. It goes
// the way that the system does: link/../x is beside the link's target, so no path
// may be cleaned before its links are followed.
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

// ReadRelative reads a file that another one names. The name and its links must stay
// within that one's folder, so that a list from elsewhere cannot pull in private files.
func ReadRelative(other, name string, limit int64) (data []byte, info fs.FileInfo, err error) {
	outside := fmt.Errorf("%s is not in the folder of %s; put it beside that file or below",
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

// isRelative is false for Windows' C:name and \name too.
func isRelative(name string) bool {
	return !filepath.IsAbs(name) && filepath.VolumeName(name) == "" && !strings.HasPrefix(name, `\`)
}

// SameFile reports whether two paths lead to one file, which need not exist yet.
func SameFile(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return os.SameFile(first, second) || Resolve(a) == Resolve(b)
}

// FilesIn returns the files below a folder that have one of the extensions. Any other
// path stands for itself.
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
