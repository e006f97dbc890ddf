// Package airmatecmd implements the avtool airmate commands.
package airmatecmd

import (
	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/ogn"
	"avtool/internal/record"
)

// New returns the airmate command.
func New(j *job.Job) *cobra.Command {
	cmd := flags.Group("airmate", "Open Glider Network: the feed, logbooks and Airmate beacons",
		newFormat(j), newParse(j), newListen(j), newFlights(j))
	cmd.Aliases = []string{"ogn"}
	return cmd
}

// aviationFields returns the schema of a beacon in the feed's own units. As
// input, it also accepts metric fields.
func aviationFields() record.Schema[ogn.Beacon] {
	return append(ogn.Fields(ogn.Aviation), ogn.RangeFields()...)
}
