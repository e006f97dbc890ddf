package quantity

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	feet = Number{Unit: Feet, Min: -32768, Max: 32767}
	mhz  = Number{Unit: Megahertz, Places: 6, Max: 4294}
)

func TestParseNumberVariants(t *testing.T) {
	for _, c := range []struct {
		n     Number
		text  string
		marks DecimalSeparator
		want  float64
	}{
		{feet, "366m", DecimalPoint, 1200.787},
		{feet, "1,200 ft", DecimalPoint, 1200},
		{feet, "1 200", DecimalUnknown, 1200},
		{feet, "1'200", DecimalUnknown, 1200},
		{feet, "1.200", DecimalCommaInferred, 1200},
		{feet, "1.200,5", DecimalUnknown, 1200.5},
		{feet, "1,200", DecimalComma, 1.2},
		{feet, "−12", DecimalPoint, -12},
		{feet, "1200'", DecimalPoint, 1200},
		{mhz, "118.100", DecimalCommaInferred, 118.1},
		{mhz, "118,100", DecimalUnknown, 118.1},
		{mhz, "118,100", DecimalPoint, 118.1},
		{mhz, "118100 kHz", DecimalPoint, 118.1},
		{mhz, "118,100 kHz", DecimalPoint, 118.1},
	} {
		got, err := c.n.Parse(c.text, Style{Decimal: c.marks})
		require.NoError(t, err, c.text)
		assert.InDelta(t, c.want, got, 0.001, c.text)
	}
}

func TestBadNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"1,200": "--decimal",
		"1.200": "--decimal",
		"high":  "not a number",
		"NaN":   "not a number",
		"0x10":  "not a number",
		"12 kg": "not a number",
		"1,2,3": "not a number",
		"40000": "use -32768 to 32767 ft",
		"":      "not a number",
	} {
		_, err := feet.Parse(text, Style{Decimal: DecimalUnknown})
		require.ErrorContains(t, err, want, text)
	}
}

func TestAppendDecimal(t *testing.T) {
	for v, want := range map[float64]string{
		0:           "0",
		-0.0000001:  "0",
		118.1:       "118.1",
		-33.9740278: "-33.974028",
		9.9999999:   "10",
		0.05:        "0.05",
	} {
		assert.Equal(t, want, Format(v))
	}
}

func TestAppendDecimalAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100000 {
		places := random.IntN(9)
		v := float64((random.Int64N(2e14)-1e14)>>random.IntN(47)) / math.Pow10(random.IntN(9))
		got, err := strconv.ParseFloat(string(AppendDecimal(make([]byte, 0, 32), v, places)), 64)
		if err != nil || math.Abs(got-v) > 0.5001/math.Pow10(places)+1e-15*math.Abs(v) {
			t.Fatalf("%v to %d places gave %v, %v", v, places, got, err)
		}
	}
}

func TestParseClock(t *testing.T) {
	for text, want := range map[string]string{
		"1:00:00":     "01:00:00",
		"0:15":        "00:15:00",
		"3:04:50 PM":  "15:04:50",
		"12:04:50 AM": "00:04:50",
		"151624":      "15:16:24",
		"15 min":      "00:15:00",
		"1h30m":       "01:30:00",
		"24:00:00":    "24:00:00",
		"15:16:24Z":   "15:16:24",
	} {
		got, err := ParseClock(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got.String())
	}
	for _, text := range []string{"", "15", "1:60", "soon", "13:00 PM", "0.5"} {
		_, err := ParseClock(text)
		require.Error(t, err, text)
	}
}

func TestParseTime(t *testing.T) {
	want := time.Date(2023, 7, 21, 15, 16, 0, 0, time.UTC)
	for _, text := range []string{
		"2023-07-21T15:16:00Z", "2023-07-21 15:16", "2023-07-21T17:16:00+02:00", "21.07.2023 15:16:00",
		"7/21/2023 3:16 PM", "21/07/2023 15:16", "21 Jul 2023 15:16:00 GMT",
	} {
		got, err := ParseTime(text, EitherOrder)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	_, err := ParseTime("01/02/2024 10:00", EitherOrder)
	require.ErrorContains(t, err, "--date-order")
	got, err := ParseDate("01/02/2024", DayFirst)
	require.NoError(t, err)
	assert.Equal(t, time.February, got.Month())
}

func TestCutTimestamp(t *testing.T) {
	for _, line := range []string{
		"2023-07-01T15:16:24Z x", "[2023-07-01 15:16:24] x", "2023-07-01 17:16:24+02:00: x",
		"2023-07-01 15:16:24 UTC x",
	} {
		at, rest, ok := CutTimestamp(line)
		assert.True(t, ok, line)
		assert.Equal(t, "x", rest)
		assert.Equal(t, time.Date(2023, 7, 1, 15, 16, 24, 0, time.UTC), at)
	}
	_, _, ok := CutTimestamp("2023-02-30T15:16:24Z x")
	assert.False(t, ok)
}

func FuzzQuantities(f *testing.F) {
	for _, seed := range []string{
		"1,200 ft", "-33.974028", "1e5", "3:04:50 PM", "2023-07-01 17:16:24.5+02:00 x",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, ok := ParseFloat(text); ok {
			want, err := strconv.ParseFloat(text, 64)
			require.NoError(t, err)
			require.InDelta(t, want, got, 0)
		}
		if v, err := feet.Parse(text, Style{}); err == nil {
			require.InDelta(t, 0, v, 32769)
		}
		if c, err := ParseClock(text); err == nil {
			require.Len(t, c.String(), len("hh:mm:ss"))
		}
		_, rest, _ := CutTimestamp(text)
		require.Contains(t, text, rest)
	})
}
