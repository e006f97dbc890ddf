package ttcmd

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
	"avtool/internal/record/output"
	"avtool/internal/tt/gateway"
)

// tnc is a connection to a terminal node controller, over a serial port or TCP.
type tnc interface {
	gateway.TNC
	io.Closer
}

// openPackets gives the station either a transmitter or a file. It returns the TNC, if there is one.
func (o *gatewayOptions) openPackets(cmd *cobra.Command, station *gateway.Station) (tnc, error) {
	link, format, err := o.openTNC(cmd)
	if err != nil {
		return nil, err
	}
	if format != output.KISS {
		o.job.WarnUnused(cmd, "without --to kiss", "kiss-port")
	}
	port := station.Site.KISSPort
	if o.kissPort >= 0 {
		port = o.kissPort
	}
	station.LogsMessages = format != output.JSONLines
	view := output.View[gateway.Event]{Schema: gateway.EventFields(), Layouts: gateway.Layouts(link != nil, port)}
	if link == nil {
		o.noticeFile(format)
		station.Events, err = job.NewSink(o.job, &o.out, format, view)
		return nil, err
	}
	var encoded bytes.Buffer
	writer, err := output.NewWriter(&encoded, view, output.Options{Format: format})
	station.Transmitter = &gateway.Transmitter{
		Name:       o.out.Path,
		TNC:        link,
		Clock:      station.Clock,
		Log:        station.Log,
		IsEventLog: format == output.JSONLines,
		Encode: func(e *gateway.Event) []byte {
			defer encoded.Reset()
			_, _ = writer.Write(e), writer.Flush() // A buffer cannot fail.
			return bytes.Clone(encoded.Bytes())
		},
	}
	return link, err
}

// openTNC returns a nil TNC if the output is a file or a pipe.
func (o *gatewayOptions) openTNC(cmd *cobra.Command) (tnc, output.Format, error) {
	chosen := o.out.Chosen()
	if path, isNamed := strings.CutPrefix(o.out.Path, "serial:"); isNamed {
		if path == "" {
			return nil, "", flags.Usagef("-o serial: needs a port, as in serial:/dev/ttyUSB0")
		}
		port, err := endpoint.OpenSerial(path, o.baud, o.job.Stop)
		return port, cmp.Or(chosen, output.KISS), err
	}
	if endpoint.IsSerialPort(o.out.Path) {
		if chosen == "" {
			o.job.Log.Noticef("writing lines of text to %s; a TNC needs --to kiss or --to converse", o.out.Path)
		}
		port, err := endpoint.OpenSerial(o.out.Path, o.baud, o.job.Stop)
		return port, cmp.Or(chosen, output.TNC2), err
	}
	o.job.WarnUnused(cmd, "unless -o is a serial port", "baud")
	address, isTCP := strings.CutPrefix(o.out.Path, "tcp://")
	if !isTCP {
		return nil, cmp.Or(chosen, output.TNC2), nil
	}
	if err := endpoint.CheckAddress(address); err != nil {
		return nil, "", flags.Usage(err)
	}
	link, err := endpoint.OpenLink(cmd.Context(), address, o.out.Direct, o.job.Log.Info)
	return link, cmp.Or(chosen, output.KISS), err
}

// noticeFile warns if -o names a new file, but was probably meant to be a TNC.
func (o *gatewayOptions) noticeFile(format output.Format) {
	path := o.out.Path
	isForTNC := format == output.KISS || format == output.Converse
	switch {
	case regexp.MustCompile(`^[\w.-]+:\d+$`).MatchString(path):
		o.job.Log.Noticef("%[1]s: writing to a file with this name; for a TNC, use tcp://%[1]s", path)
	case o.out.ToStdout() || endpoint.Exists(path) || endpoint.IsUnderDev(path):
	case isForTNC && (o.out.Direct || filepath.Ext(path) == ""):
		o.job.Log.Noticef("%[1]s: writing to a new plain file, so nothing is transmitted; for a serial port, use -o serial:%[1]s", path)
	}
}
