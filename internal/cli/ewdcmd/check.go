package ewdcmd

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

type checkOptions struct {
	job       *job.Job
	out       job.OutputFlags
	waypoints waypointFile

	sink *job.Sink[ewd.Finding]
}

func newCheck(j *job.Job) *cobra.Command {
	o := &checkOptions{job: j, out: job.OutputFlags{MayBeEmpty: true}}
	cmd := &cobra.Command{
		Use:   "check [FILE... | CARD]",
		Short: "Check an EWD file for problems",
		Long: `Check an EWD file, and list each problem with its offset. The checks cover sort
order, duplicates, pointers, counts, ranges, strings and inconsistent approach
data. The exit status is 1 if there are findings.

An implausible value, such as a frequency outside the aviation bands, is only a
warning and does not change the exit status.`,
		Example: `  # Check an airport file, and that its waypoint file matches it
  avtool ewd build --template | avtool ewd build -qo A.EWD --waypoints-out W.EWD
  avtool ewd check A.EWD --waypoints W.EWD`,
		RunE: o.run,
	}
	o.out.AddForRecords(cmd)
	cmd.Flags().StringVar(&o.waypoints.path, "waypoints", "",
		"also check that the idents match those in the waypoint `FILE`")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return schema.FindingFields().OutputDocs() })
	return cmd
}

func (o *checkOptions) run(cmd *cobra.Command, args []string) (err error) {
	j := o.job
	args = o.waypoints.useCard(args)
	view := output.View[ewd.Finding]{Schema: schema.FindingFields()}
	if len(args) <= 1 && o.waypoints.path == "" {
		view.TableFields = []string{"offset", "ident", "field", "problem"}
	}
	if o.sink, err = job.NewSink(j, &o.out, j.Format(&o.out), view); err != nil {
		return err
	}
	if err := o.waypoints.read(cmd.Context(), j); err != nil {
		return err
	}
	if err := o.report(o.waypoints.path, o.waypoints.findings); err != nil {
		return err
	}
	return j.EachInput(cmd.Context(), args, &job.InputFlags{}, func(in *job.InputFile) error {
		return readWhole(in, func(r io.ReaderAt, size int64) error {
			return o.check(in.Name, r, size)
		})
	})
}

func (o *checkOptions) check(name string, r io.ReaderAt, size int64) error {
	contents, findings, err := ewd.Check(name, r, size, o.waypoints.path, o.waypoints.waypoints)
	if err != nil {
		return err
	}
	findings, warnings := ewd.SplitWarnings(findings)
	if err := o.report(name, findings); err != nil {
		return err
	}
	if err := o.sink.Flush(); err != nil {
		return err
	}
	summary := name + ": " + contents + ", " + diag.Plural(len(findings), "finding")
	if len(warnings) > 0 {
		ewd.ReportFindings(warnings, name, o.job.Log)
		summary += ", " + diag.Plural(len(warnings), "warning")
	}
	o.job.Log.Info(summary)
	return nil
}

func (o *checkOptions) report(name string, findings []ewd.Finding) error {
	for i := range findings {
		findings[i].Location.File = cmp.Or(findings[i].Location.File, name)
		o.job.SetFindings()
	}
	return o.sink.WriteAll(findings)
}
