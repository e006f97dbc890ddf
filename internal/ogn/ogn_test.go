package ogn

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

var fields = Fields(Aviation)

// parse returns a line's record as JSON, or else the error, and any warnings.
func parse(line string) string {
	var b Beacon
	warnings := ""
	p := Parser{Warn: func(warning error) { warnings += " " + warning.Error() }}
	if err := p.Parse(line, &b); err != nil {
		return err.Error()
	}
	return string(fields.AppendJSON(nil, &b)) + warnings
}

func format(text string, short bool) string {
	beacons, log := testenv.Records(fields, text)
	if len(beacons) == 0 {
		return log.String()
	}
	line, err := (&Formatter{Short: short, Warn: func(error) {}}).Append(nil, &beacons[0])
	if err != nil {
		return err.Error()
	}
	return string(line)
}

const (
	fullLine = `AIRF00108>OGAIRM,qAS,Airmate:/151624h4325.51N\00635.48E^245/186/A=002805 !W00! id20F00108 +198fpm +0.5rot gps5x3`
	head     = `FLRDD0001>OGFLR,qAS,Hill:/100002h4410.50N/00610.25E'`
	status   = `Hill>OGNSDR,TCPIP*,qAC,X:>100005h `
)

func TestAirmateLine(t *testing.T) {
	assert.JSONEq(
		t,
		`{"kind":"position","source":"AIRF00108","tocall":"OGAIRM","version":1,"path":"qAS,Airmate","receiver":"Airmate",
		"time":"15:16:24","latitude":43.425167,"longitude":6.591333,"symbol":"\\^","course_deg":245,"speed_kt":186,"altitude_ft":2805,
		"address":"F00108","address_type":"unknown","aircraft_type":"powered","stealth":false,"no_track":false,
		"climb_fpm":198,"turn_rot":0.5,"gps_horizontal_m":5,"gps_vertical_m":3}`,
		parse(fullLine),
	)
	assert.Equal(t, fullLine,
		format(
			`{"address":"f00108","timestamp":"2023-07-01T15:16:24Z","latitude":43.425167,"longitude":6.591333,
		"course_deg":245,"speed_kmh":344.5,"altitude_m":855,"climb_mps":1.006,"turn_rot":0.52,"gps_horizontal_m":5,"gps_vertical_m":3}`,
			false,
		))
}

func TestSpecificationExamplesRoundTrip(t *testing.T) {
	for _, rest := range []string{
		`151624h4325.51N\00635.48E^245/186/A=002805 !W00! idf00108 +198`,
		`151627h4325.46N\00635.35E^245/186/A=002822 !W60! idf00108 +198`,
		`151628h4325.42N\00635.22E^245/186/A=002839 !W30! idf00108 +204`,
		`151631h4325.37N\00635.09E^245/186/A=002855 !W90! idf00108 +198`,
		`151633h4325.33N\00634.96E^245/186/A=002872 !W60! idf00108 +198`,
		`151635h4325.29N\00634.83E^245/186/A=002889 !W21! idf00108 +204`,
	} {
		line := "AIRF00108>OGAIRM,qAS,Airmate:/" + rest
		assert.Equal(t, line, format(parse(line), true))
		assert.Equal(t, strings.Replace(line, "idf", "idF", 1)+"fpm", format(parse(line), false))
	}
}

