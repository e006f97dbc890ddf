package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/testenv"
)

func TestRealFeedRoundTrips(t *testing.T) {
	for name, lines := range map[string]int{"protocol-samples.txt": 391, "feed-2017.txt": 5000} {
		path := testenv.Corpus(t, "ogn/"+name)
		want := run(t, "", "airmate", "parse", path)
		assert.Equal(t, lines, strings.Count(want, "\n"))
		for _, options := range [][]string{{"--to", "jsonl"}, {"--to", "csv", "--units", "metric"}} {
			records := run(t, "", append([]string{"airmate", "parse", path}, options...)...)
			got := run(t, run(t, records, "airmate", "format", "--strict"), "airmate", "parse")
			assert.Equal(t, strings.Split(want, "\n"), strings.Split(got, "\n"))
		}
	}
}

// pythonFields maps each numeric field of python-ogn-client to our field, with
// the factor that converts ours to theirs.
var pythonFields = map[string]struct {
	ours   string
	factor float64
}{
	"latitude": {"latitude", 1}, "longitude": {"longitude", 1}, "track": {"course_deg", 1},
	"ground_speed": {"speed_kt", 1.852},
	"altitude":     {"altitude_ft", 0.3048}, "climb_rate": {"climb_fpm", 0.00508},
	"turn_rate":      {"turn_rot", 3},
	"signal_quality": {"signal_db", 1}, "error_count": {"errors", 1}, "frequency_offset": {
		"frequency_offset_khz", 1,
	},
	"flightlevel": {"flight_level", 1}, "signal_power": {"power_dbm", 1}, "software_version": {
		"software_version", 1,
	}, "hardware_version": {"hardware_version", 1},
	"cpu_load": {"cpu_load", 1}, "free_ram": {"ram_free_mb", 1}, "total_ram": {"ram_total_mb", 1},
	"ntp_error": {
		"ntp_offset_ms", 1,
	},
	"rt_crystal_correction": {"ntp_correction_ppm", 1}, "cpu_temp": {"cpu_temperature_c", 1}, "voltage": {
		"voltage_v", 1,
	}, "amperage": {"current_a", 1},
	"senders_visible": {"aircraft_visible", 1}, "senders_total": {"aircraft_total", 1}, "rec_input_noise": {
		"rf_noise_db", 1,
	},
	"rec_crystal_correction": {"rf_correction_ppm", 1}, "rec_crystal_correction_fine": {
		"rf_fine_correction_ppm", 1,
	},
	"senders_signal": {"senders_signal_db", 1}, "senders_messages": {"senders_messages", 1},
	"good_senders_signal": {
		"good_senders_signal_db", 1,
	},
	"good_senders": {"good_senders", 1}, "good_and_bad_senders": {"all_senders", 1},
	"gps_satellites": {"satellites", 1}, "gps_altitude": {"gps_altitude_m", 1}, "pressure": {
		"pressure_hpa", 1,
	}, "noise_level": {"noise_dbm", 1},
	"transmitter_power": {"transmit_power_dbm", 1}, "relays": {"packets_per_min", 1},
	"wind_direction": {"wind_direction_deg", 1}, "wind_speed": {"wind_speed_kt", 1.852},
}

