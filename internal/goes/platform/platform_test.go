package platform_test

import (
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

// station is a platform whose one sensor has the given parts.
func station(converter, config, own string) string {
	return `<Platform><PlatformConfig><ConfigSensor SensorNumber="1"><SensorName>s</SensorName>` +
		config + `</ConfigSensor><DecodesScript ScriptName="ST">
		<FormatStatement Label="a">F(S,A,9D,1)</FormatStatement>
		<ScriptSensor SensorNumber="1"><UnitConverter>` + converter + `</UnitConverter></ScriptSensor>
		</DecodesScript></PlatformConfig><PlatformSensor SensorNumber="1">` + own + `</PlatformSensor>
		<TransportMedium MediumType="goes-self-timed" MediumId="ce344292">
		<DecodesScript ScriptName="st"/><ChannelNum>31</ChannelNum></TransportMedium></Platform>`
}

func property(name, value string) string {
	return `<Property PropertyName="` + name + `"> ` + value + ` </Property>`
}

func load(text string) (*platform.Catalog, *testenv.Log) {
	log := testenv.NewLog()
	catalog := &platform.Catalog{Log: &log.Log}
	if err := catalog.Read(log.Input(text), table.Options{}); err != nil {
		log.Fail(diag.Location{}, err)
	}
	catalog.Finish()
	return catalog, log
}

func onChannel(channel int) *goes.Message {
	m := &goes.Message{}
	m.Address = opt.Of(goes.Address(0xCE344292))
	m.Channel = channel
	return m
}

func TestSensorConversions(t *testing.T) {
	const linear = "<Algorithm>linear</Algorithm><A>2</A><B>1</B>"
	const atMostSix = "<AbsoluteMax>6</AbsoluteMax>"
	for name, c := range map[string]struct {
		converter, config, own string
		want                   float64
		problem                script.Quality
	}{
		"none":   {converter: "<Algorithm>none</Algorithm>", want: 3},
		"linear": {converter: linear, want: 7},
		"usgs": {
			converter: "<Algorithm>USGS-Standard</Algorithm><A>2</A><B>1</B><C>2</C><D>5</D>",
			want:      37,
		},
		"linear without A": {converter: "<Algorithm>linear</Algorithm><B>1</B>", want: 4},
		"usgs without C":   {converter: "<Algorithm>USGS-Standard</Algorithm><A>0.5</A>", want: 1.5},
		"poly":             {converter: "<Algorithm>Poly-5</Algorithm><A>1</A><D>2</D><F>4</F>", want: 265},
		"properties in order": {
			converter: linear,
			config:    property("offset", "5") + property("scale", "10") + property("preoffset", "1"),
			want:      85,
		},
		"the platform's wins": {config: property("scale", "2"), own: property("Scale", "3"), want: 9},
		"over its limit":      {converter: linear, config: atMostSix, problem: script.OutOfLimits},
		"a wider limit":       {converter: linear, config: atMostSix, own: property("max", "7"), want: 7},
		"replaced": {
			config:  property("minimum", "4") + property("minReplaceValue", "-1"),
			want:    -1,
			problem: script.Replaced,
		},
	} {
		catalog, log := load(station(c.converter, c.config, c.own))
		require.Empty(t, log.Lines, name)
		value, problem := catalog.Find(onChannel(31)).Sensors[1].Value(3)
		assert.InDelta(t, c.want, value, 0, name)
		assert.Equal(t, c.problem, problem, name)
	}
}

func TestLayoutMatchesItsChannel(t *testing.T) {
	catalog, _ := load(station("", "", ""))
	assert.Nil(t, catalog.Find(onChannel(118)), "a random message has another layout")
}

func TestLayoutErrorsHaveLocations(t *testing.T) {
	const header = "address,sensor,count,interval,encoding\n"
	for text, want := range map[string]string{
		station("<Algorithm>cubic</Algorithm>", "", ""):           `in:3: Algorithm: .*"cubic"`,
		strings.Replace(station("", "", ""), "F(S,A", "F(Q,A", 1): `in:2: .*field type "Q"`,
		header + "CE344292,stage,4,,signed\n":                     `in:2: interval: missing`,
		header + "CE344292,stage,1,,\n":                           `in:2: encoding: missing`,
		header + "CE344292,stage,1,,fp2:2\n":                      `in:2: encoding: invalid width`,
	} {
		catalog, log := load(text)
		assert.Regexp(t, want, log.String())
		assert.True(t, catalog.IsEmpty())
	}
}

func withSeasons(platform string) string {
	return `<Database>` + platform + `<EnumList><Enum Name="Season">
		<EnumValue EnumValue="winter"><EditClass>11/15-00:00 03/01-06:00 GMT-07:00</EditClass></EnumValue>
		<EnumValue EnumValue="spring"><EditClass>03/01-00:00 06/01-00:00</EditClass></EnumValue>
		</Enum></EnumList></Database>`
}

func TestSeasons(t *testing.T) {
	onPlatform := func(text, name, season string) string {
		return strings.Replace(text, "<Platform>", "<Platform>"+property(name, season), 1)
	}
	// The winter starts at 07:00 UTC and ends at 13:00 UTC.
	times := []string{"2023-11-15 06:59", "2023-11-15 07:00", "2024-03-01 12:59", "2024-03-01 13:00"}
	for name, c := range map[string]struct {
		platform string
		want     []bool
	}{
		"ignored":         {station("", property("ignoreSeason", "Winter"), ""), []bool{true, false, false, true}},
		"processed":       {station("", "", property("processSeason", "winter")), []bool{false, true, true, false}},
		"on the platform": {onPlatform(station("", "", ""), "ignoreSeason", "spring"), []bool{true, true, false, false}},
		"the sensor's wins": {
			onPlatform(station("", property("ignoreSeason", "winter"), ""), "ignoreSeason", "spring"),
			[]bool{true, false, false, true},
		},
	} {
		catalog, log := load(withSeasons(c.platform))
		require.Empty(t, log.Lines, name)
		var got []bool
		for _, text := range times {
			at, err := time.Parse("2006-01-02 15:04", text)
			require.NoError(t, err)
			got = append(got, catalog.Find(onChannel(31)).Sensors[1].IsInSeason(at))
		}
		assert.Equal(t, c.want, got, name)
	}
	_, log := load(station("", property("ignoreSeason", "thaw"), ""))
	assert.Contains(t, log.String(), `the season "thaw" is not defined`)
}

func TestDataOrderPrecedence(t *testing.T) {
	model := func(order string) string {
		return "<EquipmentModel>" + property("DataOrder", order) + "</EquipmentModel>"
	}
	for name, c := range map[string]struct {
		config, medium, script, sensor string
		isAscending                    bool
	}{
		"by default":             {},
		"the configuration's":    {config: model("A"), isAscending: true},
		"the medium's over that": {config: model("D"), medium: model("A"), isAscending: true},
		"the script's over that": {medium: model("A"), script: "<DataOrder>D</DataOrder>"},
		"the sensor's over all":  {script: "<DataOrder>D</DataOrder>", sensor: property("TimeOrder", "a"), isAscending: true},
	} {
		catalog, log := load(strings.NewReplacer(
			"<PlatformConfig>", "<PlatformConfig>"+c.config, "<ChannelNum>", c.medium+"<ChannelNum>",
			"<FormatStatement", c.script+"<FormatStatement").Replace(station("", c.sensor, "")))
		require.Empty(t, log.Lines, name)
		assert.Equal(t, c.isAscending, catalog.Find(onChannel(31)).Sensors[1].Ascending, name)
	}
}

func TestTimeZoneComesFromTheMediumOrTheSite(t *testing.T) {
	zoneOf := func(site, medium string) (string, *testenv.Log) {
		catalog, log := load(strings.NewReplacer("F(S,A", "F(T,A,4),F(S,A",
			"<Platform>", "<Platform><Site><Timezone>"+site+"</Timezone></Site>",
			"<ChannelNum>", "<TimeZone>"+medium+"</TimeZone><ChannelNum>").Replace(station("", "", "")))
		if catalog.IsEmpty() {
			return "refused", log
		}
		return catalog.Find(onChannel(31)).Zone.String(), log
	}
	for want, zones := range map[string][2]string{
		"UTC": {"", ""}, "America/Denver": {"America/Denver", ""}, "GMT-05:00": {"America/Denver", "GMT-05:00"},
	} {
		got, _ := zoneOf(zones[0], zones[1])
		assert.Equal(t, want, got)
	}
	got, log := zoneOf("Mountain", "")
	assert.Equal(t, "refused", got)
	assert.Contains(t, log.String(), `"Mountain" is not a time zone`)
}

func TestWhatIsNotAppliedIsNamed(t *testing.T) {
	catalog, log := load(`<Database><PresentationGroup GroupName="SI"/>` +
		station("", property("RdbFile", "creek.rdb")+property("cwmsParamType", "Inst")+property("scale", "2"), "") +
		`</Database>`)
	assert.False(t, catalog.IsEmpty())
	require.Len(t, log.Lines, 2)
	assert.Contains(t, log.Lines[0], "the PresentationGroup is not applied")
	assert.Contains(t, log.Lines[1], "the property RdbFile of a ConfigSensor is not applied")
}

func TestASensorCanBeAtAnotherSite(t *testing.T) {
	catalog, _ := load(station("", "", `<Site><SiteName NameType="local">TAILWATER</SiteName></Site>`))
	assert.Equal(t, "TAILWATER", catalog.Find(onChannel(31)).Sensors[1].Site)
}

func TestLabelsOfEquivalentDataTypes(t *testing.T) {
	const stage = `<DataType Standard="SHEF-PE" Code="HG"/>`
	catalog, _ := load(`<Database>` + strings.Replace(station("", stage, ""), "F(S,A,9D,1)", "AsciiSelfDesc()", 1) +
		`<DataTypeEquivalenceList><DataTypeEquivalence>` + stage + `<DataType Standard="Label" Code="Stage"/>` +
		`</DataTypeEquivalence></DataTypeEquivalenceList></Database>`)
	var result script.Result
	require.NoError(t, catalog.Find(onChannel(31)).Script.Run(script.Message{Data: ":STAGE 1 #15 4.5"}, &result))
	require.Len(t, result.Samples, 1)
	assert.Equal(t, 1, result.Samples[0].Sensor)
}

func FuzzLayouts(f *testing.F) {
	f.Add(station("<Algorithm>linear</Algorithm><A>2</A>", property("min", "1"), ""))
	f.Add(withSeasons(station("", property("ignoreSeason", "winter"), "")))
	f.Add(string(testenv.Read(f, testenv.Sample("creek.csv"))))
	f.Add("address,sensor,skip\nCE344292,,1\n")
	f.Fuzz(func(t *testing.T, text string) {
		catalog, _ := load(text)
		if layout := catalog.Find(onChannel(31)); layout != nil {
			require.NotNil(t, layout.Script)
			const data = "bB1L@F\\ 1,2"
			_ = layout.Script.Run(script.Message{Data: data, Bytes: []byte(data), Zone: layout.Zone}, &script.Result{})
			for _, sensor := range layout.Sensors {
				_ = sensor == nil || sensor.IsInSeason(time.Time{})
			}
		}
	})
}
