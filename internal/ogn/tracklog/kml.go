package tracklog

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// readKML reads each gx:Track. A track pairs its nth when with its nth gx:coord. Some
// programs alternate the two, and others write all the times first.
func (f *reader) readKML() error {
	document := tree.OpenXML(f.in)
	var times []tree.Value
	trackDepth := 0
	for document.Next() {
		name := document.Name()
		if document.Depth() <= trackDepth {
			trackDepth = 0
		}
		var err error
		switch {
		case name == "Track":
			times, trackDepth = nil, document.Depth()
			err = f.endSegment()
		case trackDepth > 0 && name == "when":
			when, _ := document.Value() // After a fault, the loop ends.
			times = append(times, when)
		case trackDepth > 0 && name == "coord":
			if coord, ok := document.Value(); ok && len(times) > 0 {
				err = f.addKML(times[0], coord)
				times = times[1:]
			} else if ok {
				f.in.Log.BadRecordf(coord.Location, "when", "missing; a gx:coord needs a time")
			}
		}
		if err != nil {
			return err
		}
	}
	return f.endXML(document)
}

func (f *reader) addKML(when, coord tree.Value) error {
	parts := strings.Fields(strings.ReplaceAll(coord.Text, ",", " "))
	if len(parts) == 0 {
		return nil // KML's way of saying that the position is missing.
	}
	next, err := parseKMLPoint(when.Text, parts)
	if err != nil {
		f.in.Log.BadRecord(coord.Location, err)
		return nil
	}
	next.location = coord.Location
	return f.add(next)
}

func parseKMLPoint(when string, coord []string) (next trackPoint, err error) {
	if len(coord) < 2 || len(coord) > 3 {
		return next, diag.Errorf("coord", "expected a longitude, a latitude and an altitude")
	}
	if next.Point, err = parsePoint(coord[1], coord[0]); err != nil {
		return next, err
	}
	if next.time, err = quantity.ParseTime(strings.TrimSpace(when), quantity.EitherOrder); err != nil {
		return next, diag.InField("when", err)
	}
	if len(coord) == 3 {
		next.altitudeM = optional("altitude", coord[2], &err)
	}
	return next, err
}
