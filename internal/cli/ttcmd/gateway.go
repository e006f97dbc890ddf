package ttcmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/aprs"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/tt/gateway"
)

type gatewayOptions struct {
	job   *job.Job
	keys  keyFlags
	out   job.OutputFlags
	site  siteFlag
	state string
	live  opt.Value[bool]
	start opt.Value[time.Time]

	baud     int
	kissPort int // negative for the site's

	replyAudio string
	voice      opt.Value[endpoint.Program]
	ptt        opt.Value[string] // rigctld's HOST:PORT
	leadInMS   int
}

func newGateway(j *job.Job) *cobra.Command {
	o := &gatewayOptions{job: j, baud: 9600, kissPort: -1}
	cmd := &cobra.Command{
		Use:   "gateway --site FILE [FILE...]",
		Short: "Run an APRStt gateway: keys in, APRS packets out",
		Long: `Run an APRStt gateway. It reads keys as text or audio, and writes APRS packets.

Live input runs by the clock. A recording or a log with timestamps is replayed
without waiting, through its last repeat. A pipe is live unless it runs ahead of
the clock. --live overrides that choice.

The smallest site file is one line:

  gateway: {callsign: N0CALL-1, latitude: 37.92, longitude: -81.13}

To transmit, give a terminal node controller (TNC) to -o, as serial:PATH or
tcp://HOST:PORT. It gets KISS frames by default, at least 5 s apart.`,
		Example: `  # Turn one report into packets
  echo 'gateway: {callsign: N0CALL-1, latitude: 37.9, longitude: -81.1}' >s.yaml
  echo '2024-07-21T14:05:00Z A9A2B42A7A7C71#' > keys.log
  avtool tt gateway --site s.yaml keys.log -q | head -2

  # Listen to a sound card, and transmit through the TNC on the port $TNC
  arecord -q -t raw -f S16_LE -r 22050 | avtool tt gateway --from raw \
    --rate 22050 --site YOUR-SITE.yaml --state state.json -o "serial:$TNC"`,
		RunE: o.run,
	}
	o.keys.add(cmd)
	o.out.AddFormats(cmd, output.TNC2, output.Converse, output.KISS, output.JSONLines)
	cmd.Flag("output").Usage = "write to a `FILE`, to serial:PATH or to tcp://HOST:PORT"
	o.site.add(cmd)
	cmd.Flags().StringVar(&o.state, "state", "", "keep the known calls, the users and unsent packets in `FILE` across restarts")
	flags.OptionalSwitch(cmd, &o.live, "live", "run by the system clock and ignore timestamps. --live=false forces a replay")
	flags.Value(cmd, &o.start, "start", "assume that a recording began at `TIME` instead of now", parseTime)
	flags.Number(cmd, &o.baud, "baud", "set the serial port to `N` bits per second", quantity.Number{Min: 50, Max: 4e6})
	flags.Func(cmd, "kiss-port", "transmit on the TNC's radio port `N`. The default is 0, or the channel in a direwolf.conf's TTOBJ", o.setKISSPort)
	o.addReplyFlags(cmd)
	help.Place(cmd, help.Input, "live", "start")
	help.Place(cmd, help.Output, "baud", "kiss-port", "reply-audio", "voice", "ptt", "lead-in-ms")
	help.Hide(cmd, "skip-bad")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return gateway.EventFields().OutputDocs() })
	return cmd
}

func (o *gatewayOptions) addReplyFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.replyAudio, "reply-audio", "",
		"write the replies to a WAV `FILE`, or as raw samples at --rate to a FIFO")
	flags.Value(cmd, &o.voice, "voice",
		"speak the replies with a `COMMAND` that reads text and writes WAV", endpoint.ParseProgram)
	flags.Value(cmd, &o.ptt, "ptt", fmt.Sprintf("key the reply transmitter through Hamlib at a `URL` such as "+
		"rigctld://127.0.0.1:4532, for at most %s at a time", endpoint.MaxKeyed), parseRigURL)
	flags.Number(cmd, &o.leadInMS, "lead-in-ms",
		"send a tone of `N` milliseconds before each reply, to key a voice-operated transmitter", quantity.Number{Max: 5000})
}

func (o *gatewayOptions) setKISSPort(text string) error {
	port, ok := quantity.ParseDigits(text)
	if !ok || port > aprs.MaxKISSPort {
		return fmt.Errorf("use a number from 0 to %d", aprs.MaxKISSPort)
	}
	o.kissPort = port
	return nil
}

