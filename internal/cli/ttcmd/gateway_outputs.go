package ttcmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/endpoint"
	"avtool/internal/record/output"
	"avtool/internal/tt/gateway"
	"avtool/internal/wav"
)

// gatewayOutputs are where a gateway's packets, replies and state go.
type gatewayOutputs struct {
	log     *diag.Log
	isLive  bool
	format  output.Format
	events  *job.Sink[gateway.Event]
	replies *wav.Recorder            // nil without --reply-audio
	save    func(state []byte) error // nil without --state
}

func (g *gatewayOutputs) open(
	ctx context.Context,
	o *gatewayOptions,
	engine *gateway.Engine,
) (err error) {
	if o.state != "" {
		// A state is worth saving even as the run is being stopped.
		ctx := context.WithoutCancel(ctx)
		g.save = func(state []byte) error { return endpoint.Replace(ctx, o.state, state) }
		if err := g.restore(o.state, engine); err != nil {
			return err
		}
	}
	g.format = cmp.Or(o.out.Chosen(), output.TNC2)
	view := output.View[gateway.Event]{Schema: gateway.EventFields(), Own: gateway.Layouts()}
	if g.events, err = job.NewSink(o.job, &o.out, g.format, view); err != nil {
		return err
	}
	if o.replyAudio != "" {
		g.replies, err = openReplies(o)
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

// openReplies writes a WAV file, or raw samples to a FIFO or a device.
func openReplies(o *gatewayOptions) (*wav.Recorder, error) {
	file, err := o.job.Create(o.replyAudio, endpoint.Mode{Binary: true, Direct: o.out.Direct})
	rate := cmp.Or(o.keys.rate, usualRate)
	switch {
	case err != nil:
		return nil, err
	case endpoint.IsTerminal(file):
		return nil, flags.Usagef("--reply-audio takes a file or a FIFO")
	case file.IsRegular():
		return wav.NewRecorder(file, rate)
	}
	return wav.NewRawRecorder(file, rate), nil
}

// Emit implements gateway.Output.
func (g *gatewayOutputs) Emit(e *gateway.Event) error {
	if err := g.events.Put(e); err != nil {
		return err
	}
	switch {
	case e.Kind == gateway.MessageEvent && g.format != output.JSONLines:
		g.log.Note("message from " + e.From + ": " + e.Text)
	case e.Kind == gateway.ReplyEvent && g.replies != nil:
		return g.replies.Write(dtmf.Render(nil, e.Sound(), g.replies.Rate))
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
