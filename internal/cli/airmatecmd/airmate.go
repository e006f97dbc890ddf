// Package airmatecmd has the commands of avtool airmate.
package airmatecmd

import (
	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/ogn"
	"avtool/internal/record"
)

// New returns the command airmate.
func New(j *job.Job) *cobra.Command {
	return flags.Group("airmate", "The Open Glider Network's feed, logbooks and Airmate's beacons",
		newListen(j), newParse(j), newFlights(j), newFormat(j))
}

// aviationFields are the fields of a beacon in the feed's own units. As input
// they also take the metric ones.
func aviationFields() record.Schema[ogn.Beacon] {
	return append(ogn.Fields(ogn.Aviation), ogn.RangeFields()...)
}