func parseRigURL(text string) (string, error) {
	address, ok := strings.CutPrefix(text, "rigctld://")
	if !ok || endpoint.CheckAddress(address) != nil {
		return "", errors.New("use rigctld://HOST:PORT, such as rigctld://127.0.0.1:4532")
	}
	return address, nil
}

func parseTime(text string) (time.Time, error) {
	return quantity.ParseTime(text, quantity.EitherOrder)
}

func (o *gatewayOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if err := o.check(args); err != nil {
		return err
	}
	o.out.Direct = j.HasLiveInput(args)
	if len(args) == 0 && j.StdinIsTerminal() {
		j.Log.Info("running live; type keys, and press Ctrl-D to end")
		args = []string{"-"}
	}
	setup, err := o.site.load(cmd.Context(), j)
	if err != nil {
		return err
	}
	o.site.noticeDefaults(setup, j.Log)
	timing := gateway.Timing{IsStream: o.out.Direct, Start: o.start, Live: o.live}
	if o.live.Or(true) {
		o.keys.clock = endpoint.Clock{}
	}
	station := &gateway.Station{Site: setup, Clock: endpoint.Clock{}, Log: j.Log}
	runner := gateway.NewRunner(station, timing)
	// Lock the state first, so that a second gateway does not touch the first one's outputs.
	if o.state != "" {
		store, err := endpoint.OpenStore(o.state)
		if err != nil {
			return err
		}
		defer store.Close()
		station.Store = store
	}
	if err := station.Restore(); err != nil {
		return err
	}
	return o.serve(cmd, args, station, runner)
}

// serve opens the outputs, and runs the gateway until its input ends.
func (o *gatewayOptions) serve(cmd *cobra.Command, args []string, station *gateway.Station, runner *gateway.Runner) (err error) {
	ctx := cmd.Context()
	link, err := o.openPackets(cmd, station)
	if err != nil {
		return err
	}
	if link != nil {
		defer func() { err = cmp.Or(err, link.Close()) }()
	}
	if o.replyAudio == "" {
		o.job.WarnUnused(cmd, "without --reply-audio", "voice", "ptt", "lead-in-ms")
	} else {
		player, openErr := openReplies(ctx, o, station.Site.ShortDigits)
		if openErr != nil {
			return openErr
		}
		defer func() { err = cmp.Or(err, player.close(err == nil)) }()
		station.Replies = player
	}
	station.Start(ctx)
	// A gateway must keep running after bad input.
	o.job.Log.SkipBad = !o.job.Log.Strict
	if err = o.listen(ctx, args, runner); err == nil {
		err = runner.End(ctx)
	}
	closeErr := station.Close(err == nil)
	return cmp.Or(err, context.Cause(ctx), closeErr)
}

func (o *gatewayOptions) check(args []string) error {
	if o.site.path == "" {
		return flags.Usagef("a gateway needs --site FILE, which gives at least its position")
	}
	// A live output is written in place, so conflicts must be detected before
	// opening it.
	inputs := append([]string{o.site.path}, args...)
	var taken []string
	for _, path := range []string{o.state, o.out.Path, o.replyAudio} {
		isSame := func(other string) bool { return endpoint.SameFile(other, path) }
		switch {
		case path == "" || path == "-" || path == os.DevNull:
		case slices.ContainsFunc(inputs, isSame):
			return endpoint.ConflictError{Name: path, IsInput: true}
		case slices.ContainsFunc(taken, isSame):
			return endpoint.ConflictError{Name: path}
		default:
			taken = append(taken, path)
		}
	}
	if o.out.ToStdout() && o.replyAudio != os.DevNull &&
		endpoint.SameFile(o.replyAudio, "/dev/stdout") {
		return endpoint.ConflictError{Name: o.replyAudio}
	}
	return o.keys.check()
}

// listen feeds the inputs to the runner. For a stream it also runs the clock.
func (o *gatewayOptions) listen(ctx context.Context, args []string, runner *gateway.Runner) error {
	var clock sync.WaitGroup
	defer clock.Wait()
	listening, stop := context.WithCancel(ctx)
	defer stop()
	if o.out.Direct {
		clock.Go(func() {
			if err := runner.RunClock(listening); err != nil {
				o.job.Stop(err)
			}
		})
	}
	return o.job.EachInput(ctx, args, &o.keys.in, func(in *job.InputFile) error {
		runner.NextInput()
		return o.keys.read(in, runner)
	})
}
