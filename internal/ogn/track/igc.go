package track

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
	"avtool/internal/textio"
)

// CheckIGC returns an error unless the tracks can be written as one IGC file.
func CheckIGC(tracks []Track) error {
	if len(tracks) == 0 {
		return errors.New("the input has no aircraft positions to write as IGC")
	}
	first := &tracks[0]
	last := &tracks[len(tracks)-1]
	seconds := last.fixes[len(last.fixes)-1].Second - first.fixes[0].Second
	isAnother := func(t Track) bool { return t.Aircraft != first.Aircraft }
	switch {
	case slices.ContainsFunc(tracks, isAnother):
		return errors.New(
			"an IGC file holds one aircraft, but the input has several; select one with --address")
	case !first.Dated:
		return errors.New("an IGC file needs a date, but the input has none; add --date")
	case seconds >= int64(quantity.Day):
		return errors.New(
			"an IGC file holds less than 24 hours, but the input has more; convert one day at a time")
	}
	return nil
}

// IGCLayout writes tracks that have passed CheckIGC as one IGC file. The file
// has no security (G) record, so it is not valid evidence of a flight.
func IGCLayout() output.Layout[*Track] {
	return output.Layout[*Track]{Encode: appendIGC, Joiner: &igcJoiner{}}
}

const lastHeaderLine = "HFFTYFRTYPE:avtool\r\n"

// igcJoiner keeps only the first track's header.
type igcJoiner struct {
	output.Envelope
	hasHeader bool
}

func (j *igcJoiner) Add(w *bufio.Writer, encoded []byte) {
	if j.hasHeader {
		_, encoded, _ = bytes.Cut(encoded, []byte("\n"+lastHeaderLine))
	}
	j.hasHeader = true
	w.Write(encoded)
}

func appendIGC(dst []byte, t *Track) []byte {
	header := []string{
		"AXXXAVT",
		"HFDTE" + t.fixes[0].Time().Format("020106"),
		"HFPLTPILOTINCHARGE:",
		"HFGTYGLIDERTYPE:",
		"HFGIDGLIDERID:" + textio.Printable(t.Name()),
		"HFDTM100GPSDATUM:WGS-1984",
		lastHeaderLine,
	}
	dst = append(dst, strings.Join(header, "\r\n")...)
	for _, f := range t.fixes {
		dst = appendBRecord(dst, &f)
	}
	return dst
}

// appendBRecord appends a B record. The feed has no pressure altitude, and V
// marks a fix without any altitude.
//
//	B1000024410503N00610257EA0000001890
func appendBRecord(dst []byte, f *geo.Fix) []byte {
	metres := math.Round(quantity.Feet.To(quantity.Metres, f.Altitude().V))
	validity := 'A'
	if !f.AltitudeFt.OK || metres > 99999 || metres < -9999 {
		metres = 0
		validity = 'V'
	}
	dst = append(dst, 'B')
	dst = f.Time().AppendFormat(dst, "150405")
	dst = appendIGCCoordinate(dst, geo.Latitude, f.Lat)
	dst = appendIGCCoordinate(dst, geo.Longitude, f.Lon)
	return fmt.Appendf(dst, "%c00000%05d\r\n", validity, int(metres))
}

func appendIGCCoordinate(dst []byte, axis geo.Axis, degrees float64) []byte {
	m := axis.Minutes(degrees)
	return fmt.Appendf(dst, "%0*d%05d%c", axis.Width, m.Degrees, m.Thousandths, m.Hemisphere)
}
