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

// gatewayOutputs are where a gateway's packets, replies and state go.
type gatewayOutputs struct {
	log     *diag.Log
	isLive  bool
	format  output.Format
	events  eventSink
	tnc     tnc          // nil unless -o is a serial port or a TCP link
	replies *replyPlayer // nil without --reply-audio
	unlock  func()       // nil without --state

	save func(state []byte) error // nil without --state
}

type eventSink interface {
	Write(*gateway.Event) error
	Flush() error
}

// tnc is a serial port or a TCP link.
type tnc interface {
	Send(topic string, packet []byte) error
	Close() error
}

// tncSink holds packets until the state is saved, and then sends them one by one.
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
	// The lock comes first, so that a second gateway leaves the first one's outputs alone.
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
	// A state is worth saving even as the run is being stopped.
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
			g.log.Noticef("%[1]s: this names a file; for a TNC write tcp://%[1]s", o.out.Path)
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
			g.log.Noticef("%s gets lines of text; a TNC needs --to kiss or --to converse", o.out.Path)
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

// checkPortExists keeps root from making a plain file in the place of an unplugged TNC.
func checkPortExists(path string) error {
	isPort := strings.HasPrefix(path, "/dev/tty") || strings.HasPrefix(path, "/dev/serial")
	if isPort && !endpoint.Exists(path) {
		return endpoint.WriteError(path, errors.New("no such serial port"))
	}
	return nil
}

// close ends the outputs that the job does not. It takes and returns the run's error.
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
		// A path that cannot be written shows now, not at the first call.
		return g.writeState(engine)
	}
	if err != nil {
		return endpoint.ReadError{Name: path, Cause: err}
	}
	if err := engine.Restore(data); err != nil {
		return fmt.Errorf("%s: the state cannot be used, and is left as it is: %w; "+
			"move it away to start afresh", path, err)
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

// Flush implements gateway.Output. On the air the state goes first, so that a call
// is safe before its packet is sent. A replay that could not be written leaves none.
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

// saveState writes the state if there is anything new in it.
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
