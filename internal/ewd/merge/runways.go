package merge

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// runwayPart names a runway that comes in several rows.
type runwayPart struct{ airport, runway string }

func (b *Builder) addRunway(s *source.Runway) {
	if s.Part != "" {
		key := runwayPart{airport: s.Key, runway: s.Part}
		if whole := b.runwayParts[key]; whole != nil {
			addPart(whole, s)
			return
		}
		b.runwayParts[key] = s
	}
	b.runways = append(b.runways, s)
	b.account.Read.Runways++
}

func addPart(whole, part *source.Runway) {
	whole.LengthFt = cmp.Or(part.LengthFt, whole.LengthFt)
	whole.WidthFt = cmp.Or(part.WidthFt, whole.WidthFt)
	whole.Surface = cmp.Or(part.Surface, whole.Surface)
	for i, end := range part.Ends {
		if end != (source.RunwayEnd{Name: end.Name}) {
			whole.Ends[i] = end
		}
	}
}

// joinPublished gives the airports their published runways and frequencies.
func (b *Builder) joinPublished(winners []*entry) {
	owner := func(key, field string) *entry {
		e := b.directory.find(key)
		if e == nil {
			// The airports may come from a plain list, and their runways from OurAirports.
			e = find(winners, key)
			if e == nil || e.origin != source.Own || e.Waypoint.OK {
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
		owners[i] = owner(s.Key, "runways")
		if owners[i] != nil && !s.Closed {
			b.borrowElevation(owners[i], s.Ends[0].ElevationFt)
			b.borrowElevation(owners[i], s.Ends[1].ElevationFt)
		}
	}
	for i, s := range b.runways {
		if owners[i] != nil {
			b.joinRunway(owners[i], s)
		}
	}
	for _, f := range b.frequencies {
		switch e := owner(f.Key, "frequencies"); {
		case e == nil:
		case f.Unreadable != "":
			b.note(e.Ident, Change{Field: "frequencies.mhz", Old: f.Unreadable, Reason: BadValue})
		default:
			e.Frequencies = append(e.Frequencies, f.Frequency)
		}
	}
}

func (b *Builder) borrowElevation(e *entry, runwayEnd opt.Value[int16]) {
	if runwayEnd.OK && !e.ElevationFt.OK {
		e.ElevationFt = runwayEnd
		b.note(e.Ident, Change{
			Field:  "elevation_ft",
			New:    strconv.Itoa(int(runwayEnd.V)),
			Reason: ElevationFromRunway,
		})
	}
}

func (b *Builder) joinRunway(e *entry, s *source.Runway) {
	if s.Closed {
		b.note(e.Ident, Change{Field: "runways", Old: s.Name(), Reason: ClosedRunway})
		return
	}
	designation, exact, ok := ewd.NearestDesignation(s.Ends[0].Name, s.Ends[1].Name)
	if !ok {
		b.note(e.Ident, Change{Field: "runways", Old: s.Name(), Reason: NoDesignation})
		return
	}
	r := ewd.Runway{
		Designation: designation,
		LengthFt:    s.LengthFt,
		WidthFt:     s.WidthFt,
		Surface:     s.Surface,
	}
	if !exact {
		r.Stated = s.Name()
	}
	first, second := &s.Ends[0], &s.Ends[1]
	switch {
	case !first.Position.OK && !second.Position.OK:
	case !first.Position.OK || !second.Position.OK || !first.ElevationFt.OK ||
		!second.ElevationFt.OK:
		b.note(e.Ident, Change{
			Field:  "runways.thresholds",
			Old:    s.Name(),
			Reason: ApproachIncomplete,
		})
	default:
		thresholds, doubt := thresholdsOf(s)
		r.Thresholds = thresholds
		if b.settleApproach(e, &r, doubt) {
			b.noteMoves(e, s, r.Thresholds)
		}
	}
	e.Runways = append(e.Runways, r)
}

func (b *Builder) noteMoves(e *entry, s *source.Runway, thresholds []ewd.Threshold) {
	show := func(p geo.Point) string {
		return quantity.Format(p.Lat) + "," + quantity.Format(p.Lon)
	}
	for i := range s.Ends {
		if end := &s.Ends[i]; ewd.Snap(end.Position.V) != thresholds[i].Position {
			b.note(e.Ident, Change{
				Field:  "runways.thresholds",
				Old:    show(end.Position.V),
				New:    show(thresholds[i].Position),
				Reason: ThresholdMoved,
				Detail: "runway " + end.Name,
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
		r.BearingDeg = opt.Value[uint16]{}
		r.Thresholds = nil
		b.note(e.Ident, Change{
			Field:  "runways.thresholds",
			Old:    r.Designation.String(),
			Reason: ApproachDoubted,
			Detail: doubt,
		})
	}
	return doubt == ""
}

// thresholdsOf returns where aircraft may touch down, or why the row's own
// figures disagree.
func thresholdsOf(s *source.Runway) (thresholds []ewd.Threshold, doubt string) {
	first, second := &s.Ends[0], &s.Ends[1]
	metres, bearing := first.Position.V.Leg(second.Position.V)
	for i := range s.Ends {
		stated := s.Ends[i].HeadingDeg
		if stated.OK &&
			math.Abs(geo.Turn(bearing+180*float64(i), stated.V)) > ewd.BearingToleranceDeg {
			return nil, fmt.Sprintf("the ends line up on %.0f, but the heading of %s is %g",
				bearing, s.Ends[i].Name, stated.V)
		}
	}
	measured := quantity.Metres.To(quantity.Feet, metres)
	length := float64(s.LengthFt)
	displaced := first.DisplacedFt + second.DisplacedFt
	if length == 0 || first.DisplacedFt < 0 || second.DisplacedFt < 0 ||
		displaced >= min(length, measured+displaced/2) {
		return nil, "the length is unknown, or the displacements do not fit in it"
	}
	// Some rows give the thresholds where the others give the pavement's ends.
	alreadyMoved := math.Abs(measured-(length-displaced)) < math.Abs(measured-length)
	expected := length
	if alreadyMoved {
		expected -= displaced
	}
	if math.Abs(measured-expected) > ewd.LengthToleranceFt(length) {
		return nil, fmt.Sprintf("the ends are %.0f ft apart on a runway of %.0f ft",
			measured, length)
	}
	for i := range s.Ends {
		end, other := &s.Ends[i], &s.Ends[1-i]
		t := ewd.Threshold{
			Position:    end.Position.V,
			ElevationFt: end.ThresholdFt.Or(end.ElevationFt.V),
		}
		if !alreadyMoved && end.DisplacedFt > 0 {
			t.Position = t.Position.Toward(other.Position.V, end.DisplacedFt/measured)
		}
		if end.Threshold.OK {
			off := quantity.Metres.To(quantity.Feet, t.Position.Distance(end.Threshold.V))
			if off > ewd.LengthToleranceFt(length) {
				return nil, fmt.Sprintf(
					"the threshold of %s is %.0f ft from where its displacement puts it",
					end.Name, off)
			}
			t.Position = end.Threshold.V
		}
		thresholds = append(thresholds, t)
	}
	return thresholds, ""
}
