package ttcmd

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/record/output"
	"avtool/internal/tt/gateway"
	"avtool/internal/tt/site"
)

// gatewayOutputs are the destinations of a gateway's packets, replies and
// state.
type gatewayOutputs struct {
	log     *diag.Log
	isLive  bool
	format  output.Format
	events  eventSink
	tnc     tnc          // nil unless -o is a serial port or a TCP address
	replies *replyPlayer // nil without --reply-audio
	unlock  func()       // nil without --state

	save func(state []byte) error // nil without --state
}

type eventSink interface {
	Write(*gateway.Event) error
	Flush() error
}

// tnc is a connection to a terminal node controller, over a serial port or TCP.
type tnc interface {
	Send(topic string, packet []byte) error
	Close() error
}

// tncSink buffers packets until the state has been saved, and then sends them
// one at a time.
type tncSink struct {
	tnc     tnc
	writer  *output.Writer[gateway.Event]
	encoded bytes.Buffer

	pending []gateway.Event
}

func (s *tncSink) Write(e *gateway.Event) error {
	s.pending = append(s.pending, *e)
	if len(s.pending) < endpoint.MaxQueued {
		return nil
	}
	return s.Flush()
}

func (s *tncSink) Flush() error {
	pending := s.pending
	s.pending = nil
	for i := range pending {
		if err := cmp.Or(s.writer.Write(&pending[i]), s.writer.Flush()); err != nil {
			return err
		}
		if s.encoded.Len() == 0 {
			continue
		}
		if err := s.tnc.Send(pending[i].Topic(), s.encoded.Next(s.encoded.Len())); err != nil {
			return err
		}
	}
	return nil
}

func (g *gatewayOutputs) open(
	cmd *cobra.Command, o *gatewayOptions, setup *site.Site, engine *gateway.Engine,
) (err error) {
	// Lock first, so that a second gateway does not touch the first one's
	// outputs.
	if o.state != "" {
		if err := g.openState(cmd.Context(), o.state, engine); err != nil {
			return err
		}
	}
	if err := g.openPackets(cmd, o); err != nil {
		return err
	}
	if o.replyAudio == "" {
		o.job.WarnUnused(cmd, "without --reply-audio", "voice")
		return nil
	}
	g.replies, err = openReplies(cmd.Context(), o, setup.ShortDigits)
	return err
}

func (g *gatewayOutputs) openState(
	ctx context.Context,
	path string,
	engine *gateway.Engine,
) (err error) {
	if g.unlock, err = endpoint.Lock(path); err != nil {
		return err
	}
	// Save the state even while the run is being cancelled.
	ctx = context.WithoutCancel(ctx)
	g.save = func(state []byte) error { return endpoint.WriteFileAtomic(ctx, path, state) }
	return g.restore(path, engine)
}

func (g *gatewayOutputs) openPackets(cmd *cobra.Command, o *gatewayOptions) (err error) {
	g.format = cmp.Or(o.out.Chosen(), output.TNC2)
	if g.tnc, err = g.openTNC(cmd, o); err != nil {
		g.tnc = nil
		return err
	}
	view := output.View[gateway.Event]{
		Schema:  gateway.EventFields(),
		Layouts: gateway.Layouts(g.tnc != nil),
	}
	if g.tnc == nil {
		hostAndPort := regexp.MustCompile(`^[\w.-]+:\d+$`)
		if hostAndPort.MatchString(o.out.Path) {
			g.log.Noticef("%[1]s: writing to a file with this name; for a TNC, use tcp://%[1]s", o.out.Path)
		}
		g.events, err = job.NewSink(o.job, &o.out, g.format, view)
		return err
	}
	sink := &tncSink{tnc: g.tnc}
	sink.writer, err = output.NewWriter(&sink.encoded, view, output.Options{Format: g.format})
	g.events = sink
	return err
}

// openTNC returns nil if the output is a file or a pipe.
func (g *gatewayOutputs) openTNC(cmd *cobra.Command, o *gatewayOptions) (tnc, error) {
	if endpoint.IsSerialPort(o.out.Path) {
		if o.out.Chosen() == "" {
			g.log.Noticef("writing lines of text to %s; a TNC needs --to kiss or --to converse", o.out.Path)
		}
		return endpoint.OpenSerial(o.out.Path, o.baud, o.job.Stop)
	}
	o.job.WarnUnused(cmd, "unless -o is a serial port", "baud")
	address, isTCP := strings.CutPrefix(o.out.Path, "tcp://")
	if !isTCP {
		return nil, checkPortExists(o.out.Path)
	}
	if err := endpoint.CheckAddress(address); err != nil {
		return nil, flags.Usage(err)
	}
	g.format = cmp.Or(o.out.Chosen(), output.KISS)
	return endpoint.OpenLink(cmd.Context(), address, g.isLive, g.log.Info)
}

// checkPortExists stops a gateway that runs as root from creating a regular
// file in place of an unplugged TNC.
func checkPortExists(path string) error {
	isPort := strings.HasPrefix(path, "/dev/tty") || strings.HasPrefix(path, "/dev/serial")
	if isPort && !endpoint.Exists(path) {
		return endpoint.WriteError(path, errors.New("no such serial port"))
	}
	return nil
}

// close closes the outputs that the job does not own. It returns the run's
// error, or else its own.
func (g *gatewayOutputs) close(err error) error {
	if g.tnc != nil {
		err = cmp.Or(err, g.tnc.Close())
	}
	if g.replies != nil {
		err = cmp.Or(err, g.replies.close(err == nil))
	}
	if g.unlock != nil {
		g.unlock()
	}
	return err
}

func (g *gatewayOutputs) restore(path string, engine *gateway.Engine) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		// Write now, so that an unwritable path fails at start-up and not at
		// the first report.
		return g.writeState(engine)
	}
	if err != nil {
		return endpoint.ReadError{Name: path, Cause: err}
	}
	if err := engine.Restore(data); err != nil {
		return fmt.Errorf("%s: cannot use the state file, which was left unchanged: %w; move it away to start again", path, err)
	}
	return nil
}

// Emit implements gateway.Output.
func (g *gatewayOutputs) Emit(e *gateway.Event) error {
	if err := g.events.Write(e); err != nil {
		return err
	}
	switch {
	case e.Kind == gateway.MessageEvent && g.format != output.JSONLines:
		g.log.Info("message from " + e.From + ": " + e.Text)
	case e.Kind == gateway.ReplyEvent && g.replies != nil:
		g.replies.add(*e)
	}
	return nil
}

// Flush implements gateway.Output. A live gateway saves its state first, so
// that a callsign is on disk before its packet is sent. A replay saves it last,
// so that a failed replay leaves no state.
func (g *gatewayOutputs) Flush(engine *gateway.Engine) error {
	if g.isLive {
		if err := g.saveState(engine); err != nil {
			return err
		}
	}
	if err := g.events.Flush(); err != nil {
		return err
	}
	return g.saveState(engine)
}

// saveState writes the state if it has changed.
func (g *gatewayOutputs) saveState(engine *gateway.Engine) error {
	if g.save == nil || !engine.Changed() {
		return nil
	}
	return g.writeState(engine)
}

func (g *gatewayOutputs) writeState(engine *gateway.Engine) error {
	state, err := engine.State()
	if err != nil {
		return err
	}
	return g.save(state)
}
