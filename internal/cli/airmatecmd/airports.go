package airmatecmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/ewdcmd"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
	"avtool/internal/ogn/logbook"
)

// airportFlags are the flags that identify a logbook's airfields.
type airportFlags struct {
	path, field string
}

func (a *airportFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.path, "airports", "",
		"read the airfields from an AIRPORTS.EWD `FILE` or a card's folder")
	cmd.Flags().StringVar(&a.field, "field", "", "keep only flights from or to the airfield `IDENT`")
	ewdcmd.CompleteIdents(cmd, "field", &a.path, card.AirportsName)
}

func (a *airportFlags) nameOf(ctx context.Context, j *job.Job, field *logbook.Airfield) string {
	return ewdcmd.AirportName(ctx, j, a.path, &ewd.Airport{Ident: field.Ident, Position: field.Point})
}

func (a *airportFlags) read(ctx context.Context, j *job.Job) (logbook.Airfields, error) {
	a.field = strings.ToUpper(strings.TrimSpace(a.field))
	if a.path == "" {
		if a.field != "" {
			return logbook.Airfields{}, flags.Usagef("--field needs --airports, to find the airfield's position")
		}
		return logbook.Airfields{}, nil
	}
	var fields []logbook.Airfield
	err := ewdcmd.EachAirport(ctx, j, a.path, func(airport *ewd.Airport) {
		if airport.Kind != ewd.Intersection {
			fields = append(fields, logbook.Airfield{
				Point: airport.Position,
				Ident: airport.Ident,

				ElevationFt: float64(airport.ElevationFt.V),
				IsHeliport:  airport.Kind == ewd.Heliport,
			})
		}
	})
	isAsked := func(f logbook.Airfield) bool { return f.Ident == a.field }
	if err == nil && a.field != "" && !slices.ContainsFunc(fields, isAsked) {
		err = diag.At(diag.Location{File: a.path}, diag.Errorf(a.field, "not found"))
	}
	return logbook.NewAirfields(fields), err
}
