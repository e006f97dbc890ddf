package source

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// surveyedRunway is a runway of a published table, which gives the ends of the
// pavement where the format wants thresholds.
type surveyedRunway struct {
	key               string // of its airport
	surface           string
	lengthFt, widthFt uint16
	closed            bool
	ends              [2]runwayEnd
}

type runwayEnd struct {
	name        string
	position    opt.Value[geo.Point]
	heading     opt.Value[float64]
	displacedFt float64
	elevationFt opt.Value[int16]
	// The displaced threshold itself, where the table has it.
	thresholdFt opt.Value[int16]
	threshold   opt.Value[geo.Point]
}

type endColumns struct {
	name, lat, lon, elevation, heading, displaced column
}

func (c *endColumns) read(r *row) runwayEnd {
	return runwayEnd{
		name:        r.text(c.name),
		position:    r.point(c.lat, c.lon),
		elevationFt: rounded[int16](r.number(c.elevation, ewd.Elevation)),
		heading:     r.number(c.heading, heading),
		displacedFt: r.number(c.displaced, displacement).V,
	}
}

func (s *surveyedRunway) readSize(r *row, length, width, surface column) {
	feet := func(c column) uint16 {
		if r.text(c) == "-1" { // how a few published rows say "unknown"
			return 0
		}
		return rounded[uint16](r.number(c, ewd.Length)).V
	}
	s.lengthFt, s.widthFt, s.surface = feet(length), feet(width), r.text(surface)
}

func (s *surveyedRunway) name() string {
	return strings.TrimSuffix(s.ends[0].name+"/"+s.ends[1].name, "/")
}

type listedFrequency struct {
	key string
	ewd.Frequency
}

func (b *Builder) addRunway(s *surveyedRunway) {
	b.runways = append(b.runways, s)
	b.account.Read.Runways++
}

func (b *Builder) addFrequency(key string, f ewd.Frequency) {
	b.frequencies = append(b.frequencies, &listedFrequency{key, f})
	b.account.Read.Frequencies++
}

// joinPublished gives the airports their published runways and frequencies.
func (b *Builder) joinPublished(winners []*entry) {
	owner := func(key, field string) *entry {
		e := b.directory.find(key)
		if e == nil {
			// The airports may come from a plain list, and their runways from OurAirports.
			if e = find(winners, key); e == nil || e.published || e.waypoint.OK {
				b.note(key, Change{Field: field, Reason: NoSuchAirport})
				return nil
			}
		}
		if !e.kept {
			return nil
		}
		return e
	}
	owners := make([]*entry, len(b.runways))
	for i, s := range b.runways {
		// Elevations come first, since thresholds are checked against them.
		if owners[i] = owner(s.key, "runways"); owners[i] != nil && !s.closed {
			b.borrowElevation(owners[i], s.ends[0].elevationFt)
			b.borrowElevation(owners[i], s.ends[1].elevationFt)
		}
	}
	for i, s := range b.runways {
		if owners[i] != nil {
			b.joinRunway(owners[i], s)
		}
	}
	for _, f := range b.frequencies {
		if e := owner(f.key, "frequencies"); e != nil {
			e.Frequencies = append(e.Frequencies, f.Frequency)
		}
	}
}

func (b *Builder) borrowElevation(e *entry, runwayEnd opt.Value[int16]) {
	if runwayEnd.OK && !e.ElevationFt.OK {
		e.ElevationFt = runwayEnd
		b.note(e.Ident, Change{Field: "elevation_ft", New: strconv.Itoa(int(runwayEnd.V)), Reason: ElevationFromRunway})
	}
}

func (b *Builder) joinRunway(e *entry, s *surveyedRunway) {
	if s.closed {
		b.note(e.Ident, Change{Field: "runways", Old: s.name(), Reason: ClosedRunway})
		return
	}
	designation, exact, ok := ewd.NearestDesignation(s.ends[0].name, s.ends[1].name)
	if !ok {
		b.note(e.Ident, Change{Field: "runways", Old: s.name(), Reason: NoDesignation})
		return
	}
	r := ewd.Runway{Designation: designation, LengthFt: s.lengthFt, WidthFt: s.widthFt, Surface: s.surface}
	if !exact {
		r.Stated = s.name()
	}
	first, second := &s.ends[0], &s.ends[1]
	switch {
	case !first.position.OK && !second.position.OK:
	case !first.position.OK || !second.position.OK || !first.elevationFt.OK || !second.elevationFt.OK:
		b.note(e.Ident, Change{Field: "runways.thresholds", Old: s.name(), Reason: ApproachIncomplete})
	default:
		thresholds, doubt := s.thresholds()
		r.Thresholds = thresholds
		if b.settleApproach(e, &r, doubt) {
			b.noteMoves(e, s, r.Thresholds)
		}
	}
	e.Runways = append(e.Runways, r)
}

