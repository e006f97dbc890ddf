package flightlog

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

type gpxPoint struct {
	Lat       string `xml:"lat,attr"`
	Lon       string `xml:"lon,attr"`
	Elevation string `xml:"ele"`
	Time      string `xml:"time"`
	Course    string `xml:"course"`
	Speed     string `xml:"speed"` // in m/s
}

// asciiReader lets the XML reader take any code page, since all that matters in
// a track is ASCII. It also bounds what one element can make that reader hold.
type asciiReader struct {
	r    io.Reader
	left int
}

func (a *asciiReader) Read(p []byte) (int, error) {
	n, err := a.r.Read(p)
	for i, c := range p[:n] {
		if c >= 0x80 {
			p[i] = '_'
		}
	}
	if a.left -= n; a.left < 0 {
		return 0, textio.RecordLimit.Exceeded()
	}
	return n, err
}

func (f *flight) readGPX() error {
	source := &asciiReader{r: f.in}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		source.left = textio.RecordLimit.Bytes
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		place := diag.Place{File: f.in.Name, Line: line}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "trkseg":
			err = f.endStretch()
		case "trkpt":
			var p gpxPoint
			if err = decoder.DecodeElement(&p, &start); err == nil {
				err = f.addGPX(p, place)
			}
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			f.in.Log.Bad(diag.Place{File: f.in.Name, Line: syntax.Line}, diag.Errorf("", "bad XML, so the rest is not read: %s", syntax.Msg))
			return nil
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (f *flight) addGPX(p gpxPoint, place diag.Place) error {
	next := fix{place: place}
	var err error
	if next.Point, err = parsePoint(p.Lat, p.Lon); err == nil {
		if next.time, err = quantity.ParseTime(strings.TrimSpace(p.Time), quantity.EitherOrder); p.Time == "" {
			err = diag.Errorf("", "missing; a beacon needs one")
		}
		err = diag.In("time", err)
	}
	next.altitudeM = optional("ele", strings.TrimSpace(p.Elevation), &err)
	next.course = optional("course", strings.TrimSpace(p.Course), &err)
	next.speedKt = optional("speed", strings.TrimSpace(p.Speed), &err)
	next.speedKt.V = quantity.MetresPerSecond.To(quantity.Knots, next.speedKt.V)
	if err != nil {
		f.in.Log.Bad(place, err)
		return nil
	}
	return f.add(next)
}
