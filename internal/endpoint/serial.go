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
	name              string
	port              serial.Port
	fail              func(error)
	closing, isBroken atomic.Bool
}

// OpenSerial opens a serial port. It discards all input from the device, and
// calls fail if the device is disconnected.
func OpenSerial(name string, baud int, fail func(error)) (*SerialPort, error) {
	port, err := serial.Open(name, &serial.Mode{BaudRate: baud})
	if err != nil && runtime.GOOS != "windows" && !Exists(name) {
		err = errors.New("no such serial port")
	}
	if err != nil {
		return nil, WriteError(name, err)
	}
	p := &SerialPort{name: name, port: port, fail: fail}
	go func() {
		_, _ = io.Copy(io.Discard, port) // Any error here means that the port is gone.
		if !p.closing.Load() {
			p.isBroken.Store(true)
			fail(WriteError(name, errors.New("the port was disconnected")))
		}
	}()
	return p, nil
}

// IsUp reports whether the port has not failed.
func (p *SerialPort) IsUp() bool { return !p.isBroken.Load() }

// Send writes one packet, and waits until it has left the port.
func (p *SerialPort) Send(data []byte) error {
	for len(data) > 0 {
		n, err := p.port.Write(data)
		if err != nil && !errors.Is(err, syscall.EINTR) {
			p.isBroken.Store(true)
			p.fail(WriteError(p.name, err))
			return err
		}
		data = data[max(0, n):]
	}
	_ = p.port.Drain() // If this fails, so does the next read or write.
	return nil
}

// Close closes the port.
func (p *SerialPort) Close() error {
	p.closing.Store(true)

	return WriteError(p.name, p.port.Close())
}