func (b *Builder) noteMoves(e *entry, s *surveyedRunway, thresholds []ewd.Threshold) {
	show := func(p geo.Point) string { return quantity.Format(p.Lat) + "," + quantity.Format(p.Lon) }
	for i := range s.ends {
		if end := &s.ends[i]; ewd.Snap(end.position.V) != thresholds[i].Position {
			b.note(e.Ident, Change{
				Field: "runways.thresholds", Old: show(end.position.V), New: show(thresholds[i].Position),
				Reason: ThresholdMoved, Detail: "runway " + end.name,
			})
		}
	}
}

// settleApproach works out the bearing from the runway's thresholds, or takes
// them away: approach data guides an aircraft to the ground, so doubt means none.
func (b *Builder) settleApproach(e *entry, r *ewd.Runway, doubt string) (kept bool) {
	if doubt == "" {
		_, bearing := r.Thresholds[0].Position.Leg(r.Thresholds[1].Position)
		r.BearingDeg = opt.Of(uint16(math.Round(bearing)) % 360)
		for i := range r.Thresholds {
			r.Thresholds[i].Position = ewd.Snap(r.Thresholds[i].Position)
		}
		// The test is the one that ewd check applies, on what the file will hold.
		stored := ewd.Airport{Position: ewd.Snap(e.Position), ElevationFt: e.ElevationFt}
		doubt = r.Doubt(&stored)
	}
	if doubt != "" {
		r.BearingDeg, r.Thresholds = opt.Value[uint16]{}, nil
		b.note(e.Ident, Change{Field: "runways.thresholds", Old: r.Designation.String(), Reason: ApproachDoubted, Detail: doubt})
	}
	return doubt == ""
}

// thresholds returns where aircraft may touch down, or why the row's own
// figures disagree.
func (s *surveyedRunway) thresholds() (thresholds []ewd.Threshold, doubt string) {
	first, second := &s.ends[0], &s.ends[1]
	metres, bearing := first.position.V.Leg(second.position.V)
	for i := range s.ends {
		if stated := s.ends[i].heading; stated.OK && math.Abs(geo.Turn(bearing+180*float64(i), stated.V)) > ewd.BearingToleranceDeg {
			return nil, fmt.Sprintf("the ends line up on %.0f, but the heading of %s is %g", bearing, s.ends[i].name, stated.V)
		}
	}
	measured, length := quantity.Metres.To(quantity.Feet, metres), float64(s.lengthFt)
	displaced := first.displacedFt + second.displacedFt
	if length == 0 || first.displacedFt < 0 || second.displacedFt < 0 || displaced >= min(length, measured+displaced/2) {
		return nil, "the length is unknown, or the displacements do not fit in it"
	}
	// Some rows give the thresholds where the others give the pavement's ends.
	alreadyMoved := math.Abs(measured-(length-displaced)) < math.Abs(measured-length)
	expected := length
	if alreadyMoved {
		expected -= displaced
	}
	if math.Abs(measured-expected) > ewd.LengthToleranceFt(length) {
		return nil, fmt.Sprintf("the ends are %.0f ft apart on a runway of %.0f ft", measured, length)
	}
	for i := range s.ends {
		end, other := &s.ends[i], &s.ends[1-i]
		t := ewd.Threshold{Position: end.position.V, ElevationFt: end.thresholdFt.Or(end.elevationFt.V)}
		if !alreadyMoved && end.displacedFt > 0 {
			t.Position = t.Position.Toward(other.position.V, end.displacedFt/measured)
		}
		if end.threshold.OK {
			if off := quantity.Metres.To(quantity.Feet, t.Position.Distance(end.threshold.V)); off > ewd.LengthToleranceFt(length) {
				return nil, fmt.Sprintf("the threshold of %s is %.0f ft from where its displacement puts it", end.name, off)
			}
			t.Position = end.threshold.V
		}
		thresholds = append(thresholds, t)
	}
	return thresholds, ""
}
