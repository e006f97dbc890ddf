package ogn

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/opt"
	"avtool/internal/testenv"
)

const gliderLine = "FLRDD0001>OGFLR,qAS,Hill:/100002h4410.50N/00610.25E'090/055/A=006200 id06DD0001"

func TestZeroParserDiscardsWarnings(t *testing.T) {
	var parser Parser
	var b Beacon
	require.NoError(t, parser.Parse("FLRDD0001>OGFLR:/100002h4410.50N/00610.25E'179/-02/A=12", &b))
	assert.False(t, b.Measure(Course).OK)
	assert.Equal(t, "/A=12", b.Comment)
}

func TestZeroFormatterDiscardsWarnings(t *testing.T) {
	var b Beacon
	require.NoError(t, new(Parser).Parse(gliderLine, &b))
	b.SetLabel(Registration, "not a registration")
	line, err := new(Formatter).Append(nil, &b)
	require.NoError(t, err)
	assert.NotContains(t, string(line), "registration")
}

func TestZeroFeedCountsBadLines(t *testing.T) {
	log := testenv.NewLog()
	require.NoError(t, new(Feed).Read(log.Input(gliderLine+"\nhello\n")))
	assert.Equal(t, 1, log.Errors)
}

func TestValuesSetAfterParseAreWritten(t *testing.T) {
	var b Beacon
	require.NoError(t, new(Parser).Parse(gliderLine, &b))
	b.SetLabel(Registration, "D-1234")
	b.SetMeasure(pressure, 1013)
	b.Synced = opt.Of(true)
	json := string(Fields(Aviation).AppendJSON(nil, &b))
	assert.Contains(t, json, `"registration":"D-1234"`)
	assert.Contains(t, json, `"pressure_hpa":1013`)
	assert.Contains(t, json, `"time_synced":true`)
}
