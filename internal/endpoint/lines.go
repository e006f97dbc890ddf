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

// LineClient reads lines from a TCP server, and reconnects when the connection
// fails.
type LineClient struct {
	Reconnector
	// Login is sent on each new connection, and KeepAlive after each
	// KeepAlivePeriod.
	Login, KeepAlive string
	KeepAlivePeriod  time.Duration
	// ReadTimeout is how long the server may be silent before the client
	// reconnects.
	ReadTimeout time.Duration
	// OnLine is called with each complete line. An error stops the client.
	OnLine func(line string) error
	// OnDisconnect is called with the reason for each disconnection. An error
	// stops the client.
	OnDisconnect func(why error) error
}

// initialAttempts limits the retries for a server that has never answered. It
// may be starting up, but a mistyped address is more likely.
const initialAttempts = 4

// Run reads until ctx is done or a callback fails.
func (c *LineClient) Run(ctx context.Context) error {
	conn, err := c.Dial(ctx)
	for try := 1; err != nil && try < initialAttempts && c.wait(ctx, err); try++ {
		conn, err = c.Dial(ctx)
	}
	if err != nil {
		return ReadError{Name: c.Address, Cause: err}
	}
	for {
		cause, err := c.read(ctx, conn)
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		if err = c.OnDisconnect(cause); err != nil {
			return err
		}
		if conn, err = c.Reconnect(ctx, cause); err != nil {
			return err
		}
	}
}

// read returns why the connection ended, or else the error from OnLine.
func (c *LineClient) read(ctx context.Context, conn net.Conn) (cause, err error) {
	const maxLine = 64 << 10
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go c.writeLoop(ctx, conn)
	lines := bufio.NewReaderSize(conn, maxLine)
	for {
		_ = conn.SetReadDeadline(time.Now().Add(c.ReadTimeout)) // If this fails, so does the read.
		line, cause := lines.ReadSlice('\n')
		switch {
		case errors.Is(cause, os.ErrDeadlineExceeded):
			return fmt.Errorf("no data received for %s", c.ReadTimeout), nil
		case errors.Is(cause, io.EOF):
			return ErrConnectionClosed, nil
		case errors.Is(cause, bufio.ErrBufferFull):
			return errors.New("a line is over the limit of 64 KiB"), nil
		case cause != nil:
			return cause, nil
		}
		if err := c.OnLine(strings.TrimRight(string(line), "\r\n")); err != nil {
			return nil, err
		}
	}
}

// writeLoop sends the login and the keepalives, and closes the connection when
// ctx is done. The reader detects write failures.
func (c *LineClient) writeLoop(ctx context.Context, conn net.Conn) {
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	ticker := time.NewTicker(c.KeepAlivePeriod)
	defer ticker.Stop()
	for line := c.Login; ; line = c.KeepAlive {
		_, _ = io.WriteString(conn, line+"\r\n")
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
