package series

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/platform"
	"avtool/internal/goes/script"
	"avtool/internal/opt"
	"avtool/internal/table"
	"avtool/internal/testenv"
)

const address = goes.Address(0xCE344292)

var stage = &Source{Address: address, Sensor: "stage"}

func at(clock string) time.Time {
	t, err := time.Parse(time.DateTime, "2024-04-09 "+clock)
	if err != nil {
		panic(err)
	}
	return t
}

func message(clock, text string) *goes.Message {
	header := goes.Header{Address: opt.Of(address), Time: at(clock), Code: "G", Channel: 31}
	return &goes.Message{Kind: goes.ASCIIKind, Header: header, Text: text}
}

func newDecoder(t *testing.T, layout string) (*Decoder, *testenv.Log) {
	log := testenv.NewLog()
	catalog := &platform.Catalog{Log: &log.Log}
	require.NoError(t, catalog.Read(log.Input(layout), table.Options{}))
	catalog.Finish()
	require.Empty(t, log.Lines)
	return &Decoder{Catalog: catalog, Log: &log.Log}, log
}

// decode returns "time=value" for each reading of a message.
func decode(t *testing.T, d *Decoder, m *goes.Message) string {
	readings, err := d.Decode(m, diag.Location{})
	require.NoError(t, err)
	var words []string
	for _, r := range readings {
		words = append(words, r.Time.Format("15:04")+"="+r.describe())
	}
	return strings.Join(words, " ")
}

// stageLayout has three values at 15-minute intervals.
func stageLayout(encoding, order, first string) string {
	return "address,sensor,count,interval,encoding,order,first\n" +
		"CE344292,stage,3,15 min," + strings.Join([]string{encoding, order, first}, ",") + "\n"
}

func TestDating(t *testing.T) {
	for name, c := range map[string]struct {
		order, first, sent, want string
	}{
		"newest first":       {"", "", "12:07:30", "12:00=1 11:45=2 11:30=3"},
		"oldest first":       {"oldest_first", "", "12:07:30", "11:30=1 11:45=2 12:00=3"},
		"sent on the sample": {"", "", "12:00:00", "11:45=1 11:30=2 11:15=3"},
		"a second later":     {"", "", "12:00:01", "12:00=1 11:45=2 11:30=3"},
		"offset schedule":    {"", "00:05:00", "12:07:30", "12:05=1 11:50=2 11:35=3"},
		"before the first":   {"", "00:05:00", "00:02:00", "23:50=1 23:35=2 23:20=3"},
	} {
		d, log := newDecoder(t, stageLayout("ascii", c.order, c.first))
		assert.Equal(t, c.want, decode(t, d, message(c.sent, "1 2 3")), name)
		assert.Empty(t, log.Lines, name)
	}
}

func TestASensorWithoutAnIntervalTakesTheMessagesTime(t *testing.T) {
	d, _ := newDecoder(t, "address,sensor,encoding\nCE344292,battery,ascii\n")
	assert.Equal(t, "12:07=13", decode(t, d, message("12:07:30", "13")))
}

// An ascending series is dated from its last value. If that is lost, counting
// back from the last one received would date every value too late.
func TestTruncatedSeries(t *testing.T) {
	values := func(readings string) string {
		var all []string
		for _, reading := range strings.Split(strings.ReplaceAll(readings, "cut short", "cut"), " ") {
			all = append(all, reading[len("12:00="):])
		}
		return strings.Join(all, " ")
	}
	for name, c := range map[string]struct {
		order, text string
		isTruncated bool
		want        string
	}{
		"descending, short by its header": {"", "@@A@@B", true, "1 2 cut"},
		"descending, ends within a value": {"", "@@A@@B@", false, "1 2 cut"},
		"ascending, short by its header":  {"oldest_first", "@@A@@B", true, "cut cut cut"},
		"ascending, ends within a value":  {"oldest_first", "@@A@@B@", false, "cut cut cut"},
		"ascending, complete":             {"oldest_first", "@@A@@B@@C", false, "1 2 3"},
	} {
		d, log := newDecoder(t, stageLayout("unsigned", c.order, ""))
		m := message("12:07:30", c.text)
		m.IsTruncated = c.isTruncated
		assert.Equal(t, c.want, values(decode(t, d, m)), name)
		warns := strings.Contains(log.String(), "ends in the middle of a value")
		assert.Equal(t, strings.Contains(name, "within a value"), warns, name)
	}

	d, _ := newDecoder(t, stageLayout("ascii", "oldest_first", ""))
	m := message("12:07:30", "1 2 ")
	m.IsTruncated = true
	assert.Equal(t, "cut cut", values(decode(t, d, m)), "the capture alone shows the loss")
}

