package platform_test

import (
	"strings"
	"testing"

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
		"poly": {converter: "<Algorithm>Poly-5</Algorithm><A>1</A><D>2</D><F>4</F>", want: 265},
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
		strings.Replace(station("", "", ""), "F(S,A", "F(D,A", 1): `in:2: .*field type "D"`,
		header + "CE344292,stage,4,,signed\n":                     `in:2: interval: missing`,
		header + "CE344292,stage,1,,\n":                           `in:2: encoding: missing`,
		header + "CE344292,stage,1,,fp2:2\n":                      `in:2: encoding: invalid width`,
	} {
		catalog, log := load(text)
		assert.Regexp(t, want, log.String())
		assert.True(t, catalog.IsEmpty())
	}
}

func FuzzLayouts(f *testing.F) {
	f.Add(station("<Algorithm>linear</Algorithm><A>2</A>", property("min", "1"), ""))
	f.Add(string(testenv.Read(f, testenv.Sample("creek.csv"))))
	f.Fuzz(func(t *testing.T, text string) {
		catalog, _ := load(text)
		if layout := catalog.Find(onChannel(31)); layout != nil {
			require.NotNil(t, layout.Script)
			_ = layout.Script.Run(script.Message{Data: "bB1L@F\\ 1,2"}, &script.Result{})
		}
	})
}
