package ogn

import "avtool/internal/diag"

// missingFields returns an error that names every field that the beacon's line needs and lacks.
func (w *lineWriter) missingFields() error {
	b := w.b
	var faults []error
	need := func(isGiven bool, field, cause string) {
		if !isGiven {
			faults = append(faults, diag.Errorf(field, "%s", cause))
		}
	}
	switch {
	case b.Source != "" && b.Tocall != "":
	case b.Tocall != "" && b.Tocall != AirmateTocall:
		need(false, "source", "missing; it is required unless the tocall is Airmate's")
	default:
		need(b.Address.OK || sourceAddress(b.Source).OK, "address", "missing")
		need(b.Time.OK || b.Timestamp.OK, "time", "missing")
	}
	if b.Kind == Position || b.Kind == Weather {
		need(b.Position.Lat.OK, "latitude", "missing")
		need(b.Position.Lon.OK, "longitude", "missing")
	}
	if course, speed := b.measures[Course], b.measures[Speed]; b.Kind == Position {
		need(speed.OK || !course.OK, "speed_kt", "missing; APRS cannot send a course without a speed")
		need(course.OK || !speed.OK, "course_deg", "missing; APRS cannot send a speed without a course")
	}
	return diag.Join(faults...)
}
