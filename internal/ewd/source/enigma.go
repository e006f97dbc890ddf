package source

import (
	"io"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
)

// enigma reads an airport file or a waypoint file.
type enigma struct{}

func (enigma) Format() string { return "an Enigma file" }

func (enigma) Detect(start *Sample) bool { return start.IsBinary }

func (enigma) Read(in *File, list *List) error {
	if in.RandomAccess == nil {
		return diag.Errorf("", "an EWD file cannot be read here")
	}
	list.Origin = EnigmaFile
	return in.RandomAccess(func(r io.ReaderAt, size int64) error {
		if ewd.IsWaypointFile(r, size) {
			return readWaypointFile(in, list, r, size)
		}
		file, err := ewd.Open(in.Name, r, size, nil)
		if err != nil {
			return err
		}
		return file.ReadAll(in.Log, func(a *ewd.Airport, location diag.Location) error {
			list.Places = append(list.Places, &Place{Airport: *a, Location: location})
			return in.Log.Err()
		})
	})
}

func readWaypointFile(in *File, list *List, r io.ReaderAt, size int64) error {
	waypoints, findings, err := ewd.ReadWaypoints(r, size, nil)
	ewd.ReportFindings(findings, in.Name, in.Log)
	for _, w := range waypoints {
		point := &Place{
			Airport:     ewd.Airport{Ident: w.Ident, Name: w.Name, Position: w.Position},
			Location:    diag.AtOffset(in.Name, w.Offset),
			Waypoint:    opt.Of(w.Type),
			FrequencyHz: w.FrequencyHz,
		}
		if feet := int16(w.ElevationFt.V); int32(feet) == w.ElevationFt.V {
			point.ElevationFt = opt.If(feet, w.ElevationFt.OK)
			point.RawData = w.RawData
		} else { // The altitude of a route's point can be higher than any airport.
			point.RawData = opt.Of(w.Data())
		}
		list.Places = append(list.Places, point)
	}
	return err
}