func scriptLayout(format string) string {
	return `<Platform><PlatformConfig ConfigName="c">
<ConfigSensor SensorNumber="1"><SensorName>stage</SensorName>
<RecordingMode>F</RecordingMode><RecordingInterval>900</RecordingInterval></ConfigSensor>
<DecodesScript ScriptName="ST"><FormatStatement Label="a">` + format + `</FormatStatement></DecodesScript>
</PlatformConfig><TransportMedium MediumType="goes-self-timed" MediumId="CE344292">
<DecodesScript ScriptName="ST"/></TransportMedium></Platform>`
}

func TestEachSettingOfTheClockStartsANewRun(t *testing.T) {
	d, _ := newDecoder(t, scriptLayout("2(F(MOFF,A,2),2F(S,A,1,1))"))
	assert.Equal(t, "12:04=1 11:49=2 11:27=3 11:12=4", decode(t, d, message("12:07:30", "03124034")))
}

func TestOnlyADateOrTimeFieldRestartsASeriesAtTheSameTime(t *testing.T) {
	d, _ := newDecoder(t, scriptLayout("2(F(MOFF,A,2),2F(S,A,1,1))"))
	assert.Equal(t, "12:00=1 11:45=2 11:30=3 11:15=4", decode(t, d, message("12:07:30", "07120734")))
	d, _ = newDecoder(t, scriptLayout("2(F(T,A,4),F(S,A,1,1))"))
	assert.Equal(t, "12:00=1 12:00=2", decode(t, d, message("12:07:30", "1200112002")))
}

func TestTimeAdjustmentIsAppliedOnce(t *testing.T) {
	for format, text := range map[string]string{"F(MOFF,A,1)": "71", "F(T,A,4)": "12001", "F(MHT,A,4)": "12011", "": "1"} {
		layout := scriptLayout(format + ",F(S,A,1,1)")
		d, _ := newDecoder(t, strings.Replace(layout, "</TransportMedium>",
			"<TimeAdjustment>-1800</TimeAdjustment></TransportMedium>", 1))
		assert.Equal(t, "11:30=1", decode(t, d, message("12:07:30", text)), format)
	}
}

func TestSuspectSamplesAreWarnedAbout(t *testing.T) {
	for format, want := range map[string]string{
		"F(D,A,6,1),F(S,A,1,1)": "a time after it was sent",
		"7x,F(S,S,2,1)":         `"OK" of the sensor stage is text`,
		"csv(1,1)":              "has 1 column, but csv() expects 2",
	} {
		d, log := newDecoder(t, scriptLayout(format))
		decode(t, d, message("12:07:30", "2409041OK"))
		assert.Contains(t, log.String(), want)
	}
}

func TestLostCRsDoNotShiftValues(t *testing.T) {
	d, log := newDecoder(t, scriptLayout("3(F(S,A,2,1),2x)"))
	m := message("12:07:30", "11\n22\n33")
	m.LostCharacters = 2
	assert.Equal(t, "12:00=11 11:45=22 11:30=33", decode(t, d, m))
	assert.Empty(t, log.Lines)
}

func TestPureBinaryMessage(t *testing.T) {
	d, _ := newDecoder(t, scriptLayout("x,2F(S,BIN,2,1)"))
	m := message("12:07:30", "")
	require.NoError(t, new(goes.Codec).ReadBody(m, []byte{0x40, 0x01, 0x9C, 0xFF, 0xFE}, nil))
	require.Equal(t, goes.BinaryKind, m.Kind)
	assert.Equal(t, "12:00=412 11:45=-2", decode(t, d, m))
}

