package ogn

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/quantity"
	"avtool/internal/testenv"
)

func TestOneWrongClockCausesNoRollover(t *testing.T) {
	// A sender in lower case is a receiver.
	for log, want := range map[string]string{
		"A12:00 r07:00 r07:00 A12:00 B12:01": "1 1 1 1 1",
		"A12:00 r23:00 r23:01 A14:00":        "1 1 1 1",
		"r23:00 r23:00 A12:00 B12:00":        "1 1 1 1",
		"A12:00 B07:00 B07:01 A12:02":        "1 2 2 1",
		"A12:00 B10:00 C10:00 D08:50 B10:01": "1 1 1 1 1",
		"A12:00 B07:00 C07:01 A12:02":        "1 2 2 1",
		"A12:00 B07:00 C07:01 A12:30":        "1 2 2 2",
		"A18:00 B09:00 B09:20 B17:30":        "1 2 2 2",
		"A18:00 r09:00 s09:00 A09:01":        "1 1 2 2",
		"r08:00 r18:00 r18:05 r08:30":        "1 1 1 2",
	} {
		var c DateResolver
		c.StartOn(time.Date(2025, 7, 1, 0, 0, 0, 0, time.UTC))
		var days []string
		for word := range strings.FieldsSeq(log) {
			clock, err := quantity.ParseClock(word[1:])
			require.NoError(t, err)
			days = append(days,
				c.Resolve(Stamp{Clock: clock, Sender: word[:1], FromGPS: word < "a"}).V.Format("2"))
		}
		assert.Equal(t, want, strings.Join(days, " "), log)
	}
}

func TestDeviceDatabaseVariants(t *testing.T) {
	const header = "#DEVICE_TYPE,DEVICE_ID,AIRCRAFT_MODEL,REGISTRATION,CN,TRACKED,IDENTIFIED\n"
	want := Devices{0xDD0001: {{
		Type: FLARMAddress, Model: "Ka 6; b, c", Registration: "X-MPLE", Tracked: true, Identified: true,
	}}}
	for _, text := range []string{
		header + `'F','DD0001','Ka 6; b, c','X-MPLE','','Y','Y'`,
		header + `'F';'DD0001';'Ka 6; b, c';'X-MPLE';'';'Y';'Y'`,
		header + `'F','DD0001',"'Ka 6; b, c'",'X-MPLE','','Y','Y'`,
		header + "F\tDD0001\tKa 6; b, c\tX-MPLE\t\tY\tY",
		`{"devices":[{"device_type":"F","device_id":"DD0001","aircraft_model":"Ka 6; b, c",
"registration":"X-MPLE","cn":"","tracked":"Y","identified":"Y"}]}`,
	} {
		got, err := ReadDevices(testenv.NewLog().Input(text))
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}
