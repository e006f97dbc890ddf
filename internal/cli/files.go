package cli

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
)

// outputFile is a file that appears whole or not at all: it is written beside
// its name, synced, and renamed.
type outputFile struct {
	f      *os.File
	name   string // as the user gave it
	target string // after symbolic links; "" if the file is written directly
	mode   writeMode
}

func createFile(name string, mode writeMode) (*outputFile, error) {
	out := &outputFile{name: name, mode: mode}
	old, err := os.Stat(name)
	switch {
	case err == nil && old.IsDir():
		return nil, out.fail(syscall.EISDIR)
	case err == nil && !old.Mode().IsRegular(), isDescriptor(name):
		out.f, err = os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	case mode&direct != 0:
		out.f, err = os.Create(name)
	case err == nil || errors.Is(err, fs.ErrNotExist):
		out.target = followLinks(name)
		beside := filepath.Join(filepath.Dir(out.target), ".avtool-"+rand.Text()[:10]+".tmp")
		out.f, err = os.OpenFile(beside, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil && old != nil {
			_ = out.f.Chmod(old.Mode().Perm()) // An SD card's FAT has no modes to keep.
		}
	}
	if err != nil {
		return nil, out.fail(err)
	}
	return out, nil
}

// isDescriptor reports whether name stands for a file that the shell has opened.
func isDescriptor(name string) bool {
	return name == "/dev/stdout" || name == "/dev/stderr" || strings.HasPrefix(name, "/dev/fd/") || strings.HasPrefix(name, "/proc/self/fd/")
}

// followLinks returns the file that name leads to, which need not exist yet.
func followLinks(name string) string {
	for range 32 {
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

func (o *outputFile) fail(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: cannot write: %w", o.name, withoutPath(err))
}

func (o *outputFile) Write(p []byte) (int, error) {
	n, err := o.f.Write(p)
	return n, o.fail(err)
}

// seal makes the content safe on the disk.
func (o *outputFile) seal() error {
	if o.target != "" {
		if err := o.f.Sync(); err != nil {
			return o.fail(err)
		}
	}
	return o.fail(o.f.Close())
}

func (o *outputFile) rename() error {
	if o.target == "" {
		return nil
	}
	return o.fail(os.Rename(o.f.Name(), o.target))
}

// remove cleans up after a failure, which is being reported already.
func (o *outputFile) remove() {
	_ = o.f.Close()
	if o.target != "" {
		_ = os.Remove(o.f.Name())
	}
}

// pendingFiles are the files of a run, which take their names together at its end.
type pendingFiles struct {
	mu      sync.Mutex
	files   []*outputFile
	inputs  []protectedInput
	signals chan os.Signal
}

// protectedInput is a file that was read, and that no output may destroy.
type protectedInput struct {
	fs.FileInfo
	updated bool // a binary output is its next version
}

func (p *pendingFiles) protect(info fs.FileInfo, updated bool) {
	p.inputs = append(p.inputs, protectedInput{info, updated})
}

func (p *pendingFiles) checkNotInput(o *outputFile) error {
	old, _ := os.Stat(o.target) // With none, there is nothing to destroy.
	for _, in := range p.inputs {
		if os.SameFile(old, in.FileInfo) && (!in.updated || o.mode&binary == 0) {
			return errOutputIsInput(o.name)
		}
	}
	return nil
}

func errOutputIsInput(name string) error {
	return usagef("%s is also an input, and would be lost; write to another name", name)
}

func (p *pendingFiles) create(name string, mode writeMode) (*outputFile, error) {
	// Opening a FIFO waits for its reader, so the lock is taken afterwards.
	p.watchSignals()
	file, err := createFile(name, mode)
	if err != nil {
		return nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.files = append(p.files, file)
	for _, other := range p.files[:len(p.files)-1] {
		if file.target != "" && other.target == file.target {
			return nil, usagef("%s is named as two of the outputs", name)
		}
	}
	return file, nil
}

// watchSignals removes the unfinished files when the run is interrupted.
func (p *pendingFiles) watchSignals() {
	if p.signals != nil {
		return
	}
	signals := make(chan os.Signal, 1)
	p.signals = signals
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	go func() {
		sig, ok := (<-signals).(syscall.Signal)
		if !ok {
			return
		}
		p.mu.Lock() // and never unlock: nothing may be renamed from here on
		for _, file := range p.files {
			if file.target != "" {
				_ = os.Remove(file.f.Name())
			}
		}
		os.Exit(128 + int(sig))
	}()
}

// commit gives the files their names. None does unless all could be written.
func (p *pendingFiles) commit() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, step := range []func(*outputFile) error{p.checkNotInput, (*outputFile).seal, (*outputFile).rename} {
		for _, file := range p.files {
			if err := step(file); err != nil {
				return err
			}
		}
	}
	p.files = nil
	return nil
}

// names returns the files that have not taken their names.
func (p *pendingFiles) names() []string {
	var names []string
	for _, file := range p.files {
		if file.target != "" {
			names = append(names, file.name)
		}
	}
	return names
}

// discard removes the files that were not committed.
func (p *pendingFiles) discard() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, file := range p.files {
		file.remove()
	}
	if p.files = nil; p.signals != nil {
		signal.Stop(p.signals)
		close(p.signals)
		p.signals = nil
	}
}

// replaceFile writes one file whole or not at all, at once.
func replaceFile(name string, data []byte) error {
	file, err := createFile(name, plainText)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		if err = file.seal(); err == nil {
			err = file.rename()
		}
	}
	if err != nil {
		file.remove()
	}
	return err
}

// readBeside reads a file that another one names. The name must stay within
// that one's folder, so that a list from elsewhere cannot pull in private files.
func readBeside(other, name string, limit int64) ([]byte, error) {
	if !filepath.IsLocal(name) {
		return nil, fmt.Errorf("%s is not in the folder of %s; put it beside that file or below", name, other)
	}
	path := filepath.Join(filepath.Dir(other), name)
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > limit:
		return nil, fmt.Errorf("%s is over the limit of %d MiB", path, limit>>20)
	}
	return os.ReadFile(path)
}
