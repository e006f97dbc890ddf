package endpoint

import (
	"io"
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLinkReconnects(t *testing.T) {
	server, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { _ = server.Close() }()
	said := make(chan string, 10)
	link, err := OpenLink(t.Context(), server.Addr().String(), true, func(line string) { said <- line })
	require.NoError(t, err)
	first, err := server.Accept()
	require.NoError(t, err)
	require.NoError(t, first.Close())
	assert.Contains(t, <-said, "the connection was closed by the other end; reconnecting in 500ms")

	second, err := server.Accept()
	require.NoError(t, err)
	require.Eventually(t, link.IsUp, time.Minute, time.Millisecond)
	require.NoError(t, link.Send([]byte("packet")))
	require.NoError(t, link.Close())
	got, err := io.ReadAll(second)
	require.NoError(t, err)
	assert.Equal(t, "packet", string(got))
	require.ErrorIs(t, link.Send(nil), ErrConnectionClosed)
}

func TestParseProgram(t *testing.T) {
	program, err := ParseProgram(`say  -v 'Good News' "it's" $HOME`)
	require.NoError(t, err)
	assert.Equal(t, Program{"say", "-v", "Good News", "it's", "$HOME"}, program)
	_, err = ParseProgram(`say 'x`)
	assert.Error(t, err)
}
