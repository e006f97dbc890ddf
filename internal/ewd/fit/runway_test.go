package fit

import (
	"bytes"
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

// The ends are named 09 and 36, which are not reciprocal, so one name is wrong.
func TestHeadingsAndPositionsPickTheRightEnd(t *testing.T) {
	origin, north := opt.Of(geo.Point{}), opt.Of(geo.Point{Lat: 0.01})
	east, south := opt.Of(geo.Point{Lon: 0.01}), opt.Of(geo.Point{Lat: -0.01})
	for name, c := range map[string]struct {
		first, second source.RunwayEnd
		want          string
	}{
		"no evidence":       {want: "09/27"},
		"first heading":     {first: source.RunwayEnd{HeadingDeg: opt.Of(180.0)}, want: "18/36"},
		"first heading, 09": {first: source.RunwayEnd{HeadingDeg: opt.Of(90.0)}, want: "09/27"},
		"second heading":    {second: source.RunwayEnd{HeadingDeg: opt.Of(360.0)}, want: "18/36"},
		"positions":         {source.RunwayEnd{Position: origin}, source.RunwayEnd{Position: south}, "18/36"},
		"positions, 09":     {source.RunwayEnd{Position: origin}, source.RunwayEnd{Position: east}, "09/27"},
		"only the first":    {first: source.RunwayEnd{Position: north}, want: "09/27"},
		"only the second":   {second: source.RunwayEnd{Position: south}, want: "09/27"},
	} {
		c.first.Name, c.second.Name = "09", "36"
		designation, exact, ok := designationOf(&source.Runway{Ends: [2]source.RunwayEnd{c.first, c.second}})
		assert.True(t, ok && !exact, name)
		assert.Equal(t, c.want, designation.String(), name)
	}

	samePosition := [2]source.RunwayEnd{{Name: "09", Position: origin}, {Name: "18", Position: origin}}
	designation, _, _ := designationOf(&source.Runway{Ends: samePosition})
	assert.Equal(t, "09/27", designation.String(), "one position gives no bearing")
}

func TestClosedAndUnnamedRunwaysAreLeftOut(t *testing.T) {
	d := NewDraft(&source.Place{}, source.Published)
	d.AttachRunways([]*source.Runway{
		{Closed: true, Ends: [2]source.RunwayEnd{{Name: "09", ElevationFt: opt.Of[int16](900)}}},
		{LengthFt: 1200, Ends: [2]source.RunwayEnd{{Name: "ALL"}, {Name: "WAY", ElevationFt: opt.Of[int16](120)}}},
	})
	assert.Empty(t, d.Runways)
	assert.Equal(t, opt.Of[int16](120), d.ElevationFt)
	assert.Equal(t, []string{"Runway ALL/WAY: 1200 ft"}, d.Notes)
	assert.Equal(t, []report.Reason{report.ElevationFromRunway, report.ClosedRunway, report.NoDesignation}, reasons(d.Changes))

	changes := []report.Change{{Old: "800 ft", Reason: report.NoDesignation}, {Old: "x", Reason: report.BadValue}}
	assert.Equal(t, []string{"Runway: 800 ft"}, NewDraft(&source.Place{Changes: changes}, source.Informal).Notes)
}

func fitDraft(d *Draft) (*report.Report, *testenv.Log, error) {
	log := testenv.NewLog()
	fitter := Fitter{Report: &report.Report{}, Log: &log.Log}
	return fitter.Report, log, fitter.Fit(d)
}

// draftWithApproach has a runway 36/18 whose thresholds are 3,628 ft apart.
func draftWithApproach(origin source.Origin) *Draft {
	designation, _, _ := ewd.ParseDesignation("36/18")
	thresholds := []ewd.Threshold{{ElevationFt: 10}, {Position: geo.Point{Lat: 0.01}, ElevationFt: 10}}
	airport := ewd.Airport{Ident: "XA", Kind: ewd.Airfield}
	airport.Runways = []ewd.Runway{{Designation: designation, Thresholds: thresholds}}
	return &Draft{Place: &source.Place{Airport: airport}, Origin: origin, HasUserData: true}
}

func TestTheUsersThresholdsGiveTheBearingAndElevation(t *testing.T) {
	d := draftWithApproach(source.UserSupplied)
	_, _, err := fitDraft(d)
	require.NoError(t, err)
	assert.Equal(t, opt.Of[uint16](0), d.Runways[0].BearingDeg)
	assert.Equal(t, opt.Of[int16](10), d.ElevationFt)
}

func TestAContradictionIsReportedOnce(t *testing.T) {
	warns := func(origin source.Origin, change func(*Draft)) bool {
		d := draftWithApproach(origin)
		d.Runways[0].BearingDeg.OK = true
		change(d)
		_, log, _ := fitDraft(d)
		return log.Warnings > 0
	}
	tooShort := func(d *Draft) { d.Runways[0].LengthFt = 1000 }
	assert.True(t, warns(source.UserSupplied, tooShort))
	assert.False(t, warns(source.EnigmaFile, tooShort), "reading the file has reported it")
	assert.True(t, warns(source.EnigmaFile, func(d *Draft) { d.Position.Lat = -0.04 }))
	assert.False(t, warns(source.UserSupplied, func(d *Draft) { d.Runways[0].Thresholds[1].Position.Lat = 1 }),
		"a runway that cannot be written is an error instead")
}

func TestPicturesAreConvertedUnlessTheyComeFromAnEnigmaFile(t *testing.T) {
	encode := func(m image.Image) []byte {
		var data bytes.Buffer
		require.NoError(t, bmp.Encode(&data, m))
		return data.Bytes()
	}
	bounds := image.Rect(0, 0, 2, 2)
	converted := func(d Draft, section ewd.Section) bool {
		d.Place = &source.Place{Airport: ewd.Airport{Ident: "XA", Sections: []ewd.Section{section}}}
		changes, _, err := fitDraft(&d)
		require.NoError(t, err)
		return changes.ByReason[report.PictureConverted] > 0
	}
	colour := ewd.Section{Type: ewd.BMPSection, Data: encode(image.NewRGBA(bounds))}
	assert.True(t, converted(Draft{Origin: source.UserSupplied}, colour))
	assert.False(t, converted(Draft{Origin: source.EnigmaFile}, colour))
	assert.True(t, converted(Draft{Origin: source.EnigmaFile, HasUserRows: true}, colour))
	assert.False(t, converted(Draft{}, ewd.Section{Type: ewd.BMPSection, Data: encode(image.NewGray(bounds))}))
	assert.False(t, converted(Draft{}, ewd.Section{Type: 99, Data: colour.Data}))
}

func TestRejectedThresholdsAreNeitherMovedNorCounted(t *testing.T) {
	end := func(name string, lat, displacedFt float64) source.RunwayEnd {
		position := opt.Of(geo.Point{Lat: lat})
		return source.RunwayEnd{Name: name, Position: position, ElevationFt: opt.Of[int16](10), DisplacedFt: displacedFt}
	}
	airport := ewd.Airport{Ident: "XA", Position: geo.Point{Lat: 1}, ElevationFt: opt.Of[int16](10)}
	d := NewDraft(&source.Place{Airport: airport}, source.Published)
	d.AttachRunways([]*source.Runway{{LengthFt: 3628, Ends: [2]source.RunwayEnd{end("36", 0, 900), end("18", 0.01, 0)}}})
	assert.Equal(t, []report.Reason{report.ApproachRejected}, reasons(d.Changes))
	changes, _, err := fitDraft(&d)
	require.NoError(t, err)
	assert.Zero(t, changes.Approaches)
}
