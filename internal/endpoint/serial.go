package endpoint

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"

	"go.bug.st/serial"
)

// IsSerialPort reports whether path is a terminal device other than the user's
// terminal.
func IsSerialPort(path string) bool {
	if runtime.GOOS == "windows" {
		number, isCOM := strings.CutPrefix(strings.ToUpper(strings.TrimPrefix(path, `\\.\`)), "COM")
		_, err := strconv.Atoi(number)
		return isCOM && err == nil
	}
	info, err := os.Stat(path)
	if err != nil || info.Mode()&fs.ModeCharDevice == 0 || path == "/dev/tty" {
		return false
	}
	for _, standard := range []*os.File{os.Stdin, os.Stdout, os.Stderr} {
		if own, _ := standard.Stat(); os.SameFile(own, info) {
			return false
		}
	}
	// Without O_NONBLOCK, a port that has no carrier would not open.
	port, err := os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
	if err != nil {
		return false
	}
	defer port.Close()
	return IsTerminal(port)
}

// SerialPort is a port that is set to 8 bits, raw and without echo.
type SerialPort struct {
	name    string
	port    serial.Port
	closing atomic.Bool
}

// OpenSerial opens a serial port. It discards all input from the device, and
// calls fail if the device is disconnected.
func OpenSerial(name string, baud int, fail func(error)) (*SerialPort, error) {
	port, err := serial.Open(name, &serial.Mode{BaudRate: baud})
	if err != nil {
		return nil, WriteError(name, err)
	}
	p := &SerialPort{name: name, port: port}
	go func() {
		_, _ = io.Copy(io.Discard, port) // Any error here means that the port is gone.
		if !p.closing.Load() {
			fail(WriteError(name, errors.New("the port was disconnected")))
		}
	}()
	return p, nil
}

// Send writes one packet. Nothing is queued, so the topic is unused.
func (p *SerialPort) Send(_ string, data []byte) error {
	for len(data) > 0 {
		n, err := p.port.Write(data)
		if err != nil && !errors.Is(err, syscall.EINTR) {
			return WriteError(p.name, err)
		}
		data = data[max(0, n):]
	}
	return nil
}

// Close waits until all has been sent.
func (p *SerialPort) Close() error {
	p.closing.Store(true)
	_ = p.port.Drain() // If draining fails, an earlier read or write has already failed.
	return WriteError(p.name, p.port.Close())
}