func TestExplainCoversEveryField(t *testing.T) {
	d, _ := newDecoder(t, scriptLayout(
		"F(TZ,A,3),F(D,A,6,1),F(T,A,4),F(MINT,A,2,1),F(MHT,A,4),replaceValueWith(T,0.01),csv(x,1)"))
	d.KeepNotes = true
	m := message("12:07:30", "MDT2404090600301205skip,T")
	readings, err := d.Decode(m, diag.Location{})
	require.NoError(t, err)
	var got []string
	for _, span := range d.Explain(m, readings)[1:] {
		got = append(got, span.Raw+": "+span.Meaning)
	}
	assert.Equal(t, []string{
		"MDT: times are in MDT",
		"240409: the time is 2024-04-09T06:00:00Z",
		"0600: the time is 2024-04-09T12:00:00Z",
		"30: values are 30 minutes apart",
		"1205: the message's time is 2024-04-09T12:05:00Z",
		"skip,: passed over",
		"T: read as 0.01",
		"T: 0.01 at 2024-04-09T12:00:00Z",
	}, got)
}

func TestLoaderStoresEveryReadingAndPartsAreSorted(t *testing.T) {
	var store Store
	log := testenv.NewLog()
	loader := NewLoader(&store, &log.Log)
	const count = 3 * readingsPerBatch
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(count) {
		r := Reading{Source: stage, Time: at("00:00:00").Add(time.Duration(i) * 10 * time.Second), Value: float64(i)}
		loader.Add([]Reading{r, r}, message("12:07:30", ""), diag.Location{})
	}
	loader.Add([]Reading{{Source: stage, Time: at("00:00:00"), Value: -1}}, message("13:07:30", ""),
		diag.Location{File: "in", Line: 7})
	assert.Equal(t, count, loader.Close())
	assert.Regexp(t, `^in:7: stage: conflicting values .* kept 0 and dropped -1`, log.String())

	next := 0.0
	for _, part := range store.Parts() {
		for r := range part {
			require.InDelta(t, next, r.Value, 0)
			next++
		}
	}
	assert.InDelta(t, count, next, 0)
}

func TestSensorsThatTheConfigurationLacksAreSkipped(t *testing.T) {
	log := testenv.NewLog()
	catalog := &platform.Catalog{Log: &log.Log}
	require.NoError(t, catalog.Read(log.Input(scriptLayout("F(S,A,1,2),F(S,A,1,1)")), table.Options{}))
	catalog.Finish()
	assert.Equal(t, "12:00=8", decode(t, &Decoder{Catalog: catalog}, message("12:07:30", "78")))
}

func TestMessagesWithoutReadings(t *testing.T) {
	for name, change := range map[string]func(*goes.Message){
		"notice":     func(m *goes.Message) { m.Code = "T" },
		"Identify":   func(m *goes.Message) { m.Kind = goes.IdentifyKind },
		"missed":     func(m *goes.Message) { m.Kind = goes.MissedKind },
		"binary":     func(m *goes.Message) { m.Kind, m.Text = goes.BinaryKind, "" },
		"no address": func(m *goes.Message) { m.Address.OK = false },
	} {
		d, _ := newDecoder(t, stageLayout("ascii", "", ""))
		m := message("12:07:30", "1 2 3")
		change(m)
		assert.Empty(t, decode(t, d, m), name)
	}
	d, log := newDecoder(t, stageLayout("ascii", "", ""))
	assert.Empty(t, decode(t, d, message("12:07:30", "words")))
	assert.Contains(t, log.String(), "found no values")
}

func TestOneLayoutOnTwoChannelsWarns(t *testing.T) {
	d, log := newDecoder(t, stageLayout("ascii", "", ""))
	for _, channel := range []int{31, 0, 31} {
		m := message("12:07:30", "1 2 3")
		m.Channel = channel
		decode(t, d, m)
	}
	assert.Empty(t, log.Lines)
	m := message("12:07:30", "1 2 3")
	m.Channel = 118
	decode(t, d, m)
	assert.Contains(t, log.String(), "channels 31 and 118")
}

