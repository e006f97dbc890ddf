package ttcmd

import (
	"cmp"
	"context"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/tt/gateway"
	"avtool/internal/tt/site"
)

type gatewayOptions struct {
	job        *job.Job
	keys       keyFlags
	out        job.OutputFlags
	site       siteFlag
	state      string
	replyAudio string
	voice      opt.Value[endpoint.Program]
	baud       int

	start opt.Value[time.Time]
}

func newGateway(j *job.Job) *cobra.Command {
	o := &gatewayOptions{job: j, baud: 9600}
	o.keys.clock = endpoint.Clock{}
	cmd := &cobra.Command{
		Use:   "gateway --site FILE [FILE...]",
		Short: "Run an APRStt gateway: keys in, APRS packets out",
		Long: `Run an APRStt gateway: keys in, APRS packets out.

Lines of keys are handled live, by the system clock. Lines that start with an
RFC 3339 timestamp are replayed without waiting, through the last repeat. Audio
is timed by its samples, and by the system clock while it stalls.

The smallest site file is one line:

  gateway: {callsign: N0CALL-1, latitude: 37.92, longitude: -81.13}

To transmit, give a TNC to -o: either a serial port, as in
--to kiss -o /dev/ttyUSB0, or tcp://HOST:PORT, for which --to defaults to kiss.`,
		Example: `  # Turn one report into packets
  echo 'gateway: {callsign: N0CALL-1, latitude: 37.9, longitude: -81.1}' >s.yaml
  echo '2024-07-21T14:05:00Z A9A2B42A7A7C71#' > keys.log
  avtool tt gateway --site s.yaml keys.log | head -2

  # Listen to a sound card, and transmit through a TNC
  arecord -q -t raw -f S16_LE -r 22050 | avtool tt gateway --from raw \
    --rate 22050 --site YOUR-SITE.yaml --to kiss -o "$TNC"`,
		RunE: o.run,
	}
	o.keys.add(cmd)
	o.out.AddFormats(cmd, output.TNC2, output.Converse, output.KISS, output.JSONLines)
	cmd.Flag("output").Usage = "write to a `FILE`, a serial port or tcp://HOST:PORT"
	o.site.add(cmd)
	cmd.Flags().StringVar(&o.state, "state", "",
		"keep the known calls and users in `FILE` across restarts")
	cmd.Flags().StringVar(&o.replyAudio, "reply-audio", "",
		"write the replies to a WAV `FILE`, or as raw samples at --rate to a FIFO")
	flags.Value(cmd, &o.voice, "voice",
		"speak the replies with a `COMMAND` that reads text and writes WAV", endpoint.ParseProgram)
	flags.Number(cmd, &o.baud, "baud", "set the serial port to `N` bits per second",
		quantity.Number{Min: 50, Max: 4e6})
	flags.Value(cmd, &o.start, "start", "take a recording to start at `TIME` instead of now",
		parseTime)
	help.Hide(cmd, "skip-bad")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return gateway.EventFields().OutputDocs() })
	return cmd
}

func parseTime(text string) (time.Time, error) {
	return quantity.ParseTime(text, quantity.EitherOrder)
}

func (o *gatewayOptions) run(cmd *cobra.Command, args []string) (err error) {
	ctx := cmd.Context()
	j := o.job
	if err := o.check(args); err != nil {
		return err
	}
	o.out.Direct = j.HasLiveInput(args)
	if len(args) == 0 && j.StdinIsTerminal() {
		j.Log.Info("running live; type keys, and press Ctrl-D to end")
		args = []string{"-"}
	}
	setup, err := o.site.load(ctx, j)
	if err != nil {
		return err
	}
	if setup.Header.Source == site.NoCall {
		j.Log.Info(o.site.path + ": no callsign is set, so packets come from " + site.NoCall +
			"; set one before you transmit")
	}
	outputs := &gatewayOutputs{log: j.Log, isLive: o.out.Direct}
	defer func() { err = outputs.close(err) }()

	runner := gateway.NewRunner(setup, endpoint.Clock{}, outputs, j.Log)
	runner.AudioStart = o.start
	if err := outputs.open(cmd, o, setup, runner.Engine()); err != nil {
		return err
	}
	runner.OnAir = outputs.tnc != nil
	// A gateway must keep running after bad input.
	j.Log.SkipBad = !j.Log.Strict
	if err := o.listen(ctx, args, runner); err != nil {
		return cmp.Or(outputs.saveState(runner.Engine()), err)
	}
	return runner.End(ctx)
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

// listen feeds the inputs to the runner. For live input it also runs the clock.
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