var readings = map[string]string{
	head + `000/000/A=-00012`:                                         `"symbol":"/'","altitude_ft":-12,`,
	head + `000/020`:                                                  `"course_deg":360,"speed_kt":20`,
	head + ` idC7ABCDEF`:                                              `"address":"ABCDEF","address_type":"ogn","aircraft_type":"glider","stealth":true,"no_track":true`,
	head + ` id2841ABCDEF`:                                            `"address_type":"naviter","aircraft_type":"ufo","stealth":false,"no_track":false,"id_reserved":1`,
	head + ` id123456`:                                                `"address":"DD0001","id":"123456"`,
	head + ` gps16 idle regional 1e 2e`:                               `"gps_horizontal_m":16,"errors":1,"comment":"idle regional 2e"`,
	head + ` s6.10 h1E rDF0267 +14.3dBm FL003.12 hearB597`:            `"real_address":"DF0267","software_version":"6.10","hardware_version":30,"flight_level":3.12,"power_dbm":14.3,"heard":["B597"]`,
	head + ` fnA3:XYZ12 regD-EXXX modelC172 31dly`:                    `"registration":"D-EXXX","flight_number":"XYZ12","emitter_category":"A3","model":"C172","delay_s":31`,
	head + ` eui00ff rssi-111 snr-5 sf10 gw1 abw0B36 FNT71`:           `"eui":"00ff","gateway_id":"0B36","fanet_type":"71","rssi_dbm":-111,"snr_db":-5,"spreading_factor":10,"gateways":1`,
	`X>OGSPOT:!0000.00S/00000.00W'text!W19! id0-1 SPOT3 GOOD`:         `"latitude":-0.000017,"longitude":-0.00015,"symbol":"/'","id":"0-1","model":"SPOT3","battery":"GOOD","comment":"text"`,
	`X>OGLT24-2:/______h0000.00N/00000.00E' id12345678 GPS`:           `"version":2,"latitude":0,"longitude":0,"symbol":"/'","id":"12345678","position_source":"GPS"`,
	`X>Y:@231150z0000.00N/00000.00E_152/...g002t-05r010h00b10227l050`: `"time":"11:50:00","day":23,"latitude":0,"longitude":0,"symbol":"/_","wind_direction_deg":152,"wind_gust_mph":2,"temperature_f":-5,"rain_1h_in":0.1,"humidity_pct":100,"pressure_hpa":1022.7,"luminosity_wm2":1050`,
	`X>Y:!0000.00NI00000.00E& 23dB amplifier CPU:0.3`:                 `"cpu_load":0.3,"comment":"23dB amplifier"`,
	status + `v0.2.8.RPI-GPU RAM:1.5/2.5MB NTP:3.6ms/-2.0ppm +68.2C 5.1V 0.4A 3/4Acfts[1h] Lat:1.6s`: `"software_version":"0.2.8","platform":"RPI-GPU","ram_free_mb":1.5,"ram_total_mb":2.5,"ntp_offset_ms":3.6,"ntp_correction_ppm":-2,"cpu_temperature_c":68.2,"voltage_v":5.1,"current_a":0.4,"aircraft_visible":3,"aircraft_total":4,"latency_s":1.6`,
	status + `RF:-8+67.8ppm/+10.33dB/+1.3dB@10km[309]/+10.4dB@10km[3/5]`:                             `"rf_correction_ppm":-8,"rf_fine_correction_ppm":67.8,"rf_noise_db":10.33,"senders_signal_db":1.3,"senders_messages":309,"good_senders_signal_db":10.4,"good_senders":3,"all_senders":5`,
	status +
		`Name="A B" 8sat/1/22dB 724m +31.8degC 14/-99.5dBm 63/min time_not_synched`: `"name":"A B","satellites":8,"fix_quality":1,"gps_signal_db":22,"gps_altitude_m":724,"temperature_c":31.8,"transmit_power_dbm":14,"noise_dbm":-99.5,"packets_per_min":63,"time_synced":false`,
	head + ` A3:XYZ6AB Sq0370`:                                       `"flight_number":"XYZ6AB","emitter_category":"A3","squawk":"0370"}`,
	head + ` FNT11 sF1 cr4`:                                          `"fanet_type":"11","sync_word":"F1","coding_rate":4}`,
	status + `CPU:1.1 EGM96:+48m`:                                    `"geoid_separation_m":48}`,
	status + `CPU:1.1 GeoidSepar:-8m solar 12V`:                      `"comment":"solar 12V","geoid_separation_m":-8}`,
	`X>OGNSDR:!0000.00NI00000.00E& 12V with v2 filter`:               `"comment":"12V with v2 filter"`,
	`AIRF00001>OGAIRM-A: /100001h4400.00N\00600.00E^ idF00001 +-198`: `"climb_fpm":-198,"version_letter":"A"}`,
	`APRS <- ` + head:                                                `"kind":"position","source":"FLRDD0001"`,
	`APRS -> # x`:                                                    `"kind":"server"`,
	`X>Y:/100001h4800.00N\\01100.00E^`:                               `"longitude":11,"symbol":"\\^"`,
	`X>Y:!/5L!!<*e7>7P[`:                                             `"kind":"other"`,
	`X>Y::N0CALL   :hello`:                                           `"comment":":N0CALL   :hello"`,
	`# x 1 Jul 2023 10:00:00 GMT y`:                                  `"kind":"server","time":"10:00:00","timestamp":"2023-07-01T10:00:00Z"`,
}

