package ttcmd

import (
	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/tt/site"
)

type siteOptions struct {
	job  *job.Job
	out  job.OutputFlags
	site siteFlag
}

func newSite(j *job.Job) *cobra.Command {
	o := &siteOptions{job: j}
	cmd := &cobra.Command{
		Use:   "site FILE",
		Short: "Print a site's key card, and check the site",
		Long: `Print a site's key card: every place, format, macro and status, with its keys.
A lower-case letter in the keys stands for a digit.

Also check the site for duplicate or shadowed patterns, places that are far from
the rest, and macros that cannot work. The exit status is 1 if there are
findings.`,
		Example: `  # Print the key card of a site with one place
  echo 'TTPOINT B01 37^55.37N 81^7.86W' > direwolf.conf
  avtool tt site direwolf.conf --fields keys,latitude,longitude | head -1

  # Put a site's places on a map
  avtool tt site YOUR-SITE.yaml -o places.kml`,
		Args: cobra.MatchAll(flags.MinimumArgs(1), cobra.MaximumNArgs(1)),
		RunE: o.run,
	}
	o.out.AddForPositions(cmd)
	help.Hide(cmd, "skip-bad")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return site.EntryFields().OutputDocs() })
	return cmd
}

func (o *siteOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	o.site.path = args[0]
	setup, err := o.site.load(cmd.Context(), j)
	if err != nil {
		return err
	}
	if err := setup.Beacon.V.CheckName(); err != nil {
		j.Log.Noticef("%s: %v", o.site.path, err)
	}
	view := output.View[site.Entry]{Schema: site.EntryFields(), Feature: (*site.Entry).Feature}
	sink, err := job.NewSink(j, &o.out, j.Format(&o.out), view)
	if err != nil {
		return err
	}
	if err := sink.WriteAll(setup.Card()); err != nil {
		return err
	}
	err = sink.Flush()
	findings := setup.Check()
	for _, finding := range findings {
		j.Print(finding.Error())
	}
	if count := len(findings) + o.site.warnings; count > 0 {
		j.SetFindings()
		j.Log.Info(diag.Plural(count, "finding"))
	}
	return err
}
