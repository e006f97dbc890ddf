package tracklog

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// readNMEA joins the RMC and GGA sentences of each moment: one has the course
// and speed, the other the altitude.
func (f *reader) readNMEA() error {
	var pending trackPoint
	flush := func() error {
		if pending.location.Line == 0 {
			return nil
		}
		return f.add(pending)
	}
	lines := f.in.Lines(textio.LineLimit)
	for lines.Next() {
		next, found, err := f.sentence(lines.Text())
		next.location = lines.Location()
		switch {
		case err != nil:
			f.in.Log.BadRecord(next.location, err)
		case !found:
		case pending.location.Line > 0 && isSameTimeOfDay(next.time, pending.time):
			pending.time = next.time // This sentence may be the first with a date.
			pending.altitudeM = cmp.Or(pending.altitudeM, next.altitudeM)
			pending.course = cmp.Or(pending.course, next.course)
			pending.speedKt = cmp.Or(pending.speedKt, next.speedKt)
		default:
			if err := flush(); err != nil {
				return err
			}
			pending = next
		}
	}
	if err := flush(); err != nil {
		return err
	}
	return lines.Err()
}

// sentence reads a line, and reports whether it is a fix.
func (f *reader) sentence(line string) (next trackPoint, found bool, err error) {
	_, line, _ = strings.Cut(strings.TrimSpace(line), "$")
	body, stated, hasChecksum := strings.Cut(line, "*")
	fields := strings.Split(body, ",")
	isRMC := strings.HasSuffix(fields[0], "RMC")
	if len(fields[0]) != len("GPRMC") || fields[0][0] == 'P' ||
		!isRMC && !strings.HasSuffix(fields[0], "GGA") {
		return next, false, nil
	}
	var sum byte
	for _, c := range []byte(body) {
		sum ^= c
	}
	if n, err := strconv.ParseUint(stated, 16, 8); hasChecksum && (err != nil || byte(n) != sum) {
		return next, false, diag.Errorf("checksum", "%s, but the sentence gives %02X",
			diag.Quote(stated), sum)
	}
	if len(fields) < 11 {
		return next, false, diag.Errorf("", "the sentence has %d fields; is it cut short?",
			len(fields))
	}
	position := fields[2:6]
	if isRMC {
		position = fields[3:7]
	}
	if isRMC && fields[2] != "A" || !isRMC && (fields[6] == "0" || fields[6] == "") {
		f.in.Log.Warnf(f.in.Location(), "", "a sentence from when the receiver had no fix is left out")
		return next, false, nil
	}
	if isRMC {
		f.setDate(fields[9])
	}
	next.time, err = f.timeOfDay(fields[1])
	if err == nil {
		next.Point, err = parsePoint(
			carryMinutes(position[0]+position[1]), carryMinutes(position[2]+position[3]))
	}
	if isRMC {
		next.speedKt = optional("speed", fields[7], &err)
		next.course = optional("course", fields[8], &err)
	} else {
		next.altitudeM = optional("altitude", fields[9], &err)
	}
	return next, true, err
}

func isSameTimeOfDay(a, b time.Time) bool {
	return quantity.ClockOf(a) == quantity.ClockOf(b) && a.Nanosecond() == b.Nanosecond()
}