func TestReadings(t *testing.T) {
	for line, want := range readings {
		got := parse(line)
		assert.Contains(t, got, want, line)
		assert.Equal(t, got, parse(format(got, false)), format(got, false))
	}
}

func TestLoggerTimestampSetsTheDate(t *testing.T) {
	for _, before := range []string{
		"2023-07-21T10:00:03Z", "21/07/2023 10:00:03", "[7/21/2023 10:00:03 AM]", "1689933603.5",
	} {
		assert.Contains(t, parse(before+" "+head), `"timestamp":"2023-07-21T10:00:02Z"`)
	}
	assert.Contains(t, parse("Jul 21 10:00:03 "+head), `"time":"10:00:02","latitude"`)
}

func TestServerLineWithNoBreakSpacesSetsTheDate(t *testing.T) {
	line := strings.ReplaceAll("# x 1 Jul 2023 10:00:00 GMT y", " ", "\u00a0")
	assert.Contains(t, parse(line), `"timestamp":"2023-07-01T10:00:00Z"`)
}

func TestBadLines(t *testing.T) {
	for line, want := range map[string]string{
		`X>Y:/100002h4478.50N/00610.25E'`:       "latitude: 4478.50N has 78 minutes",
		`X>Y:/100002h4410.50N/18100.00E'`:       "longitude: 181 is beyond",
		`X>Y:/100002h9000.00N/00000.00E' !W10!`: "beyond 90",
		`X>Y:/250002h4410.50N/00610.25E'`:       "time:",
		`X>Y:!0000.00N/00000.00E_290/005b65526`: `"wind_speed_kt":5} pressure_hpa: "b65526" is impossible`,
		`hello`:                                 "is not an APRS packet",
		head + `179/-02/A=000100`:               `"altitude_ft":100,"address":"DD0001"} course_deg: "179/-02" is not a valid course`,
		head + `0/001/A=000100`:                 `"altitude_ft":100,"address":"DD0001"} course_deg: "0/001"`,
		head + `180/055/A=0001`:                 `"comment":"/A=0001"} altitude_ft:`,
	} {
		assert.Contains(t, parse(line), want)
	}
}

func TestFormatErrors(t *testing.T) {
	const bare = `{"address":"F00001","time":"10:00:00","latitude":1,"longitude":2,`
	for text, want := range map[string]string{
		`{"time":"10:00:00","latitude":1,"longitude":2}`:  "address: missing",
		`{"address":"F00001","latitude":1,"longitude":2}`: "time: missing",
		bare +
			`"course_deg":10,"speed_kt":1000}`: "speed_kt: 1000 is out of range; use 0 to 999",
		bare + `"course_deg":10}`:                              "speed_kt: missing",
		bare + `"altitude_ft":1000000}`:                        "altitude_ft:",
		bare + `"gps_vertical_m":3}`:                           "gps_vertical_m:",
		bare + `"comment":"a\nb"}`:                             "line break",
		bare + `"comment":"-500fpm"}`:                          "would be parsed as fields",
		bare + `"path":"a:b"}`:                                 "path:",
		bare + `"comment":"` + strings.Repeat("x", 450) + `"}`: "APRS-IS accepts at most 510",
	} {
		assert.Contains(t, format(text, false), want)
	}
	assert.Contains(t, format(bare+`"no_track":true}`, true), "no_track:")
}

