package endpoint

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// isDescriptor reports whether name stands for a file that the shell has opened.
func isDescriptor(name string) bool {
	return name == "/dev/stdout" || name == "/dev/stderr" ||
		strings.HasPrefix(name, "/dev/fd/") || strings.HasPrefix(name, "/proc/self/fd/")
}

// Resolve returns the file that name leads to, which need not exist yet.
func Resolve(name string) string {
	const mostLinks = 32
	for range mostLinks {
		if dir, err := filepath.EvalSymlinks(filepath.Dir(name)); err == nil {
			name = filepath.Join(dir, filepath.Base(name))
		}
		link, err := os.Readlink(name)
		if err != nil {
			break
		}
		if !filepath.IsAbs(link) {
			link = filepath.Join(filepath.Dir(name), link)
		}
		name = link
	}
	if absolute, err := filepath.Abs(name); err == nil {
		return absolute
	}
	return name
}

// ReadBeside reads a file that another one names. The name must stay within
// that one's folder, so that a list from elsewhere cannot pull in private files.
func ReadBeside(other, name string, limit int64) ([]byte, error) {
	if !filepath.IsLocal(name) {
		return nil, fmt.Errorf("%s is not in the folder of %s; put it beside that file or below",
			name, other)
	}
	path := filepath.Join(filepath.Dir(other), name)
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, WithoutPath(err))
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > limit:
		return nil, fmt.Errorf("%s is over the limit of %d MiB", path, limit>>20)
	}
	return os.ReadFile(path)
}
