package cli

import (
	"bufio"
	"io"
	"net"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// serve answers each connection to a port of 127.0.0.1, and returns its address.
func serve(t *testing.T, answer func(net.Conn)) string {
	server, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = server.Close() })
	go func() {
		for conn, err := server.Accept(); err == nil; conn, err = server.Accept() {
			go func() {
				defer func() { _ = conn.Close() }()
				answer(conn)
			}()
		}
	}()
	return server.Addr().String()
}

const loggedIn = "# logresp X unverified, server MOCK\r\n"

// greet acts as a server until it has answered the login, and returns the login
// line.
func greet(conn net.Conn) (login string, from *bufio.Reader) {
	_, _ = io.WriteString(conn, "# aprsc 2.1.15\r\n")
	from = bufio.NewReader(conn)
	login, _ = from.ReadString('\n')
	return login, from
}

// serveFeed replays a log to each client, and then stays connected.
func serveFeed(t *testing.T, path string) string {
	feed := strings.ReplaceAll(string(testenv.Read(t, path)), "\n", "\r\n")
	return serve(t, func(conn net.Conn) {
		_, from := greet(conn)
		_, _ = io.WriteString(conn, loggedIn+feed)
		_, _ = io.Copy(io.Discard, from)
	})
}
