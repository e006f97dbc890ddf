package tracklog

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/textio"
)

// igcFixSize is the length of a B record without extensions: the time,
// position, validity, pressure altitude and GNSS altitude.
const igcFixSize = len("B1101355206343N00006198WA0058700558")

const igcValidity = len("B1101355206343N00006198W")

func (f *reader) readIGC() error {
	// avtool's own IGC files use the validity V for a position that had no
	// altitude.
	isNative := f.in.HasPrefix("AXXXAVT")
	lines := f.in.Lines(textio.LineLimit)
	for lines.Next() {
		line := lines.Text()
		if !strings.HasPrefix(line, "B") {
			f.igcHeader(line)
			continue
		}
		next, err := f.igcFix(line, lines.Location())
		switch {
		case len(line) >= igcFixSize && line[igcValidity] != 'A' && !isNative:
			f.in.Log.Warnf(next.location, "", "skipped a fix that is not marked as valid")
		case err != nil:
			f.in.Log.BadRecord(next.location, err)
		default:
			if err := f.add(next); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

// igcHeader reads the date, the registration or the class from an H record, such as
// "HFDTEDATE:010725,01" or "HFGIDGLIDERID:D-0001".
func (f *reader) igcHeader(line string) {
	const start = len("HFDTE")
	if len(line) < start || line[0] != 'H' {
		return
	}
	value := strings.TrimSpace(line[max(start, strings.IndexByte(line, ':')+1):])
	switch line[2:start] {
	case "DTE":
		f.setDate(value[:min(len(value), len("ddmmyy"))])
	case "GID":
		f.device = &ogn.Device{Registration: value}
	case "CCL", "GTY":
		f.aircraftType = cmp.Or(typeOfClass(value), f.aircraftType)
	}
}

// typeOfClass recognises the foot-launched classes of the FAI Sporting Code, sections 7 and 10.
// Other names, such as Standard and Open, are used for both gliders and paragliders.
func typeOfClass(class string) opt.Value[ogn.AircraftType] {
	class = strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToLower(class))
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(class, word) })
	}
	switch {
	case has("paraglid", "parapente", "gleitschirm", "fai3", "rpf", "paramotor"):
		return opt.Of(ogn.Paraglider)
	case has("hangglid") || slices.Contains([]string{"fai1", "fai2", "fai5"}, class):
		return opt.Of(ogn.HangGlider)
	}
	return opt.Value[ogn.AircraftType]{}
}

func (f *reader) igcFix(line string, location diag.Location) (next trackPoint, err error) {
	next.location = location
	if len(line) < igcFixSize {
		return next, diag.Errorf("", "a B record needs %d characters, but this one has %d",
			igcFixSize, len(line))
	}
	if next.time, err = f.timeOfDay(line[1:7]); err != nil {
		return next, err
	}
	next.Point, err = parsePoint(
		carryMinutes(line[7:11]+"."+line[11:15]), carryMinutes(line[15:20]+"."+line[20:24]))
	if err != nil {
		return next, err
	}
	// A recorder writes zeros for an altitude that it cannot measure.
	pressure := optional("altitude", line[25:30], &err)
	gnss := optional("altitude", line[30:35], &err)
	switch valid := line[igcValidity] == 'A'; {
	case valid && (gnss.V != 0 || pressure.V == 0):
		next.altitudeM = gnss
	case pressure.V != 0:
		next.altitudeM = pressure
		next.isPressureAltitude = true
	}
	return next, err
}
