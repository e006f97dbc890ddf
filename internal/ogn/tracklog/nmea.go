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

// readNMEA merges the RMC and GGA sentences that have the same time. RMC gives
// the course and speed, and GGA the altitude.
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
		next, found, err := f.parseSentence(lines.Text())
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

func isSameTimeOfDay(a, b time.Time) bool {
	return quantity.ClockOf(a) == quantity.ClockOf(b) && a.Nanosecond() == b.Nanosecond()
}

// parseSentence reads one line, and reports whether it holds a fix. A sentence
// is "$", a talker of two letters, a type of three, comma-separated fields, and
// optionally "*" and a checksum (NMEA 0183).
func (f *reader) parseSentence(line string) (point trackPoint, found bool, err error) {
	_, line, _ = strings.Cut(strings.TrimSpace(line), "$")
	body, checksum, hasChecksum := strings.Cut(line, "*")
	fields := strings.Split(body, ",")
	address := fields[0]
	if isProprietary := strings.HasPrefix(address, "P"); isProprietary || len(address) != len("GPRMC") {
		return point, false, nil
	}
	parse := sentenceParsers[address[2:]]
	if parse == nil {
		return point, false, nil
	}
	if hasChecksum {
		if err := verifyChecksum(body, checksum); err != nil {
			return point, false, err
		}
	}
	if len(fields) < minSentenceFields {
		return point, false, diag.Errorf("", "the sentence has only %d fields; it may be truncated", len(fields))
	}
	s := parse(fields)
	if !s.hasFix {
		f.in.Log.Warnf(f.in.Location(), "", "skipped a sentence that was sent without a GPS fix")
		return point, false, nil
	}
	f.setDate(s.date)
	point.time, err = f.timeOfDay(s.time)
	if err == nil {
		point.Point, err = parsePoint(carryMinutes(s.latitude), carryMinutes(s.longitude))
	}
	point.speedKt = optional("speed", s.speedKt, &err)
	point.course = optional("course", s.course, &err)
	point.altitudeM = optional("altitude", s.altitudeM, &err)
	return point, true, err
}

// sentence holds the text of the fields that avtool uses.
type sentence struct {
	hasFix                     bool
	date, time                 string
	latitude, longitude        string // with their hemispheres
	speedKt, course, altitudeM string
}

const minSentenceFields = 11

var sentenceParsers = map[string]func(fields []string) sentence{"RMC": parseRMC, "GGA": parseGGA}

// parseRMC reads "$GPRMC,time,status,lat,N,lon,E,speed,course,date,...".
func parseRMC(fields []string) sentence {
	const statusValid = "A"
	return sentence{
		time:      fields[1],
		hasFix:    fields[2] == statusValid,
		latitude:  fields[3] + fields[4],
		longitude: fields[5] + fields[6],
		speedKt:   fields[7],
		course:    fields[8],
		date:      fields[9],
	}
}

// parseGGA reads "$GPGGA,time,lat,N,lon,E,quality,satellites,hdop,altitude,...".
func parseGGA(fields []string) sentence {
	const qualityNoFix = "0"
	return sentence{
		time:      fields[1],
		latitude:  fields[2] + fields[3],
		longitude: fields[4] + fields[5],
		hasFix:    fields[6] != qualityNoFix && fields[6] != "",
		altitudeM: fields[9],
	}
}

func verifyChecksum(body, checksum string) error {
	var sum byte
	for _, c := range []byte(body) {
		sum ^= c
	}
	if n, err := strconv.ParseUint(checksum, 16, 8); err != nil || byte(n) != sum {
		return diag.Errorf("checksum", "%s, but the computed checksum is %02X", diag.Quote(checksum), sum)
	}
	return nil
}
