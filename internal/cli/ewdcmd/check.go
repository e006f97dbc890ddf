package ewdcmd

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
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
		Use:   "check [FILE...]",
		Short: "List all in an EWD file that would trouble an instrument",
		Long: `List all in an EWD file that would trouble an instrument, each with its offset:
order, duplicates, pointers, counts, ranges, strings, and approach data that
contradicts itself. Findings exit 1.

Values that are possible but unlikely, such as a frequency that no radio tunes,
are warnings, and leave the exit status alone.`,
		Example: `  avtool ewd check AIRPORTS.EWD --waypoints WAYPOINT.EWD`,
		RunE:    o.run,
	}
	o.out.AddForRecords(cmd)
	cmd.Flags().StringVar(&o.waypoints.path, "waypoints", "",
		"also list the idents that do not join with the waypoint `FILE`")
	return cmd
}

func (o *checkOptions) run(cmd *cobra.Command, args []string) (err error) {
	j := o.job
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
		summary += ", " + diag.Plural(len(warnings), "doubt")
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
