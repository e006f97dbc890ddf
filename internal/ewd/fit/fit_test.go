package fit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

func reasons(changes []report.Change) (all []report.Reason) {
	for _, c := range changes {
		all = append(all, c.Reason)
	}
	return all
}

func TestName(t *testing.T) {
	for name, want := range map[string]string{
		"Zürich  Kloten":                           "Zurich Kloten",
		"Cape Town International Airport":          "Cape Town Intl Arpt",
		"Springfield Municipal Airport":            "Springfield Municipal Arpt",
		"Llanfairpwllgwyngyllgogerychwyrn Airport": "Llanfairpwllgwyngyllgogeryc",
	} {
		assert.Equal(t, want, Name(name))
	}
}

func TestOfferIdentsAddsANumber(t *testing.T) {
	var offered []string
	OfferIdents("Große Wiese", geo.Point{}, func(ident string) bool {
		offered = append(offered, ident)
		return len(offered) == 3
	})
	assert.Equal(t, []string{"GROSSE", "GROSS2", "GROSS3"}, offered)
}

func TestHashedIdentsAreUsableAndDistinct(t *testing.T) {
	offered := map[string]bool{}
	OfferHashedIdents("US-12345", func(ident string) bool {
		require.True(t, IsUsableIdent(ident), ident)
		require.False(t, offered[ident], ident)
		offered[ident] = true
		return len(offered) == 2000
	})
}

func TestPublishedFrequenciesAreCorrected(t *testing.T) {
	for _, c := range []struct {
		given   ewd.Frequency
		wantHz  uint32
		reasons []report.Reason
	}{
		{ewd.Frequency{Hz: 118_100_000}, 118_100_000, nil},
		{ewd.Frequency{Hz: 118_020_000}, 118_025_000, []report.Reason{report.ShortChannelName}},
		{ewd.Frequency{Hz: 385_000_000, Type: "NDB"}, 385_000, []report.Reason{report.BeaconInKilohertz}},
		{ewd.Frequency{Hz: 385_000_000, Type: "TWR"}, 385_000_000, nil},
		{ewd.Frequency{Hz: 1_181_000_000}, 0, []report.Reason{report.FrequencyOutOfBand}},
		{ewd.Frequency{}, 0, []report.Reason{report.ZeroFrequency}},
	} {
		d := NewDraft(&source.Place{}, source.Published)
		d.AttachFrequency(&source.Frequency{Frequency: c.given})
		assert.Equal(t, c.wantHz, append(d.Frequencies, ewd.Frequency{})[0].Hz, c.given)
		assert.Equal(t, c.reasons, reasons(d.Changes), c.given)
	}
}

func TestFitRecordsWhatItChanges(t *testing.T) {
	d := NewDraft(&source.Place{Airport: ewd.Airport{
		Ident:       "XA",
		Name:        "Mühle",
		Frequencies: []ewd.Frequency{{Hz: 118_100_000, Type: "TOWER"}, {Type: "GND"}},
	}}, source.UserSupplied)
	fitter := Fitter{Names: true, Report: &report.Report{KeepChanges: true}, Log: &testenv.NewLog().Log}
	require.NoError(t, fitter.Fit(&d))

	assert.Equal(t, "Muhle", d.Name)
	assert.Equal(t, []ewd.Frequency{{Hz: 118_100_000, Type: "TWR"}}, d.Frequencies)
	assert.Equal(t, opt.Of[int16](0), d.ElevationFt)
	assert.True(t, d.HasNote(ewd.ElevationUnknown))
	assert.Equal(t,
		[]report.Reason{report.ElevationMissing, report.ZeroFrequency, report.Transliterated, report.Abbreviated},
		reasons(fitter.Report.Changes))
}
