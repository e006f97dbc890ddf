//go:build !unix

package endpoint

import "io"

// lockFolder takes no lock, since a folder cannot be locked here.
func lockFolder(string) io.Closer { return nil }

// mayWrite leaves the question to the file's mode.
func mayWrite(string) bool { return true }
