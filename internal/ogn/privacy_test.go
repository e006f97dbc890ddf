package ogn

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

// The owner of DD0002 has opted out of tracking, and that of DD0003 out of
// identification. DD0004 has two rows that disagree.
const optOuts = `'F','DD0001','Ka 6','D-0001','','Y','Y'
'F','DD0002','Ka 6','D-0002','','N','Y'
'F','DD0003','Ka 6','D-0003','','Y','N'
'F','DD0004','Ka 6','D-0004','','Y','Y'
'I','DD0004','Ka 6','D-0004','','Y','N'
`

func positionFrom(header, tokens string) string {
	return header + ":/100002h4410.50N/00610.25E'090/055/A=006200 " + tokens
}

func readOptOuts(t *testing.T) Devices {
	devices, err := ReadDevices(testenv.NewLog().Input(optOuts))
	require.NoError(t, err)
	return devices
}

func TestRedact(t *testing.T) {
	const glider = "FLRDD0001>OGFLR,qAS,Hill"
	devices := readOptOuts(t)
	for name, c := range map[string]struct {
		line        string
		want        Redaction
		gone, stays string
	}{
		"allowed":                 {positionFrom(glider, "id06DD0001 hear0001 words"), Unchanged, "", "D-0001 words heard"},
		"no-track":                {positionFrom(glider, "id46DD0001"), Withheld, "", ""},
		"no-track, no address":    {positionFrom("Tracker>OGFLR", "id46DD0009"), Withheld, "", ""},
		"opted out, by id":        {positionFrom("Tracker>OGFLR", "id06DD0002"), Withheld, "", ""},
		"opted out, other source": {positionFrom("FLRDD0001>OGFLR", "id06DD0002"), Withheld, "", ""},
		"anonymous, other source": {positionFrom("FLRDD0001>OGFLR", "id06DD0003 regD-9999"), Redacted, "D-9999", ""},
		"anonymous, no row":       {positionFrom("FLRDD0003>OGFLR", "id06DD0009 regD-9999"), Redacted, "D-9999", ""},
		"opted out, by source":    {positionFrom("FLRDD0002>OGFLR", "id06DD0009"), Withheld, "", ""},
		"opted out, real id":      {positionFrom("Tracker>OGFLR", "id06DD0009 rDD0002"), Withheld, "", ""},
		"inside a source":         {positionFrom("XDD0002X>OGFLR", ""), Withheld, "", ""},
		"unparsed packet":         {glider + "::anything", Withheld, "", ""},
		"hidden relay":            {positionFrom("FLRDD0001>OGFLR,OGNDD0002*,qAS,Hill", ""), Redacted, "DD0002", "Hill"},
		"hidden receiver":         {positionFrom("FLRDD0001>OGFLR,qAS,FLRDD0002", ""), Redacted, "DD0002", "D-0001"},
		"hidden in a comment":     {positionFrom(glider, "with dd0002"), Redacted, "dd0002", "Hill"},
		"hidden and heard":        {positionFrom(glider, "hear0002 hear0007"), Redacted, `"0002"`, `"0007"`},
		"anonymous":               {positionFrom("FLRDD0003>OGFLR", "id06DD0003 s6.01"), Redacted, "D-0003 DD0003 flarm", "6.01 Ka RND"},
		"anonymous, real id":      {positionFrom("Tracker>OGFLR", "id06DD0009 rDD0003"), Redacted, "DD0003 DD0009 Tracker", "RND"},
		"anonymous relay":         {positionFrom("FLRDD0001>OGFLR,OGNDD0003*,qAS,Hill", "hear0003"), Redacted, "0003", "DD0001"},
		"anonymous, labelled":     {positionFrom("FLRDD0003>OGFLR", "regD-9999 s6.01"), Redacted, "D-9999", "6.01"},
		"anonymous, comment":      {positionFrom("FLRDD0003>OGFLR", "flown by Kim"), Redacted, "Kim", ""},
		"anonymous by one row":    {positionFrom("FLRDD0004>OGFLR", "id06DD0004"), Redacted, "D-0004 Ka", ""},
	} {
		var b Beacon
		require.NoError(t, new(Parser).Parse(c.line, &b), name)
		devices.Join(&b)
		assert.Equal(t, c.want, NewPrivacy(devices).Redact(&b), name)
		json := string(Fields(Aviation).AppendJSON(nil, &b))
		for word := range strings.FieldsSeq(c.gone) {
			assert.NotContains(t, json, word, name)
		}
		for word := range strings.FieldsSeq(c.stays) {
			assert.Contains(t, json, word, name)
		}
	}
}

