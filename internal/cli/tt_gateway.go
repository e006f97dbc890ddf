package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/dtmf"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
	"avtool/internal/tt/gateway"
	"avtool/internal/tt/site"
	"avtool/internal/wav"
)

type ttGatewayOptions struct {
	keys       keyFlags
	out        outputFlags
	site       string
	state      string
	replyAudio string
	start      opt.Value[time.Time]
}

func newTTGateway(s *session) *cobra.Command {
	var o ttGatewayOptions
	cmd := &cobra.Command{
		Use:   "gateway --site FILE [FILE...]",
		Short: "Run an APRStt gateway: keys in, APRS packets out",
		Long: `Run an APRStt gateway: keys in, APRS packets out.

Lines of keys are handled live, by the clock. Lines that start with an RFC 3339
time are replayed at once on that time, through to the last repeat. Audio keeps
time by its samples.`,
		Example: `  avtool tt gateway --site testdata/site.yaml testdata/event.log
  avtool tt gateway --site testdata/site.yaml testdata/event.log \
    --to jsonl --state state.json --reply-audio replies.wav`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.keys.add(cmd)
	o.out.addFormats(cmd, "tnc2", "converse", "kiss", output.JSONLines)
	addSiteFlag(cmd, &o.site)
	cmd.Flags().StringVar(&o.state, "state", "", "keep the known calls and users in `FILE` across restarts")
	cmd.Flags().StringVar(&o.replyAudio, "reply-audio", "", "write the replies to a WAV `FILE`, or as raw samples at --rate to a FIFO")
	valueFlag(cmd, &o.start, "start", "the `TIME` at which audio starts (default: now)", func(text string) (time.Time, error) {
		return quantity.ParseTime(text, quantity.EitherOrder)
	})
	return cmd
}

func (o *ttGatewayOptions) run(s *session, args []string) error {
	if o.site == "" {
		return usagef("a gateway needs --site FILE, with at least its position")
	}
	if len(args) == 0 && isTerminal(s.In) {
		s.log.Note("running live; type keys, and end with Ctrl-D")
		args = []string{"-"}
	}
	setup, err := s.loadSite(o.site)
	if err = cmp.Or(o.keys.check(), err); err != nil {
		return err
	}
	if setup.Header.Source == site.NoCall {
		s.log.Note(o.site + ": no callsign is set, so packets come from " + site.NoCall + "; set one before you transmit")
	}
	g := &gatewayRun{session: s, audioStart: o.start}
	g.engine = gateway.New(setup, g.emit, func(warning error) { s.log.Warn(g.place, warning) })
	if err := o.openState(g); err != nil {
		return err
	}
	mode, err := o.writeMode(s, args)
	if err == nil {
		err = o.openOutput(g, mode)
	}
	if err == nil && o.replyAudio != "" {
		err = o.openReplies(g, mode)
	}
	if err != nil {
		return err
	}
	// Whatever is wrong in its input, a gateway goes on.
	s.log.SkipBad, s.whileWaiting = !s.log.Strict, g.keepTime
	err = s.eachInput(args, &o.keys.in, func(in *opened) error {
		g.audioOffset = opt.Value[time.Time]{}
		return o.keys.read(in, g)
	})
	if err != nil {
		return err
	}
	return g.end()
}

// writeMode writes directly when the input is live, and otherwise whole or not at all.
func (o *ttGatewayOptions) writeMode(s *session, args []string) (writeMode, error) {
	isLive := len(args) == 0 || slices.ContainsFunc(args, func(arg string) bool {
		info, err := os.Stat(arg)
		return arg == "-" || err == nil && !info.Mode().IsRegular()
	})
	if stdin, ok := s.In.(*os.File); ok && len(args) == 0 {
		info, err := stdin.Stat()
		isLive = err != nil || !info.Mode().IsRegular()
	}
	for _, output := range []string{o.out.path, o.replyAudio} {
		for _, other := range append([]string{o.site, o.state}, args...) {
			if output != "" && output != "-" && followLinks(output) == followLinks(other) {
				return 0, errOutputIsInput(output)
			}
		}
	}
	if isLive {
		return direct, nil
	}
	return plainText, nil
}

func (o *ttGatewayOptions) openOutput(g *gatewayRun, mode writeMode) error {
	format := cmp.Or(o.out.chosen(), "tnc2")
	if format == "kiss" {
		mode |= binary
	}
	sink, err := g.newByteSink(o.out.path, mode)
	fields := gateway.EventFields()
	g.outputs = append(g.outputs, func(e *gateway.Event) error {
		buf := sink.AvailableBuffer()
		switch {
		case format == output.JSONLines:
			return sink.put(append(fields.AppendJSON(buf, e), '\n'))
		case e.Kind == gateway.MessageEvent:
			g.log.Note("message from " + e.From + ": " + e.Text)
			return nil
		case e.Kind != gateway.PacketEvent:
			return nil
		case format == "kiss":
			return sink.put(e.Header.AppendKISS(buf, e.Information))
		case format == "converse":
			return sink.put(append(append(buf, e.Information...), '\n'))
		}
		return sink.put(append(e.AppendPacket(buf), '\n'))
	})
	return err
}

// openReplies writes raw samples to a FIFO or a device. A WAV file gets its
// header anew after each reply, so that it is whole whenever the run ends.
func (o *ttGatewayOptions) openReplies(g *gatewayRun, mode writeMode) error {
	file, err := g.files.create(o.replyAudio, mode|binary)
	if err != nil {
		return err
	}
	info, err := file.f.Stat()
	if err != nil || isTerminal(file.f) {
		return usagef("--reply-audio takes a file or a FIFO")
	}
	rate, total := cmp.Or(o.keys.rate, usualRate), int64(0)
	if info.Mode().IsRegular() {
		_, err = file.Write(wav.AppendHeader(nil, rate, total))
	}
	g.outputs = append(g.outputs, func(e *gateway.Event) error {
		if e.Kind != gateway.ReplyEvent {
			return nil
		}
		samples := dtmf.Render(nil, e.Sound(), rate)
		_, err := file.Write(wav.AppendSamples(nil, samples))
		if total += int64(len(samples)); err == nil && info.Mode().IsRegular() {
			_, err = file.f.WriteAt(wav.AppendHeader(nil, rate, total), 0)
			err = file.fail(err)
		}
		return err
	})
	return err
}

// stateFile saves a gateway's state whenever the session flushes. It is the
// first of the sinks, so a call is safe before its packet goes out.
type stateFile struct {
	path   string
	engine *gateway.Engine
}

func (o *ttGatewayOptions) openState(g *gatewayRun) error {
	if o.state == "" {
		return nil
	}
	state := stateFile{o.state, g.engine}
	g.sinks = append(g.sinks, state)
	data, err := os.ReadFile(o.state)
	if errors.Is(err, fs.ErrNotExist) {
		return state.save() // A path that cannot be written shows now, not at the first call.
	}
	if err != nil {
		return readError{o.state, err}
	}
	if err := g.engine.Restore(data); err != nil {
		return settingsError{fmt.Errorf("%s: the state cannot be used, and is left as it is: %w; move it away to start afresh", o.state, err)}
	}
	return nil
}

func (f stateFile) save() error {
	data, err := f.engine.State()
	if err != nil {
		return err
	}
	return replaceFile(f.path, data)
}

func (f stateFile) Flush() error {
	if !f.engine.Changed() {
		return nil
	}
	return f.save()
}

func (f stateFile) Close() error { return f.Flush() }
