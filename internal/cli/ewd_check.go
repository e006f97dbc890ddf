package cli

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/record/output"
)

type ewdCheckOptions struct {
	out       outputFlags
	waypoints string
}

func newEWDCheck(s *session) *cobra.Command {
	var o ewdCheckOptions
	cmd := &cobra.Command{
		Use:   "check [FILE...]",
		Short: "List all in an EWD file that would trouble an instrument",
		Long: `List all in an EWD file that would trouble an instrument, each with its offset:
order, duplicates, pointers, counts, ranges, strings, and approach data that
contradicts itself. Findings exit 1.`,
		Example: `  avtool ewd check AIRPORTS.EWD --waypoints WAYPOINT.EWD`,
		RunE:    func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.out.addForRecords(cmd)
	cmd.Flags().StringVar(&o.waypoints, "waypoints", "", "also list the idents that do not join with the waypoint `FILE`")
	return cmd
}

func (o *ewdCheckOptions) run(s *session, args []string) error {
	view := output.View[ewd.Finding]{Schema: ewd.FindingFields()}
	if len(args) <= 1 && o.waypoints == "" {
		view.Brief = []string{"offset", "ident", "field", "problem"}
	}
	sink, err := newRecordSink(s, &o.out, view)
	if err != nil {
		return err
	}
	report := func(name string, findings []ewd.Finding) error {
		for i := range findings {
			findings[i].File = cmp.Or(findings[i].File, name)
		}
		s.findings = s.findings || len(findings) > 0
		return sink.putAll(findings)
	}
	waypoints, findings, err := s.readWaypointFile(o.waypoints)
	if err = cmp.Or(err, report(o.waypoints, findings)); err != nil {
		return err
	}
	return s.eachInput(args, &inputFlags{}, func(in *opened) error {
		return in.withRandomAccess(true, func(r io.ReaderAt, size int64) error {
			checked, findings, err := ewd.Check(in.Name, r, size, o.waypoints, waypoints)
			if err = cmp.Or(err, report(in.Name, findings), sink.Flush()); err == nil {
				s.log.Note(in.Name + ": " + checked + ", " + diag.Count(len(findings), "finding"))
			}
			return err
		})
	})
}
