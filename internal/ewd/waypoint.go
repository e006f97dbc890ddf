package ewd

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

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
	// RawData is the data field of a record that holds neither an elevation nor
	// a frequency. It is written back unchanged.
	RawData opt.Value[uint32]
	Offset  int64 // in the file that it was read from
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

// IsBeacon reports whether the type is that of a radio beacon.
func (t WaypointType) IsBeacon() bool { return t.HasFrequency() && t != ReportingPoint }

// HasElevation reports whether the data field of such a waypoint is an elevation.
func (t WaypointType) HasElevation() bool {
	isAirport := Kind(t) <= Heliport && Kind(t) != Intersection
	return isAirport || t == altitudeChange
}

// HasFrequency reports whether the data field of such a waypoint is a frequency.
func (t WaypointType) HasFrequency() bool { return Kind(t) > Heliport && t < altitudeChange }

const (
	// elevationBias is added to the feet in a waypoint's data field.
	elevationBias = 1000
	// maxWaypointFt is above any airport or cruising level. A larger value is
	// usually a beacon's frequency in a record of the wrong type.
	maxWaypointFt = 60000
)

// Data returns the data field of the waypoint's record.
func (w *Waypoint) Data() uint32 {
	switch {
	case w.RawData.OK:
		return w.RawData.V
	case w.Type.HasElevation():
		return uint32(w.ElevationFt.V + elevationBias)
	case w.Type.HasFrequency():
		return w.FrequencyHz.V
	}
	return 0
}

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
		if _, err := out.Write(p.AppendRecord(out.AvailableBuffer())); err != nil {
			return err
		}
	}
	return out.Flush()
}

// AppendRecord appends the waypoint's record, without validating it. A waypoint
// that was read from a file can always be appended, even if it is not ASCII.
func (w *Waypoint) AppendRecord(dst []byte) []byte {
	dst = appendPosition(dst, w.Position)
	dst = le.AppendUint32(dst, w.Data())
	dst = append(dst, byte(w.Type))
	dst = appendString(dst, encodeWindows1252(w.Ident), MaxIdent)
	return appendString(dst, encodeWindows1252(w.Name), MaxName)
}

// ReadWaypoints returns the usable records of a waypoint or route file, and its
// findings. The trace may be nil.
func ReadWaypoints(r io.ReaderAt, size int64, trace *diag.Trace) ([]Waypoint, []Finding, error) {
	const maxPreallocated = 1 << 17 // The size of a damaged file says nothing about its records.
	waypoints := make([]Waypoint, 0, min(size/WaypointSize, maxPreallocated))
	var findings []Finding
	var c cursor
	for offset := int64(0); offset < size; offset += WaypointSize {
		c = cursor{r: r, size: size, trace: trace, last: fieldRef{at: offset}, buffer: c.buffer, extents: c.extents[:0]}
		if c.seek(offset, WaypointSize, "a waypoint") {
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
	w.Position = c.position()
	c.waypointData(&w)
	c.take(1, "kind")
	c.explain("%s", w.Type)
	w.Ident = c.identifier()
	w.Name = c.str(MaxName, "name")
	for i := range c.findings {
		c.findings[i].Ident = w.Ident // The ident follows the fields that they are about.
	}
	return w
}

// waypointData reads the data field, whose meaning depends on the type.
func (c *cursor) waypointData(w *Waypoint) {
	data := c.u32("data", "%d, not used")
	feet := int64(int32(data)) - elevationBias
	switch {
	case data == 0: // GPSBabel writes 0 for an unknown elevation.
		w.RawData = opt.If(data, w.Type.HasElevation())
	case w.Type.HasElevation() && (feet > maxWaypointFt || feet < math.MinInt16):
		w.RawData = opt.Of(data)
		c.invalid("%d ft is not a possible elevation; the type may be wrong", feet)
	case w.Type.HasElevation():
		w.ElevationFt = opt.Of(explained(c, int32(feet), "%d ft, stored plus 1000"))
	case w.Type.isInKilohertz(data):
		w.FrequencyHz = opt.Of(1000 * explained(c, data, "%d kHz"))
	case w.Type.HasFrequency():
		w.FrequencyHz = opt.Of(explained(c, data, "%d Hz"))
	default:
		w.RawData = opt.Of(data)
	}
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
	if len(head) < WaypointSize || IsWaypointFile(bytes.NewReader(head), int64(len(head))) {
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
	if !c.seek(0, WaypointSize, "a waypoint") {
		return false
	}
	w := c.waypoint()
	return !c.corrupted && w.Position.Valid() && !strings.ContainsFunc(w.Ident, unicode.IsControl)
}
