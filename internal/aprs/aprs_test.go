package aprs

import (
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
)

// The expected values are the examples of APRS 1.01, and frames worked out from AX.25 2.2.

func TestHeader(t *testing.T) {
	for line, want := range map[string]Header{
		"N0CALL>APRS:text":                  {Source: "N0CALL", Tocall: "APRS"},
		"N0CALL-9>APRS,WIDE1-1,qAR,X*:a>b:": {Source: "N0CALL-9", Tocall: "APRS", Path: "WIDE1-1,qAR,X*"},
	} {
		var h Header
		size := h.Cut(line)
		assert.Equal(t, want, h)
		assert.Equal(t, line[:size], string(h.Append(nil)))
		require.NoError(t, h.Validate())
	}
	for _, line := range []string{"", ">APRS:x", "N0CALL>:x", "N0CALL>APRS", "N0 CALL>APRS:x"} {
		assert.Zero(t, new(Header).Cut(line), line)
	}
	assert.ErrorContains(t, (&Header{Source: "A\nB", Tocall: "APRS"}).Validate(), "source")
}

func TestPositionAndAmbiguity(t *testing.T) {
	p := PositionOf(geo.Point{Lat: 49 + 3.5/60, Lon: -(72 + 1.75/60)})
	for ambiguity, want := range []string{
		"4903.50N/07201.75W-", "4903.5 N/07201.7 W-", "4903.  N/07201.  W-",
		"490 .  N/0720 .  W-", "49  .  N/072  .  W-",
	} {
		assert.Equal(t, want, string(p.Append(nil, Symbol{'/', '-'}, ambiguity)))
	}
	assert.False(t, p.HasDAO())
}

func TestThirdDecimalGoesToTheDAOOrIsRounded(t *testing.T) {
	point := geo.Point{Lat: -(33 + 59.996/60), Lon: 18 + 0.123/60}
	fine := PositionOf(point)
	assert.Equal(t, "3359.99S/01800.12E'", string(fine.Append(nil, Symbol{'/', '\''}, 0)))
	assert.Equal(t, "!W63!", string(fine.AppendDAO(nil)))
	coarse := CoarsePositionOf(point)
	assert.Equal(t, "3400.00S/01800.12E'", string(coarse.Append(nil, Symbol{'/', '\''}, 0)))
}

func TestParseCoordinate(t *testing.T) {
	m, err := ParseCoordinate(&geo.Longitude, "07201.75W")
	require.NoError(t, err)
	assert.InDelta(t, -72.029167, m.Signed(), 1e-6)
	for text, want := range map[string]string{
		"4960.00N": "60 minutes", "4903.50E": "N or S", "4903,50N": "not degrees", "49 3.50N": "not degrees",
	} {
		_, err := ParseCoordinate(&geo.Latitude, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestSymbolsByCodeOrName(t *testing.T) {
	for text, want := range map[string]string{
		"/b": "/b", `\;`: `\;`, "7A": "7A", "Bicycle": "/b", "campground": "/;", "fog": `\{`,
	} {
		symbol, err := ParseSymbolOrName(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, string(symbol[:]))
	}
	_, err := ParseSymbolOrName("unicorn")
	assert.Error(t, err)
}

func TestKISSFrame(t *testing.T) {
	h := Header{Source: "N0CALL-1", Tocall: "APRS", Path: "WIDE1-1"}
	require.NoError(t, h.ValidateAX25())
	want := "c000" + "82a0a4a64040e0" + "9c608682989862" + "ae92888a624063" + "03f0" + "41dbdcdbdd" + "c0"
	assert.Equal(t, want, hex.EncodeToString(h.AppendKISS(nil, 0, "A\xC0\xDB")))
	assert.Equal(t, "c010", hex.EncodeToString(h.AppendKISS(nil, 1, "A")[:2]))
	assert.Equal(t, "c0dbdc", hex.EncodeToString(h.AppendKISS(nil, 12, "A")[:3]))
}

func TestValidateAX25(t *testing.T) {
	for _, source := range []string{"TOOLONG", "N0CALL-16", "n0call", "N0CALL-"} {
		require.Error(t, (&Header{Source: source, Tocall: "APRS"}).ValidateAX25(), source)
	}
	nineSteps := Header{Source: "N0CALL", Tocall: "APRS", Path: "A,B,C,D,E,F,G,H,I"}
	require.ErrorContains(t, nineSteps.ValidateAX25(), "path")
	assert.Error(t, CheckText("two\r\nlines"))
}
