//go:build unix

package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// listening is a running listen command, whose output the test reads.
func listening(t *testing.T, args ...string) (next func() string) {
	printed, out := io.Pipe()
	go RunContext(t.Context(), append([]string{"airmate", "listen"}, args...),
		Streams{In: strings.NewReader(""), Out: out, Err: io.Discard})
	t.Cleanup(func() { _ = printed.Close() })
	lines := bufio.NewReader(printed)
	return func() string {
		line, err := lines.ReadString('\n')
		require.NoError(t, err)
		return line
	}
}

func TestListenForwardsARealSession(t *testing.T) {
	path := testenv.Corpus(t, "ogn/feed-2025.txt")
	next := listening(t, serveFeed(t, path))
	next()
	next()
	for want := range strings.Lines(string(testenv.Read(t, path))) {
		require.Equal(t, strings.TrimRight(want, "\r\n")+"\n", next())
	}
}

func TestListenReconnectsAfterDisconnectAndTimeout(t *testing.T) {
	var links atomic.Int32
	heard := make(chan string, 100)
	address := serve(t, func(conn net.Conn) {
		login, from := greet(conn)
		n := links.Add(1)
		_, _ = fmt.Fprintf(conn, "%sX>Y:>link %d\r\nX>Y:>half a li", loggedIn, n)
		if n == 2 {
			keepAlive, _ := from.ReadString('\n')
			heard <- login + keepAlive
			_, _ = io.Copy(io.Discard, from)
		}
	})
	next := listening(t, address, "--near", "44,-6.5", "--radius-nm", "10", "--filter", "b/X",
		"--keepalive", "20ms", "--timeout", "500ms")
	for _, want := range []string{"1", "2", "3"} {
		assert.Equal(t, "# aprsc 2.1.15\n", next())
		assert.Contains(t, next(), "logresp")
		assert.Equal(t, "X>Y:>link "+want+"\n", next())
	}
	assert.Regexp(t,
		`^user AVT\d{6} pass -1 vers avtool \S+ filter b/X r/44/-6.5/18.52\r\n#.*\r\n$`, <-heard)
}

func TestListenReportsNoLossWhenItsTimeIsUp(t *testing.T) {
	got := try("", "airmate", "listen", serveFeed(t, testenv.Sample("feed.log")), "--for", "300ms")
	assert.Zero(t, got.status)
	assert.NotContains(t, got.stderr, "lost")
}

func TestARefusedLoginIsAnError(t *testing.T) {
	for _, answer := range []string{"# Invalid username format", "# logresp X banned", "# go away"} {
		address := serve(t, func(conn net.Conn) {
			greet(conn)
			_, _ = io.WriteString(conn, answer+"\r\n")
		})
		got := try("", "airmate", "listen", address)
		assert.Equal(t, exitError, got.status)
		assert.Contains(t, got.stderr, "refused the login: "+answer[2:])
	}
	assert.Contains(t, try("", "airmate", "listen").stderr, "there is no default")
}

func TestTheFirstInterruptFinishesALiveFeedsOutput(t *testing.T) {
	for command, want := range map[string]string{"parse": `"source":"X"`, "flights": `"launch":"winch"`} {
		path := filepath.Join(t.TempDir(), "out.json")
		cmd := exec.CommandContext(t.Context(), "avtool", "airmate", command, "--date", "now", "-o",
			path)
		stdin, err := cmd.StdinPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		club := run(t, run(t, "", "airmate", "parse", testenv.Sample("club.log.gz")), "airmate",
			"format")
		// This is more than the pipes can buffer, so avtool must be reading by
		// the time it is written.
		_, err = io.WriteString(stdin, club+strings.Repeat("X>Y:>hello\n", 50000)+"HALF>Y:>a li")
		require.NoError(t, err)
		require.NoError(t, cmd.Process.Signal(syscall.SIGTERM)) // A background job ignores SIGINT.
		require.NoError(t, cmd.Wait())
		got := testenv.Read(t, path)
		assert.True(t, json.Valid(got))
		assert.Contains(t, string(got), want)
		assert.NotContains(t, string(got), "HALF")
	}
}
