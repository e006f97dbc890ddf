package endpoint

import (
	"bufio"
	"io"
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPTTIsReleasedAtItsLimitDespiteADroppedConnection(t *testing.T) {
	server, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { _ = server.Close() }()
	commands := make(chan string, 10)
	go func() {
		for conn, err := server.Accept(); err == nil; conn, err = server.Accept() {
			for lines := bufio.NewScanner(conn); lines.Scan(); {
				commands <- lines.Text()
				_, _ = io.WriteString(conn, "RPRT 0\n")
				if lines.Text() == "T 1" {
					break
				}
			}
			_ = conn.Close()
		}
	}()
	ptt := OpenPTT(server.Addr().String(), 10*time.Millisecond, func(err error) { t.Error(err) })
	ptt.Key()
	assert.Equal(t, []string{"T 0", "T 1", "T 0"}, []string{<-commands, <-commands, <-commands})
	ptt.Close()
	ptt.Key()
	assert.Empty(t, commands)
}
