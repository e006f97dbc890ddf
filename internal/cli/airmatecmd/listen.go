package airmatecmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ogn"
	"avtool/internal/textio"
)

type listenOptions struct {
	job      *job.Job
	path     string
	area     flags.Area
	login    ogn.Login
	feed     endpoint.LineClient
	duration time.Duration

	out         io.Writer
	hasLoggedIn bool
	// These describe the current connection.
	response   ogn.LoginResponse
	lines      int
	last       string
	stall      time.Duration // the longest wait for the output
	stallEnded time.Time
}

func newListen(j *job.Job) *cobra.Command {
	o := &listenOptions{job: j}
	o.feed.KeepAlivePeriod = 2 * time.Minute
	o.feed.ReadTimeout = time.Minute
	cmd := &cobra.Command{
		Use:   "listen HOST:PORT",
		Short: "Connect to an OGN server and print its feed",
		Long: `Log in to an OGN server, read-only, and print its lines as they arrive. avtool
sends keepalives, and reconnects if the connection fails. It runs until you
press Ctrl-C, or for the time given with --for.

There is no default server. On OGN's servers, port 14580 needs a filter, and
port 10152 sends the whole world's traffic.`,
		Example: `  # Log an area's traffic, and show it. OGN is your server's HOST:PORT.
  avtool airmate listen "$OGN" --near 44,6 --radius-nm 50 --for 1s |
    tee day.log | avtool airmate parse --date now`,
		RunE: o.run,
	}
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "append the lines to `FILE`")
	cmd.Flags().StringVar(&o.login.Filter, "filter", "",
		"send the server a `FILTER` in the syntax of APRS-IS, such as r/44/6/100 or b/FLRDD0001")
	cmd.Flags().StringVar(&o.login.Call, "call", "",
		"log in as `NAME`, which must be unique, instead of a random name")
	o.area.Add(cmd)
	flags.Duration(cmd, &o.duration, "for", "stop after `TIME`, such as 12h")
	flags.Duration(cmd, &o.feed.KeepAlivePeriod, "keepalive", "send a keepalive every `TIME`")
	flags.Duration(cmd, &o.feed.ReadTimeout, "timeout", "reconnect after `TIME` without data")
	help.Place(cmd, help.Selection, "filter")
	help.Hide(cmd, "skip-bad")
	return cmd
}

func (o *listenOptions) run(cmd *cobra.Command, args []string) (err error) {
	if err := o.prepare(cmd, args); err != nil {
		return flags.Usage(err)
	}
	if o.out, _, err = o.job.Destination(o.path, endpoint.Mode{Direct: true, Appends: true}); err != nil {
		return err
	}
	if endpoint.EndsInMidLine(o.path) { // An earlier run was killed, or its disk was full.
		if _, err := io.WriteString(o.out, "\n"); err != nil {
			return err
		}
	}
	ctx := cmd.Context()
	o.job.EndInputOnSignal(ctx)
	if o.duration > 0 {
		defer time.AfterFunc(o.duration, func() { o.job.Stop(job.ErrEnded) }).Stop()
	}
	switch err := o.feed.Run(ctx); {
	case !errors.Is(err, job.ErrEnded):
		return err
	case !o.hasLoggedIn:
		return fmt.Errorf("%s: the server never accepted the login", o.feed.Address)
	}
	return nil
}

func (o *listenOptions) prepare(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return errors.New("expected one server, as HOST:PORT; there is no default")
	}
	if err := endpoint.CheckAddress(args[0]); err != nil {
		return err
	}
	area, err := o.area.Get()
	if err != nil {
		return err
	}
	filters := strings.Fields(o.login.Filter) // This also removes line breaks.
	if area.Center.OK {
		filters = append(filters, ogn.RangeFilter(area.Center.V, area.RadiusM))
	}
	if area.Box.OK {
		filters = append(filters, ogn.BoxFilters(area.Box.V)...)
	}
	if len(filters) == 0 && strings.HasSuffix(args[0], ":14580") {
		o.job.Log.Warnf(diag.Location{}, "--filter",
			"missing; port 14580 sends no beacons without a filter")
	}
	if strings.ContainsFunc(o.login.Call, func(c rune) bool { return c <= ' ' || c > '~' }) {
		return errors.New("--call must be one word of letters and digits")
	}
	o.login.Filter = strings.Join(filters, " ")
	o.login.Call = cmp.Or(o.login.Call, fmt.Sprintf("AVT%06d", rand.IntN(1_000_000)))
	o.login.Version, _, _ = strings.Cut(cmd.Root().Version, " ")
	o.feed.Reconnector = endpoint.Reconnector{Address: args[0], Log: o.job.Log.Info}
	o.feed.Login = o.login.Line()
	o.feed.KeepAlive = ogn.KeepAlive
	o.feed.OnLine = o.handleLine
	o.feed.OnDisconnect = o.handleDisconnect
	return nil
}

func (o *listenOptions) handleLine(line string) error {
	o.lines++
	o.last = line
	if o.response != ogn.Accepted {
		o.response = ogn.ParseLoginResponse(line, o.login.Call)
	}
	if ogn.IgnoresFilter(line) {
		o.job.Log.Warnf(diag.Location{}, "", "%s ignores the filter and sends the whole feed; use a port that takes filters, such as 14580", o.feed.Address)
	}
	if o.response == ogn.Refused {
		return o.refusal()
	}
	o.hasLoggedIn = o.hasLoggedIn || o.response == ogn.Accepted
	if o.job.StdoutIsTerminal() && o.path == "" {
		line = textio.Printable(line)
	}
	began := time.Now()
	_, err := io.WriteString(o.out, line+"\n")
	if waited := time.Since(began); waited >= minStall {
		o.stall, o.stallEnded = waited, time.Now()
	}
	return cmp.Or(err, o.job.Log.Err())
}

const (
	// minStall is the shortest wait for the output that could fill a server's buffer.
	minStall = time.Second
	// stallDrain is how long the lines that were buffered during a stall may take to arrive.
	stallDrain = time.Minute
)

// handleDisconnect treats it as a refusal if the server answers the first login
// with an unrecognised line and then closes the connection.
func (o *listenOptions) handleDisconnect(why error) error {
	hasAnswered := o.lines > 1 && !strings.Contains(o.last, " GMT ")
	if !o.hasLoggedIn && o.response == ogn.NoResponse && hasAnswered &&
		errors.Is(why, endpoint.ErrConnectionClosed) {
		return o.refusal()
	}
	if o.stall > 0 && time.Since(o.stallEnded) < stallDrain {
		o.job.Log.Warnf(diag.Location{}, "", "lines were lost: the output was not read for %s, and the server dropped the connection",
			o.stall.Round(time.Second))
	} else if o.response == ogn.Accepted {
		o.job.Log.Info(o.feed.Address + ": lines are lost until the connection is back")
	}
	o.response, o.lines, o.stall = ogn.NoResponse, 0, 0
	return o.job.Log.Err()
}

func (o *listenOptions) refusal() error {
	return fmt.Errorf("%s refused the login: %s", o.feed.Address, strings.TrimLeft(o.last, "# "))
}
