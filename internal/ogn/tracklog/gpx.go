package tracklog

import (
	"errors"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

func (f *reader) readGPX() error {
	document := tree.OpenXML(f.in)
	for document.Next() {
		var err error
		switch document.Name() {
		case "trkseg":
			err = f.endSegment()
		case "trkpt":
			if point, ok := document.Value(); ok {
				err = f.addGPX(point)
			}
		}
		if err != nil {
			return err
		}
	}
	return f.endXML(document)
}

// endXML reports a document that is cut short or malformed. The fixes before the fault are kept.
func (f *reader) endXML(document *tree.XML) error {
	err := document.Err()
	if errors.Is(err, tree.ErrBadXML) {
		f.in.Log.BadRecord(f.in.Location(), err)
		return nil
	}
	return err
}

func (f *reader) addGPX(point tree.Value) error {
	next, err := parseGPXPoint(point)
	if err != nil {
		f.in.Log.BadRecord(point.Location, err)
		return nil
	}
	return f.add(next)
}

func parseGPXPoint(point tree.Value) (next trackPoint, err error) {
	next.location = point.Location
	next.Point, err = parsePoint(point.TextOf("lat"), point.TextOf("lon"))
	if err != nil {
		return next, err
	}
	if point.TextOf("time") == "" {
		return next, diag.Errorf("time", "missing; a beacon needs a time")
	}
	next.time, err = quantity.ParseTime(point.TextOf("time"), quantity.EitherOrder)
	if err != nil {
		return next, diag.InField("time", err)
	}
	next.altitudeM = optional("ele", point.TextOf("ele"), &err)
	next.course = optional("course", point.TextOf("course"), &err)
	next.speedKt = optional("speed", point.TextOf("speed"), &err)
	next.speedKt.V = quantity.MetresPerSecond.To(quantity.Knots, next.speedKt.V)
	return next, err
}