func TestGeneratedRecordsRoundTrip(t *testing.T) {
	edgy := func(limit float64) *rapid.Generator[float64] {
		return rapid.OneOf(rapid.Float64Range(-limit, limit),
			rapid.SampledFrom([]float64{limit, -limit, 0, -1e-9, 45 + 59.9996/60, 1e-7 - limit}))
	}
	testenv.Check(t, func(t *rapid.T) {
		point := geo.Point{Lat: edgy(90).Draw(t, "lat"), Lon: edgy(180).Draw(t, "lon")}
		want := Beacon{
			Address:      opt.Of(Address(rapid.IntRange(0, 1<<24-1).Draw(t, "address"))),
			Position:     record.CoordinatesOf(point),
			Time:         opt.Of(quantity.Clock(rapid.IntRange(0, 86399).Draw(t, "time"))),
			AddressType:  opt.Of(AddressType(rapid.IntRange(0, 3).Draw(t, "type"))),
			AircraftType: opt.Of(AircraftType(rapid.IntRange(0, 15).Draw(t, "aircraft"))),
			Stealth:      opt.Of(rapid.Bool().Draw(t, "stealth")),
			NoTrack:      opt.Of(rapid.Bool().Draw(t, "no track")),
		}
		for m, limits := range [][2]int{
			Course:   {1, 360},
			Speed:    {0, 999},
			Altitude: {-99999, 999999},
			Climb:    {-9999, 9999},
		} {
			want.measures[m] = opt.Of(
				float64(rapid.IntRange(limits[0], limits[1]).Draw(t, measureTable[m].name)))
		}
		line := format(
			testenv.Write(t, Fields(Units(rapid.IntRange(0, 1).Draw(t, "units"))), output.CSV,
				want),
			false,
		)
		var got Beacon
		require.NoError(t, new(Parser).Parse(line, &got), line)
		require.InDelta(t, point.Lat, got.Position.Lat.V, 0.00054/60, line)
		require.InDelta(t, point.Lon, got.Position.Lon.V, 0.00054/60, line)
		require.Equal(t,
			[]any{
				want.Address, want.Time, want.AddressType, want.AircraftType, want.Stealth, want.NoTrack,
				want.measures,
			},
			[]any{
				got.Address, got.Time, got.AddressType, got.AircraftType, got.Stealth, got.NoTrack,
				got.measures,
			},
			line)
		require.Equal(t, line, format(parse(line), false))
	})
}

func TestDateResolverDayRollover(t *testing.T) {
	follow := func(clocks ...string) (days []int) {
		var c DateResolver
		c.StartOn(time.Date(2023, 7, 10, 0, 0, 0, 0, time.UTC))
		for _, text := range clocks {
			clock, err := quantity.ParseClock(text)
			require.NoError(t, err)
			days = append(days, c.Resolve(Stamp{Clock: clock, FromGPS: true}).V.Day())
		}
		return days
	}
	assert.Equal(t, []int{10, 11, 10, 11}, follow("23:59:58", "00:00:01", "23:59:59", "00:00:02"),
		"a late line")
	assert.Equal(t, []int{10, 10, 10, 11, 11, 11, 12},
		follow("06:00", "19:00", "23:00", "04:00", "12:00", "20:00", "02:00"), "a sparse log")
	assert.Equal(t, 10, follow("15:00", "02:00", "15:00", "02:00", "15:01")[4],
		"a sender with a wrong clock")

	assert.Equal(t, []int{10, 10, 11, 11}, follow("08:00", "18:00", "09:30", "18:00"),
		"a quiet night")

	var c DateResolver
	assert.False(t, c.Resolve(Stamp{}).OK)
	c.Observe(time.Date(2023, 3, 1, 0, 0, 0, 0, time.UTC))
	assert.Equal(t, time.February, c.Resolve(Stamp{Day: 28}).V.Month())
}

