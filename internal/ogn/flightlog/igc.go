package flightlog

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// igcFixSize is the length of a B record without its extensions: time, position,
// validity, and pressure and GNSS altitudes in metres.
const igcFixSize = len("B1101355206343N00006198WA0058700558")

func (f *flight) readIGC() error {
	lines := f.in.Lines(textio.LineLimit)
	for lines.Next() {
		if !strings.HasPrefix(lines.Text(), "B") {
			continue
		}
		if next, err := f.igcFix(lines.Text(), lines.Place()); err != nil {
			f.in.Log.Bad(lines.Place(), err)
		} else if err := f.add(next); err != nil {
			return err
		}
	}
	return lines.Err()
}

func (f *flight) igcFix(line string, place diag.Place) (next fix, err error) {
	next.place = place
	if len(line) < igcFixSize {
		return next, diag.Errorf("", "a B record has %d characters, and this one %d",
			igcFixSize, len(line))
	}
	if next.time, err = f.timeOfDay(line[1:7]); err != nil {
		return next, err
	}
	next.Point, err = parsePoint(line[7:11]+"."+line[11:15], line[15:20]+"."+line[20:24])
	if err != nil {
		return next, err
	}
	// A recorder writes zeros for the altitude that it lacks, and V when GNSS gave none.
	pressure := optional("altitude", line[25:30], &err)
	gnss := optional("altitude", line[30:35], &err)
	switch valid := line[24] == 'A'; {
	case valid && (gnss.V != 0 || pressure.V == 0):
		next.altitudeM = gnss
	case pressure.V != 0:
		next.altitudeM = pressure
		next.byPressure = true
	}
	return next, err
}
