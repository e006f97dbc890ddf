package ewd

import (
	"bufio"
	"bytes"
	"io"
	"slices"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Waypoint is a record of WAYPOINT.EWD or of a route (.ERT).
type Waypoint struct {
	Ident       string
	Type        WaypointType
	Name        string
	Position    geo.Point
	ElevationFt opt.Value[int32]
	FrequencyHz opt.Value[uint32]
	Offset      int64 // in the file that it was read from
}

// WaypointType is a Kind, or one of the types that only waypoints have.
type WaypointType uint8

// The waypoint types that avtool assigns or treats specially.
const (
	ndbDME         WaypointType = 10
	NDB            WaypointType = 11
	vorDME         WaypointType = 12
	vortac         WaypointType = 13
	VOR            WaypointType = 15
	ReportingPoint WaypointType = 16
	mediumNDB      WaypointType = 19
	mediumNDBDME   WaypointType = 20
	outerLocator   WaypointType = 21
	middleLocator  WaypointType = 22
	OtherBeacon    WaypointType = 25
	altitudeChange WaypointType = 26
)

// WaypointTypes are the names of the waypoint types.
var WaypointTypes = record.Names[WaypointType](slices.Concat([]string(Kinds), []string{
	"tacan", "ndb_dme", "ndb", "vor_dme", "vortac", "fan_marker", "vor", "reporting_point", "lfr",
	"uhf_ndb", "m_ndb", "m_ndb_dme", "lom", "lmm", "loc_sdf", "mls", "other", "altitude_change",
}))

func (t WaypointType) String() string { return WaypointTypes.Name(t) }

// IsLandable reports whether the type is that of an airport.
func (t WaypointType) IsLandable() bool { return t.HasElevation() && t != 0 && t != altitudeChange }

// HasElevation reports whether the data field of such a waypoint is an elevation.
func (t WaypointType) HasElevation() bool {
	isAirport := Kind(t) <= Heliport && Kind(t) != Intersection
	return isAirport || t == altitudeChange
}

// HasFrequency reports whether the data field of such a waypoint is a frequency.
func (t WaypointType) HasFrequency() bool { return Kind(t) > Heliport && t < altitudeChange }

// elevationBias is added to the feet in a waypoint's data field.
const elevationBias = 1000

// Waypoint returns the airport's record for the waypoint file. An undefined
// Kind becomes Unspecified, because its number would mean a beacon there.
func (a *Airport) Waypoint() Waypoint {
	w := Waypoint{
		Ident:       a.Ident,
		Name:        a.Name,
		Position:    a.Position,
		ElevationFt: opt.Of(int32(a.ElevationFt.V)),
	}
	if Kinds.Has(a.Kind) {
		w.Type = WaypointType(a.Kind)
	}
	return w
}

// WriteWaypoints writes a waypoint file.
func WriteWaypoints(w io.Writer, waypoints []Waypoint) error {
	out := bufio.NewWriterSize(w, 256<<10)
	for i := range waypoints {
		p := &waypoints[i]
		if err := validatePoint(p.Ident, p.Position); err != nil {
			return err
		}
		if !fits(p.Name, MaxName) {
			return diag.Errorf(p.Ident+".name", "must be at most %d ASCII characters", MaxName)
		}
		var data uint32
		if p.Type.HasElevation() {
			data = uint32(p.ElevationFt.V + elevationBias)
		} else if p.Type.HasFrequency() {
			data = p.FrequencyHz.V
		}
		buf := appendPosition(out.AvailableBuffer(), p.Position)
		buf = le.AppendUint32(buf, data)
		buf = append(buf, byte(p.Type))
		buf = appendString(buf, p.Ident, MaxIdent)
		buf = appendString(buf, p.Name, MaxName)
		if _, err := out.Write(buf); err != nil {
			return err
		}
	}
	return out.Flush()
}

// ReadWaypoints returns the usable records of a waypoint or route file, and its
// findings. The trace may be nil.
func ReadWaypoints(r io.ReaderAt, size int64, trace *diag.Trace) ([]Waypoint, []Finding, error) {
	var waypoints []Waypoint
	var findings []Finding
	for offset := int64(0); offset < size; offset += waypointSize {
		c := cursor{r: r, size: size, trace: trace, at: offset}
		if c.seek(offset, waypointSize, "a waypoint") {
			if w := c.waypoint(); !c.corrupted {
				waypoints = append(waypoints, w)
			}
		}
		findings = append(findings, c.findings...)
		if c.err != nil {
			return nil, nil, c.err
		}
	}
	return waypoints, findings, nil
}

func (c *cursor) waypoint() Waypoint {
	w := Waypoint{Offset: c.next, Type: WaypointType(c.data[waypointTypeAt])}
	w.Position = c.position("")
	switch data := c.u32("data", "%d, not used"); {
	case w.Type.HasElevation():
		w.ElevationFt = opt.Of(explained(c, int32(data)-elevationBias, "%d ft, stored plus 1000"))
	case w.Type.HasFrequency() && data != 0:
		w.FrequencyHz = opt.Of(explained(c, data, "%d Hz"))
	}
	c.take(1, "kind")
	c.explain("%s", w.Type)
	w.Ident = c.identifier()
	w.Name = c.str(MaxName, "name")
	return w
}

// IndexWaypoints maps each ident to the waypoint that names that airport.
// Beacons are left out, because they may share an airport's ident.
func IndexWaypoints(waypoints []Waypoint) map[string]*Waypoint {
	index := make(map[string]*Waypoint, len(waypoints))
	for i := range waypoints {
		if w := &waypoints[i]; w.isBetterMatchThan(index[w.Ident]) {
			index[w.Ident] = w
		}
	}
	return index
}

// isBetterMatchThan reports whether w is a better match for an airport than an
// earlier waypoint with the same ident. The earlier one may be nil.
func (w *Waypoint) isBetterMatchThan(earlier *Waypoint) bool {
	if !Kinds.Has(Kind(w.Type)) {
		return false
	}
	if earlier == nil {
		return true
	}
	return w.Type.IsLandable() && !earlier.Type.IsLandable()
}

// CheckHeader returns an error if the first bytes of a stream rule out both an
// airport file and a waypoint file.
func CheckHeader(head []byte) error {
	if len(head) < waypointSize || IsWaypointFile(bytes.NewReader(head), int64(len(head))) {
		return nil
	}
	_, err := Open("", bytes.NewReader(head), MaxFileSize, nil)
	if err != nil {
		e := diag.AsError(err)
		return diag.Errorf(e.Field, "%w (at offset 0)", e.Cause)
	}
	return nil
}

// IsWaypointFile distinguishes a waypoint file from an airport file. Neither
// has a signature, so it tries to read the first record in both formats.
func IsWaypointFile(r io.ReaderAt, size int64) bool {
	if f, err := Open("", r, size, nil); err == nil && f.count > 0 {
		c := f.cursor(nil)
		if c.seek(headerSize, entrySize, "the index") {
			_, offset, _ := c.entry()
			if len(c.findings) == 0 && offset >= entryOffset(f.count) && offset < size {
				return false
			}
		}
	}
	c := cursor{r: r, size: size}
	if !c.seek(0, waypointSize, "a waypoint") {
		return false
	}
	w := c.waypoint()
	return !c.corrupted && w.Position.Valid() && IsPrintableASCII(w.Ident)
}
