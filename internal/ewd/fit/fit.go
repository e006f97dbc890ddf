package merge

import (
	"cmp"
	"slices"
	"strconv"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/bitmap"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// fit makes a kept entry into something that the files can hold, and counts
// every change. It returns an error for what no change can mend.
func (b *Builder) fit(e *entry) error {
	b.noteIdentity(e)
	for i := range e.Runways {
		b.fitRunway(e, i)
	}
	if !e.ElevationFt.OK && e.Waypoint.Or(0).HasElevation() {
		b.fitElevation(e)
	}
	e.dropZeroFrequencies()
	e.addNotes()
	for _, change := range e.changes {
		b.count(e.Ident, change)
	}
	b.fitTexts(e)
	return cmp.Or(b.fitPictures(e), e.Validate())
}

// fitPictures leaves those of an Enigma file as they are.
func (b *Builder) fitPictures(e *entry) error {
	for i := range e.Sections {
		s := &e.Sections[i]
		if s.Type != ewd.BMPSection || e.Location.HasOffset && !e.hasUsersRows {
			continue
		}
		converted, err := bitmap.To8Bits(s.Data)
		if err != nil {
			return diag.InField("sections."+strconv.Itoa(i+1), err)
		}
		if converted != nil {
			s.Data = converted
			b.count(e.Ident, Change{Field: "sections.bmp", Reason: PictureConverted})
		}
	}
	return nil
}

func (b *Builder) noteIdentity(e *entry) {
	if e.originalIdent != e.Ident {
		b.count(e.Ident, Change{
			Field:  "ident",
			Old:    e.originalIdent,
			New:    e.Ident,
			Reason: e.identReason(),
		})
	}
	if b.options.Filter.Countries != nil && !e.hasRow(hasCountry) {
		b.count(e.Ident, Change{Field: "country", Reason: KeptWithoutCountry})
	}
	if b.options.Waypoints && e.Location.HasOffset && !e.Waypoint.OK && !e.isNamed && e.Name == "" {
		b.nameless++
	}
}

func (b *Builder) fitRunway(e *entry, i int) {
	r := &e.Runways[i]
	if r.OriginalDesignation != "" {
		b.count(e.Ident, Change{
			Field:  "runways.designation",
			Old:    r.OriginalDesignation,
			New:    r.Designation.String(),
			Reason: NearestDesignation,
		})
	}
	if len(r.Thresholds) == 2 {
		e.borrowElevation(opt.Of(r.Thresholds[0].ElevationFt))
		if !r.BearingDeg.OK {
			e.settleApproach(r)
		}
	}
	if !r.BearingDeg.OK {
		return
	}
	b.account.Approaches++
	if e.hasUsersRows || e.hasRow(isUserData) {
		b.warnOfApproach(e, i)
	}
}

// warnOfApproach tells the user of approach data of theirs that is in doubt, which
// is written as it is.
func (b *Builder) warnOfApproach(e *entry, i int) {
	r := e.Runways[i]
	r.Surface = "" // It is not fitted yet.
	isFoundAlready := e.file.origin == source.EnigmaFile && r.ValidateApproach(&e.Airport.Airport) != ""
	if r.Validate() != nil || isFoundAlready {
		return
	}
	for _, doubt := range []string{e.approachDoubt(&r), e.CheckDuplicate(i)} {
		if doubt != "" {
			b.log.Warnf(e.Location, "runways.thresholds", "%s %s is written as given, but %s",
				e.Ident, r.Designation, doubt)
		}
	}
}

func (b *Builder) fitElevation(e *entry) {
	e.ElevationFt.OK = true
	b.count(e.Ident, Change{Field: "elevation_ft", New: "0", Reason: ElevationMissing})
	e.notes = slices.Insert(e.notes, 0, ewd.ElevationUnknown)
}

func (e *entry) dropZeroFrequencies() {
	e.Frequencies = slices.DeleteFunc(e.Frequencies, func(f ewd.Frequency) bool {
		if f.Hz == 0 {
			e.record(Change{Field: "frequencies", Old: f.Type, Reason: ZeroFrequency})
		}
		return f.Hz == 0
	})
}

func (b *Builder) fitTexts(e *entry) {
	if b.options.Waypoints {
		e.Name = b.fitText(e, "name", e.Name, ewd.MaxName, nameWords)
	}
	for i := range e.Frequencies {
		f := &e.Frequencies[i]
		f.Type = b.fitText(e, "frequencies.type", f.Type, ewd.MaxType, serviceWords)
		f.Description = b.fitText(e, "frequencies.description", f.Description,
			ewd.MaxDescription, serviceWords)
	}
	for i := range e.Runways {
		r := &e.Runways[i]
		r.Surface = b.fitText(e, "runways.surface", r.Surface, ewd.MaxSurface, surfaceWords)
	}
	for i := range e.Sections {
		if text := e.Sections[i].Text; text != ewd.ElevationUnknown {
			e.Sections[i].Text = b.fitSection(e, text)
		}
	}
}
