package mapping

import (
	"embed"
	"io/fs"
	"sync"
)

//go:embed builtin/*.yaml
var builtInFiles embed.FS

// BuiltIn returns the mappings of well-known lists. To add one, add a file to
// the folder builtin. It must say which records it has, and select its tables.
var BuiltIn = sync.OnceValues(func() (all []*Mapping, err error) {
	names, err := fs.Glob(builtInFiles, "builtin/*.yaml")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		text, err := builtInFiles.ReadFile(name)
		if err != nil {
			return nil, err
		}
		mappings, err := Parse(string(text), name)
		if err != nil {
			return nil, err
		}
		for _, m := range mappings {
			m.IsBuiltIn = true
		}
		all = append(all, mappings...)
	}
	return all, nil
})
