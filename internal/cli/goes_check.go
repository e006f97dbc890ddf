package cli

import (
	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/pdt"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
	"avtool/internal/record/sheet"
)

type goesCheckOptions struct {
	capture   captureFlags
	out       outputFlags
	table     string
	positions pdt.Positions
	address   opt.Value[goes.Address]
	checker   pdt.Checker
}

func newGOESCheck(s *session) *cobra.Command {
	o := goesCheckOptions{checker: pdt.Checker{WithinM: 500}}
	cmd := &cobra.Command{
		Use:   "check [--pdt FILE] [CAPTURE...]",
		Short: "Compare what platforms say with what they were assigned",
		Long: `Compare what platforms say with what the platform table assigns: channel, rate,
format, mode, first transmission, interval, window and position. Without --pdt,
check the messages alone. Findings exit 1.`,
		Example: `  avtool goes check --pdt testdata/pdt.csv testdata/capture.txt`,
		RunE:    func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.capture.add(cmd)
	o.capture.in.addColumns(cmd, func() func(string) bool { return sheet.Knows(pdt.Fields(pdt.Decimal, false)) })
	o.out.addForRecords(cmd)
	cmd.Flags().StringVar(&o.table, "pdt", "", "the platform table `FILE`, as fixed-width text or CSV")
	namesFlag(cmd, &o.positions, "pdt-positions", "the `FORM` of the table's positions", pdt.PositionNames)
	numberFlag(cmd, &o.checker.WithinM, "within-m", "a position may be `N` metres from the table's", quantity.Number{Unit: quantity.Metres, Max: 4e7})
	valueFlag(cmd, &o.address, "address", "the platform's `ADDRESS`, for messages that come without one", goes.ParseAddress)
	return cmd
}

func (o *goesCheckOptions) run(s *session, args []string) error {
	if o.table != "" {
		err := s.withInput(o.table, &inputFlags{encoding: o.capture.in.encoding}, func(in *opened) (err error) {
			o.checker.Table, err = pdt.Read(in.Input, o.capture.in.read, o.positions)
			return err
		})
		if err != nil {
			return err
		}
	}
	sink, err := newRecordSink(s, &o.out, output.View[pdt.Finding]{
		Schema: pdt.FindingFields(), Brief: []string{"address", "field", "reported", "assigned", "problem"},
	})
	if err != nil {
		return err
	}
	var messages, identifies, findings int
	o.capture.reader.Yield = func(m *goes.Message, place diag.Place) error {
		if messages++; m.Kind == goes.IdentifyKind {
			identifies++
		}
		if !m.Address.OK {
			m.Address = o.address
		}
		found := o.checker.Check(m, place)
		findings += len(found)
		return sink.putAll(found)
	}
	if err := o.capture.read(s, args); err != nil {
		return err
	}
	s.findings = findings > 0
	err = sink.Flush()
	s.log.Note(diag.Count(messages, "message") + " with " + diag.Count(identifies, "Identify message") + ", " + diag.Count(findings, "finding"))
	return err
}