func TestZeroDecoderReadsSelfDescribingBodies(t *testing.T) {
	var d Decoder
	assert.Equal(t, "12:00=4.5 11:45=missing 11:30=4.3 12:07=13.1",
		decode(t, &d, message("12:07:30", ":HG 7 #15 4.5 M 4.3 :BL 13.1 :NAME Creek")))
	assert.Equal(t, []string{"NAME"}, d.SkippedLabels())
	assert.Empty(t, d.Skipped.Summary())

	assert.Empty(t, decode(t, &d, message("12:07:30", "B1@@@A")))
	assert.Contains(t, d.Skipped.Summary(), "1 message of 1 platform: CE344292")
}

func TestStoreKeepsTheBestDuplicate(t *testing.T) {
	type duplicate struct {
		sent, code string
		value      float64
		quality    script.Quality
	}
	for name, c := range map[string]struct {
		worse, better duplicate
		conflicts     bool
	}{
		"a value beats none": {duplicate{"12:07:00", "G", 0, script.Missing}, duplicate{"13:07:00", "G", 2, 0}, false},
		"no parity errors":   {duplicate{"12:07:00", "?", 1, 0}, duplicate{"13:07:00", "G", 2, 0}, true},
		"the earliest sent":  {duplicate{"13:07:00", "G", 1, 0}, duplicate{"12:07:00", "G", 2, 0}, true},
		"equal values":       {duplicate{"13:07:00", "G", 2, 0}, duplicate{"12:07:00", "G", 2, 0}, false},
	} {
		for _, order := range [][]duplicate{{c.worse, c.better}, {c.better, c.worse}} {
			var store Store
			for i, d := range order {
				m := message(d.sent, "")
				m.Code = d.code
				isNew, conflict := store.Add(&Reading{Source: stage, Time: at("12:00:00"), Value: d.value, Quality: d.quality}, OriginOf(m))
				assert.Equal(t, i == 0, isNew, name)
				assert.Equal(t, i == 1 && c.conflicts, conflict != nil, name)
			}
			for r := range store.Parts()[0] {
				assert.Equal(t, "2", r.describe(), name)
			}
		}
	}
}

func TestALiveStoreForgetsItsOldestDays(t *testing.T) {
	store := Store{Capacity: 3 * (dayCost + 1)}
	add := func(day int) bool {
		isNew, _ := store.Add(&Reading{Source: stage, Time: at("12:00:00").AddDate(0, 0, day)}, Origin{})
		return isNew
	}
	for day := range 4 {
		require.True(t, add(day))
	}
	assert.False(t, add(1))
	assert.True(t, add(0))
}

func TestFilter(t *testing.T) {
	r := &Reading{Source: &Source{Address: address, Sensor: "stage", Code: "HG"}, Time: at("12:00:00")}
	assert.True(t, new(Filter).Match(r))
	assert.True(t, (&Filter{Sensors: []string{"hg"}, Since: opt.Of(r.Time), Until: opt.Of(r.Time)}).Match(r))
	assert.False(t, (&Filter{Sensors: []string{"rain"}}).Match(r))
	assert.False(t, (&Filter{Since: opt.Of(at("12:00:01"))}).Match(r))
	assert.False(t, (&Filter{Until: opt.Of(at("11:59:59"))}).Match(r))
	assert.False(t, (&Filter{Addresses: []goes.Address{2}}).MatchAddress(address))
}

func TestRepeatedAndMissingLabelsAreNumbered(t *testing.T) {
	sensors := func(text string) (names []string) {
		readings, err := new(Decoder).Decode(message("12:07:30", text), diag.Location{})
		require.NoError(t, err)
		for _, r := range readings {
			names = append(names, r.Sensor)
		}
		return names
	}
	assert.Equal(t, []string{"HG", "HG_2", "unnamed_1"}, sensors(":HG 7 #15 1 :HG 7 #15 2 :7 #15 3"))
	assert.Equal(t, []string{"HG", "PC"}, sensors(":HG 7 #15 1 :H$ 7 $15 2 :HG 7 #15 3 :PC 7 #15 4"),
		"after a damaged block, a position no longer identifies a sensor")
}