func TestNoTrackIsRemembered(t *testing.T) {
	var privacy Privacy
	var aircraft Aircraft
	redact := func(header, tokens string) Redaction {
		var b Beacon
		require.NoError(t, new(Parser).Parse(positionFrom(header, tokens), &b))
		aircraft.Update(&b)
		return privacy.Redact(&b)
	}
	assert.Equal(t, Unchanged, redact("FLRDD0001>OGFLR", "id06DD0001 rDD0005"))
	assert.False(t, privacy.Hides(&aircraft))
	assert.Equal(t, Withheld, redact("FLRDD0005>OGFLR", "id46DD0005"))
	assert.Equal(t, Withheld, redact("FLRDD0005>OGFLR", "id06DD0005"))
	assert.Equal(t, Unchanged, redact("FLR000000>OGFLR", "id06000000"), "an absent address is not 000000")

	assert.True(t, privacy.Hides(&aircraft), "by an alias")
	assert.True(t, privacy.Hides(&Aircraft{Address: opt.Of[Address](0xDD0005)}))
	assert.False(t, (*Privacy)(nil).Hides(&aircraft))
	privacy.hide(0)
	assert.True(t, privacy.Hides(&aircraft), "still, after hiding another")
	assert.False(t, privacy.Hides(&Aircraft{Source: "Tracker"}))
	assert.Equal(t, Unchanged, redact("Tracker>OGFLR", "words"))
}

func TestAPublicFeedNeverQuotesARedactedLine(t *testing.T) {
	read := func(trace *diag.Trace, lines ...string) (sources []string, log *testenv.Log) {
		log = testenv.NewLog()
		feed := Feed{Privacy: NewPrivacy(readOptOuts(t))}
		feed.Trace = trace
		feed.Yield = func(b *Beacon) error {
			sources = append(sources, b.Source)
			return nil
		}
		require.NoError(t, feed.Read(log.Input(strings.Join(lines, "\n"))))
		return sources, log
	}

	sources, log := read(nil,
		"FLRDD0007>OGFLR:/100002h44xx.50N/00610.25E' id46DD0007", positionFrom("FLRDD0007>OGFLR", ""),
		"FLRDD0008>OGFLR:/100002h44xx.50N/00610.25E' id06DD0008", positionFrom("FLRDD0008>OGFLR", ""),
		"FLRDD0009>OGFLR:/100002h44xx.50N/00610.25E' idDD0009", positionFrom("FLRDD0009>OGFLR", ""))
	assert.Equal(t, []string{"FLRDD0008", "FLRDD0009"}, sources, "only the no-track flag of a bad line hides")
	assert.NotContains(t, log.String(), "44xx")

	const badAltitude = "FLRDD0001>OGFLR:/100002h4410.50N/00610.25E'090/055/A=62"
	sources, log = read(nil, badAltitude+" hear0002")
	assert.Len(t, sources, 1)
	assert.Empty(t, log.Lines)
	_, log = read(nil, badAltitude)
	assert.Len(t, log.Lines, 1)

	sources, _ = read(&diag.Trace{}, badAltitude+" hear0002", badAltitude)
	assert.Len(t, sources, 1, "a trace would show the redacted token")
}
