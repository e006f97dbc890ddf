package endpoint

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"time"
)

const (
	// MaxKeyed is the longest time for which a transmitter stays keyed.
	MaxKeyed = 30 * time.Second
	// rigTimeout limits each exchange with rigctld.
	rigTimeout = 2 * time.Second
	// rigRetry is the pause between attempts to release the transmitter.
	rigRetry = time.Second
)

// PTT keys a transmitter through Hamlib's rigctld. The command "T 1" keys it and "T 0"
// releases it; rigctld answers "RPRT 0", or a negative error code (see rigctld(1)).
//
// A failure is reported and never stops the caller. Until a release has been confirmed,
// it is retried in the background.
type PTT struct {
	address string
	warn    func(error)
	limit   time.Duration

	mu        sync.Mutex
	conn      net.Conn
	replies   *bufio.Reader
	timer     *time.Timer // the pending release
	isFailing bool
	mayBeOn   bool
	isClosed  bool
}

// OpenPTT connects to rigctld at HOST:PORT. It first releases the transmitter, which a killed
// run may have left keyed. No keying lasts longer than limit.
func OpenPTT(address string, limit time.Duration, warn func(error)) *PTT {
	p := &PTT{address: address, limit: limit, warn: warn}
	p.Release()
	return p
}

// Key keys the transmitter.
func (p *PTT) Key() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.isClosed {
		p.releaseAfter(p.limit)
		_ = p.set("T 1") // set reports its errors.
	}
}

// Release releases the transmitter.
func (p *PTT) Release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.isClosed {
		p.release()
	}
}

func (p *PTT) release() {
	p.releaseAfter(rigRetry)
	if p.set("T 0") == nil {
		p.timer.Stop()
		p.mayBeOn = false
	}
}

func (p *PTT) releaseAfter(d time.Duration) {
	if p.timer != nil {
		p.timer.Stop()
	}
	p.timer = time.AfterFunc(d, p.Release)
}

// Close releases the transmitter for good. It may be called more than once.
func (p *PTT) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.isClosed {
		return
	}
	p.isClosed = true
	if p.mayBeOn {
		p.release()
	}
	if p.mayBeOn {
		p.warn(fmt.Errorf("rigctld at %s: the transmitter may still be keyed", p.address))
	}
	p.timer.Stop()
	p.disconnect()
}

// set sends a command. It reconnects once, because rigctld may have restarted since the last one.
func (p *PTT) set(command string) error {
	wasConnected := p.conn != nil
	err := p.exchange(command)
	if err != nil && wasConnected && p.conn == nil {
		err = p.exchange(command)
	}
	if err != nil && !p.isFailing {
		p.warn(fmt.Errorf("rigctld at %s: %w; retrying, and packets are still sent", p.address, withoutAddress(err)))
	}
	p.isFailing = err != nil
	return err
}

func (p *PTT) exchange(command string) (err error) {
	if p.conn == nil {
		if p.conn, err = net.DialTimeout("tcp", p.address, rigTimeout); err != nil {
			return err
		}
		p.replies = bufio.NewReader(p.conn)
	}
	p.mayBeOn = p.mayBeOn || command == "T 1"
	_ = p.conn.SetDeadline(time.Now().Add(rigTimeout)) // If this fails, so does the exchange.
	_, writeErr := io.WriteString(p.conn, command+"\n")
	reply, readErr := p.replies.ReadSlice('\n')
	if errors.Is(readErr, io.EOF) {
		readErr = ErrConnectionClosed
	}
	if err := cmp.Or(writeErr, readErr); err != nil {
		p.disconnect()
		return err
	}
	if answer := strings.TrimSpace(string(reply)); answer != "RPRT 0" {
		return fmt.Errorf("it answered %q to %q", answer, command)
	}
	return nil
}

func (p *PTT) disconnect() {
	if p.conn != nil {
		_ = p.conn.Close()
		p.conn = nil
	}
}
