package track

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// AppendIGC appends the tracks of one aircraft as an IGC flight log. It has no
// security record, so it is no proof of a flight.
func AppendIGC(dst []byte, tracks []Track) ([]byte, error) {
	if len(tracks) == 0 {
		return dst, errors.New("the input has no aircraft's positions to write as IGC")
	}
	first, last := &tracks[0], &tracks[len(tracks)-1]
	switch {
	case slices.ContainsFunc(tracks, func(t Track) bool { return t.Aircraft != first.Aircraft }):
		return dst, errors.New("an IGC file holds one aircraft, and the input has more; pick one with --address")
	case !first.Dated:
		return dst, errors.New("an IGC file needs a date, and the input has none; give --date")
	case last.fixes[len(last.fixes)-1].second-first.fixes[0].second >= int64(quantity.Day):
		return dst, errors.New("an IGC file holds less than 24 hours, and the input has more; give it a day at a time")
	}
	dst = fmt.Appendf(dst, "AXXXAVT\r\nHFDTE%s\r\nHFPLTPILOTINCHARGE:\r\nHFGTYGLIDERTYPE:\r\nHFGIDGLIDERID:%s\r\nHFDTM100GPSDATUM:WGS-1984\r\nHFFTYFRTYPE:avtool\r\n",
		first.fixes[0].time().Format("020106"), textio.Printable(cmp.Or(first.Registration, first.Source)))
	for _, t := range tracks {
		for _, f := range t.fixes {
			dst = f.time().AppendFormat(append(dst, 'B'), "150405")
			for i, axis := range [...]geo.Axis{geo.Latitude, geo.Longitude} {
				m := axis.Minutes([...]float64{f.Lat, f.Lon}[i])
				dst = fmt.Appendf(dst, "%0*d%05d%c", axis.Width, m.Degrees, m.Thousandths, m.Hemisphere)
			}
			// The feed has no pressure altitude. V marks a fix without a height.
			metres, validity := math.Round(quantity.Feet.To(quantity.Metres, float64(f.altitudeFt))), 'A'
			if !f.hasAltitude || metres > 99999 || metres < -9999 {
				metres, validity = 0, 'V'
			}
			dst = fmt.Appendf(dst, "%c00000%05d\r\n", validity, int(metres))
		}
	}
	return dst, nil
}
