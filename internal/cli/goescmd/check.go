package goescmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/pdt"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
)

type checkOptions struct {
	job       *job.Job
	capture   captureFlags
	out       job.OutputFlags
	table     string
	positions pdt.PositionFormat
	address   opt.Value[goes.Address]
	checker   pdt.Checker

	sink                           *job.Sink[pdt.Finding]
	messages, identifies, findings int
}

func newCheck(j *job.Job) *cobra.Command {
	o := &checkOptions{job: j, checker: pdt.Checker{WithinM: 500}}
	o.out.MayBeEmpty = true
	cmd := &cobra.Command{
		Use:   "check [--pdt FILE] [CAPTURE...]",
		Short: "Check messages against the platform table",
		Long: `Compare what platforms report with what NOAA's platform table assigns to them:
channel, rate, format, mode, first transmission, interval, window and position.
Without --pdt, check only the messages themselves. The exit status is 1 if
there are findings.`,
		Example: `  # Find a platform that reports another channel than its assigned one
  printf 'address,channel\nCE344292,33\n' > pdt.csv
  avtool goes pack --template | avtool goes pack |
    avtool goes check --pdt pdt.csv --address CE344292 || echo 'It differs.'`,
		RunE: o.run,
	}
	o.capture.add(cmd)
	o.capture.in.AddForTables(cmd, func() []table.Sink { return []table.Sink{pdt.Platforms(pdt.Decimal, nil)} })
	o.capture.in.ReadsSheets = false // The table flags apply to --pdt, not to the captures.
	o.out.AddForRecords(cmd)
	cmd.Flags().StringVar(&o.table, "pdt", "",
		"read the platform table from `FILE`, as fixed-width text or CSV")
	flags.Names(cmd, &o.positions, "pdt-positions",
		"read the table's coordinates in this `FORMAT`", pdt.PositionNames)
	flags.Number(cmd, &o.checker.WithinM, "within-m",
		"allow a position to be `N` metres from the table's",
		quantity.Number{Unit: quantity.Metres, Max: 4e7})
	flags.Value(cmd, &o.address, "address",
		"use `ADDRESS` for messages that have none", goes.ParseAddress)
	help.Place(cmd, help.Main, "address")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return pdt.FindingFields().OutputDocs() })
	return cmd
}

func (o *checkOptions) run(cmd *cobra.Command, args []string) (err error) {
	j := o.job
	if o.capture.in.ShowMapping {
		return o.showMapping(cmd)
	}
	if err := o.readTable(cmd); err != nil {
		return err
	}
	view := output.View[pdt.Finding]{
		Schema:      pdt.FindingFields(),
		TableFields: []string{"address", "field", "reported", "assigned", "problem"},
		WideFields:  []string{"time", "place"},
	}
	if o.sink, err = job.NewSink(j, &o.out, j.Format(&o.out), view); err != nil {
		return err
	}
	o.capture.reader.Yield = o.check
	if err := o.capture.read(cmd.Context(), j, args); err != nil {
		return err
	}
	err = o.sink.Flush()
	j.Log.Info(fmt.Sprintf("%s with %s, %s", diag.Plural(o.messages, "message"),
		diag.Plural(o.identifies, "Identify message"), diag.Plural(o.findings, "finding")))
	return err
}

func (o *checkOptions) showMapping(cmd *cobra.Command) error {
	if o.table == "" {
		return flags.Usagef("--show-mapping needs a table; add --pdt FILE")
	}
	return o.job.ShowMappings(cmd.Context(), []string{o.table}, &o.capture.in, func(in *job.InputFile, options table.Options) error {
		_, err := pdt.Read(in.Input, options, o.positions)
		return err
	})
}

func (o *checkOptions) readTable(cmd *cobra.Command) error {
	if o.table == "" {
		o.job.WarnUnused(cmd, "without --pdt", "pdt-positions", "within-m", "decimal", "sheet")
		return o.job.CheckTableFlags(&o.capture.in)
	}
	opts := &job.InputFlags{Encoding: o.capture.in.Encoding, ReadsSheets: true}
	// A bad row matters only if a message from its platform appears, and it is
	// then reported as a finding.
	log := o.job.Log
	defer func(skipBad bool) { log.SkipBad = skipBad }(log.SkipBad)
	log.SkipBad = true

	err := o.job.WithInput(cmd.Context(), o.table, opts, func(in *job.InputFile) (err error) {
		o.checker.Table, err = pdt.Read(in.Input, o.capture.in.Options(), o.positions)
		o.checker.HasBadRows = log.Skipped > 0
		return err
	})
	if err != nil {
		return err
	}
	return o.job.CheckTableFlags(&o.capture.in)
}

func (o *checkOptions) check(m *goes.Message, location diag.Location) error {
	o.messages++
	if m.Kind == goes.IdentifyKind {
		o.identifies++
	}
	if !m.Address.OK {
		m.Address = o.address
	}
	found := o.checker.Check(m, location)
	if len(found) > 0 {
		o.findings += len(found)
		o.job.SetFindings()
	}
	return o.sink.WriteAll(found)
}
