package tracklog

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

func beacons(text string) (lines []string, log *testenv.Log) {
	log = testenv.NewLog()
	in := log.Input(text)
	format := Detect(in)
	if format == "" {
		return nil, log
	}
	err := Read(in, format, func(b *ogn.Beacon, _ diag.Location) error {
		b.Address = opt.Of[ogn.Address](1)
		line, err := new(ogn.Formatter).Append(nil, b)
		if err == nil {
			lines = append(lines, string(line[len("AIR000001>OGAIRM,qAS,Airmate:/"):]))
		}
		return err
	})
	if err != nil {
		log.Fail(diag.Location{}, err)
	}
	return lines, log
}

const (
	igc  = "AXXX\nHFDTE010723\nB2359500000000N00000000EA0099001000\nB0000000000300N00000000EA0099001010\nB0000100000300N00000300EA0099001000\n"
	nmea = "$GPGGA,235950.00,0000.000,N,00000.000,E,1,8,1,1000,M,,M,,\n$GPRMC,235950.00,A,0000.000,N,00000.000,E,,,010723,,\n$GPGSV,1\n" +
		"$GNGGA,000000,0000.300,N,00000.000,E,1,8,1,1010,M,,M,,\n$GPGGA,000010,0000.300,N,00000.300,E,1,8,1,1000,M,,M,,\n"
)

// In ten seconds, 0.3 minutes of arc on the equator are 107 kt north or 108 kt
// east; 10 m are 197 fpm; and 90 degrees are 3 rot.
func TestMotionIsDerivedAcrossMidnight(t *testing.T) {
	for _, text := range []string{string(testenv.Read(t, testenv.Sample("flight.gpx"))), igc, nmea} {
		lines, log := beacons(text)
		assert.Empty(t, log.Lines)
		assert.Equal(t, []string{
			`235950h0000.00N\00000.00E^360/107/A=003281 !W00! id20000001 +197fpm`,
			`000000h0000.30N\00000.00E^360/107/A=003314 !W00! id20000001 +197fpm`,
			`000010h0000.30N\00000.30E^090/108/A=003281 !W00! id20000001 -197fpm +3.0rot`,
		}, lines)
	}
}

func TestNoClimbBetweenTwoKindsOfAltitude(t *testing.T) {
	lines, log := beacons(
		"HFDTE010723\nB1000000000000N00000000EA0100001050\nB1000010000000N00000000EA0100000000\n")
	assert.NotContains(t, lines[1], "fpm")
	assert.Contains(t, log.String(), "switches between GNSS and pressure")
}

func TestNMEAMotionAndChecksum(t *testing.T) {
	const sentence = "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6"
	lines, log := beacons(sentence + "B\n" + sentence + "A\n")
	assert.Equal(t, []string{`123519h4807.03N\01131.00E^084/022 !W80! id20000001`}, lines)
	assert.Equal(t, `in:1: checksum: "6B", but the computed checksum is 6A`, log.String())
}

func FuzzFlight(f *testing.F) {
	for _, seed := range []string{string(testenv.Read(f, testenv.Sample("flight.gpx"))), igc, nmea} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lines, _ := beacons(text)
		for _, line := range lines {
			require.NoError(t, new(ogn.Parser).Parse("X>Y:/"+line, new(ogn.Beacon)))
		}
	})
}

func TestIGCRecorderFaults(t *testing.T) {
	lines, log := beacons("HFDTE010725\nB1000010000000N00000000EV0050000000\n" +
		"B1000024560000N00660000EA0050000520\n")
	assert.Equal(t, []string{`100002h4600.00N\00700.00E^000/000/A=001706 !W00! id20000001`}, lines)
	assert.Contains(t, log.String(), "in:2: skipped a fix that is not marked as valid")
}