func TestEveryTemplateNamesItsFields(t *testing.T) {
	v := loadVocabularies()
	for _, words := range []*vocabulary{&v.aircraft, &v.receiver, &v.status} {
		for _, token := range words.tokens {
			require.LessOrEqual(t, len(token.slots), maxSlots)
			for _, s := range token.slots {
				assert.Contains(t, fields.Names(), s.name())
			}
		}
	}
}

func TestParsingAndWritingDoNotAllocate(t *testing.T) {
	var p Parser
	var b Beacon
	buf := make([]byte, 0, 2048)
	p.Observe(time.Date(2023, 3, 1, 0, 0, 0, 0, time.UTC))
	for _, line := range []string{
		fullLine, head + " s6.10 h1E hearB597 some words", status + "v0.2.8.ARM RAM:1.5/2.5MB",
	} {
		assert.Zero(t, testing.AllocsPerRun(100, func() {
			_ = p.Parse(line, &b)
			buf = fields.AppendJSON(buf[:0], &b)
		}), line)
	}
}

func TestBadLineDoesNotAffectTheNext(t *testing.T) {
	var want, got Beacon
	p := Parser{Warn: func(error) {}}
	require.NoError(t, p.Parse(fullLine, &want))
	for line := range readings {
		for at := range len(line) {
			for _, rest := range []string{
				"", " " + line[at+1:], "\xff" + line[at+1:], "/" + line[at+1:], "-" + line[at+1:],
				"9" + line[at+1:],
			} {
				_ = p.Parse(line[:at]+rest, &got)
				p.DateResolver = DateResolver{}
				require.NoError(t, p.Parse(fullLine, &got))
				if string(fields.AppendJSON(nil, &got)) != string(fields.AppendJSON(nil, &want)) {
					t.Fatalf("after %q", line[:at]+rest)
				}
			}
		}
	}
}

func FuzzLine(f *testing.F) {
	for line := range readings {
		f.Add(line)
	}
	f.Add(`AIRF00001>OGAIRM-2,qAS,R:/211405z4400.00N\00600.00E"090/100 idE0F00001`)
	ungrouped := fields.Ungrouped() // It lacks the groups' fast paths.
	f.Fuzz(func(t *testing.T, line string) {
		var plain, explained Beacon
		err := (&Parser{Warn: func(error) {}}).Parse(line, &plain)
		require.Equal(t, err == nil,
			(&Parser{Warn: func(error) {}, Trace: &diag.Trace{}}).Parse(line, &explained) == nil)
		require.Equal(t, plain, explained)
		require.Equal(t, string(ungrouped.AppendJSON(nil, &plain)), string(fields.AppendJSON(nil, &plain)))
		if err != nil {
			return
		}
		if again, err := (&Formatter{Warn: func(error) {}}).Append(nil, &plain); err == nil {
			require.NotContains(t, string(again), "\n")
			require.NoError(t, (&Parser{Warn: func(error) {}}).Parse(string(again), &explained))
			require.Equal(t, plain.Position, explained.Position)
		}
	})
}

func FuzzDevices(f *testing.F) {
	f.Add("#DEVICE_TYPE,DEVICE_ID,REGISTRATION,TRACKED,IDENTIFIED\n'F','DD0001','D-0001','Y','N'\n")
	f.Fuzz(func(t *testing.T, text string) {
		devices, _ := ReadDevices(testenv.NewLog().Input(text))
		for _, rows := range devices {
			mayBeNamed := rows[0].Tracked && rows[0].Identified
			require.True(t, mayBeNamed || rows[0].Registration == "")
		}
	})
}
