package endpoint

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"time"
)

// LineClient is a server that sends lines, and that is kept connected.
type LineClient struct {
	Reconnector
	// Login is sent on each new link, and KeepAlive after each Period.
	Login, KeepAlive string
	KeepAlivePeriod  time.Duration
	// ReadTimeout is how long a link that still works may be silent.
	ReadTimeout time.Duration
	// OnLine takes each whole line. Its error ends the feed.
	OnLine func(line string) error
	// OnDisconnect is told why a link has ended. Its error ends the feed.
	OnDisconnect func(why error) error
}

// initialAttempts is how often a server that has never answered is tried. It may be starting,
// but more likely its address is mistyped.
const initialAttempts = 4

// Run goes on until ctx is done, or a callback fails.
func (f *LineClient) Run(ctx context.Context) error {
	conn, err := f.Dial(ctx)
	for try := 1; err != nil && try < initialAttempts && f.wait(ctx, err); try++ {
		conn, err = f.Dial(ctx)
	}
	if err != nil {
		return ReadError{Name: f.Address, Cause: err}
	}
	for err == nil {
		var cause error
		if cause, err = f.read(ctx, conn); err == nil {
			err = cmp.Or(context.Cause(ctx), f.OnDisconnect(cause))
		}
		if err == nil {
			conn, err = f.Reconnect(ctx, cause)
		}
	}
	return err
}

// read returns why the link ended, or else the error of Take.
func (f *LineClient) read(ctx context.Context, conn net.Conn) (cause, err error) {
	const maxLine = 64 << 10
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go f.writeLoop(ctx, conn)
	lines := bufio.NewReaderSize(conn, maxLine)
	for {
		_ = conn.SetReadDeadline(time.Now().Add(f.ReadTimeout)) // It fails only if the read does.
		line, cause := lines.ReadSlice('\n')
		switch {
		case errors.Is(cause, os.ErrDeadlineExceeded):
			return fmt.Errorf("nothing came for %s", f.ReadTimeout), nil
		case errors.Is(cause, io.EOF):
			return ErrConnectionClosed, nil
		case errors.Is(cause, bufio.ErrBufferFull):
			return errors.New("a line is over the limit of 64 KiB"), nil
		case cause != nil:
			return cause, nil
		}
		if err := f.OnLine(strings.TrimRight(string(line), "\r\n")); err != nil {
			return nil, err
		}
	}
}

// writeLoop does the writing, and closes the link when ctx is done. A failure shows in the reading.
func (f *LineClient) writeLoop(ctx context.Context, conn net.Conn) {
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	ticker := time.NewTicker(f.KeepAlivePeriod)
	defer ticker.Stop()
	for line := f.Login; ; line = f.KeepAlive {
		_, _ = io.WriteString(conn, line+"\r\n")
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
