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

// LineFeed is a server that sends lines, and that is kept connected.
type LineFeed struct {
	Redialer
	// Hello is sent on each new link, and KeepAlive after each Period.
	Hello, KeepAlive string
	Period           time.Duration
	// Silence is how long a link that still works may be silent.
	Silence time.Duration
	// Take takes each whole line. Its error ends the feed.
	Take func(line string) error
	// Lost is told why a link has ended. Its error ends the feed.
	Lost func(why error) error
}

// firstTries is how often a server that has never answered is tried. It may be starting,
// but more likely its address is mistyped.
const firstTries = 4

// Run goes on until ctx is done, or a callback fails.
func (f *LineFeed) Run(ctx context.Context) error {
	conn, err := f.Dial(ctx)
	for try := 1; err != nil && try < firstTries && f.wait(ctx, err); try++ {
		conn, err = f.Dial(ctx)
	}
	if err != nil {
		return ReadError{Name: f.Address, Cause: err}
	}
	for err == nil {
		var why error
		if why, err = f.read(ctx, conn); err == nil {
			err = cmp.Or(context.Cause(ctx), f.Lost(why))
		}
		if err == nil {
			conn, err = f.Redial(ctx, why)
		}
	}
	return err
}

// read returns why the link ended, or else the error of Take.
func (f *LineFeed) read(ctx context.Context, conn net.Conn) (why, err error) {
	const longestLine = 64 << 10
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	go f.talk(ctx, conn)
	lines := bufio.NewReaderSize(conn, longestLine)
	for {
		_ = conn.SetReadDeadline(time.Now().Add(f.Silence)) // It fails only if the read does.
		line, why := lines.ReadSlice('\n')
		switch {
		case errors.Is(why, os.ErrDeadlineExceeded):
			return fmt.Errorf("nothing came for %s", f.Silence), nil
		case errors.Is(why, io.EOF):
			return ErrHungUp, nil
		case errors.Is(why, bufio.ErrBufferFull):
			return errors.New("a line is over the limit of 64 KiB"), nil
		case why != nil:
			return why, nil
		}
		if err := f.Take(strings.TrimRight(string(line), "\r\n")); err != nil {
			return nil, err
		}
	}
}

// talk does the writing, and closes the link when ctx is done. A failure shows in the reading.
func (f *LineFeed) talk(ctx context.Context, conn net.Conn) {
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	ticker := time.NewTicker(f.Period)
	defer ticker.Stop()
	for line := f.Hello; ; line = f.KeepAlive {
		_, _ = io.WriteString(conn, line+"\r\n")
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