func TestAgreementWithPythonOGNClient(t *testing.T) {
	compared := 0
	for line := range strings.Lines(string(testenv.Read(t,
		testenv.Corpus(t, "ogn/protocol-samples.python-ogn-client.jsonl")))) {
		var sample struct {
			Line   string
			Fields map[string]json.RawMessage
		}
		require.NoError(t, json.Unmarshal([]byte(line), &sample))
		ours := rows(t, run(t, sample.Line, "airmate", "parse", "--to", "csv"))[0]
		theirs := row{}
		for name, raw := range sample.Fields {
			if string(raw) != "null" {
				theirs[name] = strings.Trim(string(raw), `"`)
			}
		}
		for name, f := range pythonFields {
			// It gives 0 for 000/000, which is no data, and for north as 000.
			isUnknownMotion := theirs.number(name) == 0 && (name == "track" || name == "ground_speed")
			if theirs[name] == "" || isUnknownMotion {
				continue
			}
			if name == "signal_power" && ours["tocall"] == "OGSPID" {
				f.ours = "signal_db" // Spider sends dB, not the dBm of a transmitter.
			}
			compared++
			assert.NotEmpty(t, ours[f.ours], "%s of %s", name, sample.Line)
			// Its speeds are 0.01% low.
			tolerance := 1e-6 + math.Abs(theirs.number(name))*map[bool]float64{true: 2e-4}[f.factor == 1.852]
			assert.InDelta(t, theirs.number(name), ours.number(f.ours)*f.factor, tolerance, "%s of %s",
				name, sample.Line)
		}
		for name, field := range map[string]string{
			"name":          "source",
			"receiver_name": "receiver",
			"address":       "address",
			"real_address":  "real_address",
			"stealth":       "stealth",
			"no-tracking":   "no_track",
			"platform":      "platform",
		} {
			// It takes the last step of any path for a receiver, and a sender's own id for an address.
			if theirs[name] != "" && ours["id"] == "" && ours["path"] != "" {
				assert.Equal(t, strings.ToUpper(theirs[name]), strings.ToUpper(ours[field]), "%s of %s",
					name, sample.Line)
			}
		}
	}
	assert.Greater(t, compared, 2000)
}

// decodeAPRS returns Dire Wolf's decoding of packets, without its colours.
func decodeAPRS(t *testing.T, packets string) string {
	t.Helper()
	return regexp.MustCompile(`\x1b\[[0-9;]*[mJ]`).
		ReplaceAllString(testenv.Run(t, packets, "decode_aprs"), "")
}

func TestDireWolfReadsFormattedLines(t *testing.T) {
	for _, c := range []struct {
		lat, lon                float64
		course, knots, altitude int
		want                    string
	}{
		{
			43.425167, 6.591333, 245, 186, 2805,
			"N 43 25.5100, E 006 35.4800, 214 MPH, course 245, alt 2805 ft",
		},
		{
			-33.987617, -70.60895, 1, 100, 35000,
			"S 33 59.2570, W 070 36.5370, 115 MPH, course 1, alt 35000 ft",
		},
		{45.999995, 179.999999, 90, 1, 0, "N 46 00.0000, E 180 00.0000, 1 MPH, course 90, alt 0 ft"},
	} {
		line := run(t,
			fmt.Sprintf(
				`{"address":"F00001","time":"10:00:00","latitude":%f,"longitude":%f,"course_deg":%d,"speed_kt":%d,"altitude_ft":%d}`,
				c.lat, c.lon, c.course, c.knots, c.altitude), "airmate", "format")
		// Dire Wolf 1.6 accepts only headers that are valid in AX.25.
		_, information, _ := strings.Cut(line, ":")
		assert.Contains(t, decodeAPRS(t, "N0CALL>OGAIRM:"+information), c.want)
	}
}

func TestGPSBabelReadsTracks(t *testing.T) {
	want := []geo.Point{{Lat: 44, Lon: 6}, {Lat: 44, Lon: 6.006433}}
	for _, format := range []string{"geojson", "gpx", "kml", "igc"} {
		track := run(t, "", "airmate", "parse", testenv.Sample("feed.log"), "--tracks", "--address", "F00001",
			"--to", format)
		got := gpsbabel(t, format, track, "-x", "transform,wpt=rte", "-x", "transform,wpt=trk")
		require.GreaterOrEqual(t, len(got), 2, format)
		for i, p := range got {
			assert.Less(t, p.point().Distance(want[i%2]), 0.2, format)
		}
	}
}

func TestALiveFeedIsPrintedAtOnce(t *testing.T) {
	for _, format := range []string{"jsonl", "csv", "table"} {
		in, feed := io.Pipe()
		printed, out := io.Pipe()
		status := make(chan int)
		go func() {
			status <- Run([]string{"airmate", "parse", "--to", format}, Streams{in, out, os.Stderr})
		}()
		lines := bufio.NewScanner(printed)
		for _, source := range []string{"First", "Second"} {
			_, err := io.WriteString(feed, source+">APRS:>hello\r\n")
			require.NoError(t, err)
			for !strings.Contains(lines.Text(), source) {
				require.True(t, lines.Scan())
			}
		}
		require.NoError(t, feed.Close())
		assert.Zero(t, <-status)
	}
}
