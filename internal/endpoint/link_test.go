package endpoint

import (
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPacketsAreQueuedWhileDisconnected(t *testing.T) {
	server, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { _ = server.Close() }()
	said := make(chan string, 10)
	link, err := OpenLink(t.Context(), server.Addr().String(), true,
		func(line string) { said <- line })
	require.NoError(t, err)
	first, err := server.Accept()
	require.NoError(t, err)

	// The link cannot come up again while its message is being taken.
	hold := make(chan struct{})
	link.update(func() {
		link.dialer.Log = func(line string) {
			said <- line
			if strings.Contains(line, "again") {
				<-hold
			}
		}
	})
	require.NoError(t, first.Close())
	assert.Contains(t, <-said, "the connection was closed by the other end; reconnecting in 500ms")
	want := ""
	for n := range MaxQueued + 2 {
		for version := range 2 {
			require.NoError(t, link.Send(strconv.Itoa(n), fmt.Appendf(nil, "%d.%d;", n, version)))
		}
		if n >= 2 {
			want += fmt.Sprintf("%d.1;", n)
		}
	}
	assert.Contains(t, <-said, "the oldest are being dropped")
	close(hold)

	second, err := server.Accept()
	require.NoError(t, err)
	require.NoError(t, link.Close())
	got, err := io.ReadAll(second)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
}

func TestParseProgram(t *testing.T) {
	program, err := ParseProgram(`say  -v 'Good News' "it's" $HOME`)
	require.NoError(t, err)
	assert.Equal(t, Program{"say", "-v", "Good News", "it's", "$HOME"}, program)
	_, err = ParseProgram(`say 'x`)
	assert.Error(t, err)
}
