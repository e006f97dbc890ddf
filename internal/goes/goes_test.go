package goes

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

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

// The payload was computed for this record by another program.
const (
	exampleRecord = `{"latitude":39.49012,"longitude":-76.66034,"transmitter_id":17,"serial":"SN-0042/B","firmware":"V2.10",
		"prime":{"channel":49,"rate":300,"format":"pseudo_binary","mode":"self_timed","first":"00:04:50","interval":"01:00:00","window_s":10},
		"second":{"channel":119,"rate":300,"format":"ascii","mode":"random","interval":"00:15:00"},"location":"BEAVER DAM RUN"}`
	examplePayload = "03C41D4E2C1A3811CAD6800413E1FFFFFFFFD44E083FFFFFFFFFFFFF0C4BE402641000141DC9E803C00A864835931547058AC74B7F"
)

func pack(r Codec, text string) ([]byte, string) {
	messages, log := testenv.Records(Fields(), text)
	if len(messages) == 0 {
		return nil, log.String()
	}
	data, err := r.Pack(nil, &messages[0], func(warning error) { log.Warn(diag.Location{}, warning) })
	if err != nil {
		return nil, err.Error()
	}
	return data, log.String()
}

func bitsOf(data []byte) string {
	return strings.NewReplacer("[", "", " ", "", "]", "").Replace(fmt.Sprintf("%08b", data))
}

func TestReferencePayload(t *testing.T) {
	data, log := pack(Codec{}, exampleRecord)
	assert.Equal(t, examplePayload, fmt.Sprintf("%X", data), log)
}

func TestFieldBitOffsets(t *testing.T) {
	const prime, second = `"prime":{"channel":1,`, `"second":{"channel":1,`
	const timed = prime +
		`"mode":"self_timed","first":"23:59:58","interval":"24:00:00","window_s":110}`
	for _, c := range []struct {
		member   string
		readings Codec
		at       int
		want     string
	}{
		{
			`"latitude":90,"longitude":-0.00001`, Codec{}, 0,
			"00" + "00100010010101010001000000" + "11111111111111111111111111",
		},
		{`"latitude":0.000015,"longitude":0`, Codec{}, 25, "010"},
		{`"serial":""`, Codec{}, 2, "01111111111111111111111111" + "01111111111111111111111111"},
		{`"transmitter_id":513`, Codec{}, 54, "1000000001"},
		{
			`"serial":"09 +,-./"`, Codec{}, 64,
			"00000" + "01001" + "01010" + "01011" + "01100" + "01101" + "01110" + "01111" +
				"1111111111",
		},
		{
			`"firmware":"AEZ\r\n#=:;"`, Codec{}, 144,
			"100000" + "100100" + "111001" + "111010" + "111011" + "111100" + "111101" + "111110" +
				"111111",
		},
		{`"prime":{"channel":566,"rate":1200,"format":"binary","binary_format":"compact_numeric","mode":"interrogate"}`,
			Codec{}, 224,
			"1000110110" + "010" + "010" + "010" + "011" + strings.Repeat("1", 17) +
				strings.Repeat("0", 25+40)},
		{
			timed, Codec{}, 243,
			"001" + "10111" + "111011" + "111010" + "11000" + "000000" + "000000" + "11011100",
		},
		{prime + `"format":"ascii"}`, Codec{}, 237, "001" + "111"},
		{prime + `"format":"ascii"}`, Codec{BinaryFormatCodes: FromTable}, 237, "001" + "000"},
		{
			prime + `"format":"binary","binary_format":"compact_alphanumeric"}`,
			Codec{BinaryFormatCodes: FromTable}, 240, "100",
		},
		{
			second + `"rate":1200,"mode":"random","interval":"00:05:15"}`, Codec{}, 288,
			"0000000001" + "010" + "000" + "111" + "010" + "0" + "00000" + "000101" + "001111",
		},
		{second + `"rate":1200}`, Codec{SecondRateCodes: FromText}, 298, "001"},
		{
			`"manufacturer_data":"1","location":"AB","flex":[{"type":7,"hex":"00"}]`, Codec{},
			328,
			"00000001" + "1000001000011111" + "10000000" + "00001111" + "11100000" + "00000000",
		},
		{`"time_sync":true`, Codec{Frame: FlagFrame}, 0, "01010010"},
		{
			`"address":"CE344292"`, Codec{Frame: PacketFrame, CRC: opt.Of(CRC{Polynomial: 1})}, 0,
			bitsOf([]byte("\xCE\x34\x42\x92\xD0\x00\xA4\xC8")),
		},
	} {
		data, log := pack(c.readings, "{"+c.member+"}")
		require.NotNil(t, data, log)
		assert.Equal(t, c.want, bitsOf(data)[c.at:c.at+len(c.want)], c.member)
	}
}

func TestPackErrors(t *testing.T) {
	const prime = `"prime":{"channel":1,`
	for member, want := range map[string]string{
		`"latitude":1`:                                 "longitude: missing",
		`"transmitter_id":1024`:                        "use 0 to 1023",
		`"serial":"ABCDEFGHIJKLMN"`:                    "needs 84 bits, but the field has 80",
		`"location":"` + strings.Repeat("A", 43) + `"`: "the field has 256",
		`"prime":{"channel":267}`:                      "prime.channel: 267 is no channel",
		prime + `"rate":100}`:                          "use 300 or 1200",
		prime +
			`"format":"ascii","binary_format":"open"}`: "goes only with the format binary",
		prime +
			`"mode":"random","interval":"00:04:45"}`: "prime.interval: 00:04:45 is not allowed",
		prime + `"mode":"random","interval":"00:05:10"}`: "steps of 15 s",
		prime +
			`"mode":"interrogate","first":"00:00:00"}`: "goes only with the mode self_timed",
		prime +
			`"mode":"self_timed","interval":"1:00:00"}`: "prime.first: the mode self_timed needs one",
		`"second":{"channel":1,"mode":"self_timed"}`: "second.mode",
		`"serial":"1.23E+11"`:                        "spreadsheet",
		`"kind":"ascii"`:                             "only identify",
		`"location":"` + strings.Repeat("A", 40) +
			`","manufacturer_data":"ABCDE"`: "manufacturer_data: brings the flex fields to 36 bytes",
	} {
		data, log := pack(Codec{}, "{"+member+"}")
		assert.Nil(t, data, member)
		assert.Contains(t, log, want)
	}
	_, log := pack(Codec{}, `{"serial":"a_b","transmitter_id":1}`)
	assert.Contains(t, log, `"a_b" is sent as "A B"`)
}

func TestForbiddenValuesAreListed(t *testing.T) {
	for want, change := range map[string]struct {
		f     field
		value int
	}{
		"format_version: version 1":  {versionField, 1},
		"latitude: 123.":             {field{at: 4, bits: 1}, 1},
		"serial: the bits after":     {field{at: 143, bits: 1}, 1},
		"prime.channel: 817":         {field{at: 224, bits: 2}, 3},
		"prime.rate: code 101":       {primeSection.rate, 4},
		"prime.first: 00:60:50":      {field{at: 251, bits: 3}, 7},
		"second.unused":              {secondSection.unused, 1},
		"flex: the field at byte 41": {field{at: 331, bits: 1}, 1},
	} {
		data, err := hex.DecodeString(examplePayload)
		require.NoError(t, err)
		flip := make([]byte, len(data))
		change.f.put(flip, change.value)
		for i := range data {
			data[i] ^= flip[i]
		}
		var m Message
		require.NoError(t, new(Codec).Unpack(&m, data, nil))
		require.Len(t, m.Problems, 1, want)
		require.ErrorContains(t, m.Problems[0], want)
		assert.Equal(t, "V2.10", m.Firmware)
	}
}

func drawChannel(t *rapid.T, modes ...Mode) opt.Value[Channel] {
	c := Channel{
		Number: rapid.OneOf(rapid.IntRange(1, 266), rapid.IntRange(301, 566)).Draw(t, "channel"),
		Rate:   rapid.SampledFrom([]int{300, 1200}).Draw(t, "rate"),
		Format: Format(rapid.IntRange(0, 3).Draw(t, "format")),
		Mode:   rapid.SampledFrom(modes).Draw(t, "mode"),
	}
	c.BinaryFormat = opt.If(BinaryFormat(rapid.IntRange(0, 3).Draw(t, "binary")),
		c.Format == BinaryMessages)
	c.Interval = opt.If(HMSOf(quantity.Clock(15*rapid.IntRange(20, 5760).Draw(t, "interval"))),
		c.Mode != Interrogate)
	c.First = opt.If(HMSOf(quantity.Clock(rapid.IntRange(0, 86399).Draw(t, "first"))),
		c.Mode == SelfTimed)
	c.WindowS = opt.If(float64(rapid.IntRange(2, 220).Draw(t, "window"))/2, c.Mode == SelfTimed)
	return opt.If(c, rapid.Bool().Draw(t, "present"))
}

func TestPackAndUnpackAreInverses(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune(shortCodes+longCodes)), 0, 13, -1)
		r := Codec{
			CodeSource(rapid.IntRange(0, 2).Draw(t, "codes")),
			CodeSource(rapid.IntRange(0, 2).Draw(t, "rates")),
			opt.Of(CRC{Polynomial: 0x8005}),
			Frame(rapid.IntRange(1, 3).Draw(t, "frame")),
		}
		want := Message{Identify: Identify{
			TransmitterID:    opt.Of(rapid.IntRange(0, 1023).Draw(t, "id")),
			Serial:           text.Draw(t, "serial"),
			Firmware:         text.Draw(t, "firmware"),
			Location:         text.Draw(t, "location"),
			ManufacturerData: text.Draw(t, "data"),
			Prime:            drawChannel(t, SelfTimed, Random, Interrogate),
			Second:           drawChannel(t, Random, Interrogate),
		}}
		if rapid.Bool().Draw(t, "more") {
			want.Position = record.CoordinatesOf(geo.Point{
				Lat: float64(rapid.IntRange(-9e6, 9e6).Draw(t, "lat")) / 1e5,
				Lon: float64(rapid.IntRange(-18e6, 18e6).Draw(t, "lon")) / 1e5,
			})
			want.Flex = []Flex{{5, rapid.SliceOfN(rapid.Byte(), 1, 12).Draw(t, "flex")}}
			want.Address = opt.If[Address](0xCE344292, r.Frame == PacketFrame)
		}
		want.TimeSync = opt.If(rapid.Bool().Draw(t, "sync"), r.Frame != PayloadFrame)
		data, err := r.Pack(nil, &want, func(error) {})
		require.NoError(t, err)

		var got Message
		detecting := r
		detecting.Frame = AnyFrame
		require.NoError(t, detecting.Unpack(&got, data, nil))
		want.CRC = got.CRC
		require.Equal(t, want, got)
		for _, format := range []output.Format{output.JSON, output.CSV} {
			again, log := pack(r, testenv.Write(t, Fields(), format, got))
			require.Equal(t, data, again, log)
		}
	})
}

func TestCheckBits(t *testing.T) {
	require.NoError(t, Address(0xCE344292).Validate())
	for _, wrong := range []Address{0xCE344293, 0x4E344292, 0xCE354290} {
		require.ErrorContains(t, wrong.Validate(), "the nearest address is CE344292")
	}
	// The check value that catalogues give for CRC-16/CCITT-FALSE.
	assert.EqualValues(t, 0x29B1, CRC{Polynomial: 0x1021, Initial: 0xFFFF}.Sum([]byte("123456789")))

	data, _ := pack(Codec{Frame: PacketFrame, CRC: opt.Of(CRC{Polynomial: 0x1021})}, exampleRecord)
	data[len(data)-1]++
	var unchecked, checked Message
	require.NoError(t, new(Codec).Unpack(&unchecked, data, nil))
	require.NoError(t, (&Codec{CRC: opt.Of(CRC{Polynomial: 0x1021})}).Unpack(&checked, data, nil))
	assert.Empty(t, unchecked.Problems)
	assert.Len(t, checked.Problems, 1)
}

func TestValues(t *testing.T) {
	for _, c := range []struct {
		format     ValueFormat
		text, want string
	}{
		{ValueFormat{Unsigned, 1, 3, 0}, "xC@y///|?G ", `"values":[12345,null,249799]`},
		{ValueFormat{Signed, 0, 3, 0}, "|?G", `"values":[-12345]`},
		{ValueFormat{Signed, 0, 1, 0}, "?\x7fA", `"values":[-1,-1,1]`},
		{ValueFormat{FP2, 0, 3, 0}, "DRfI?~LRf", `"values":[11.9,null,-11.9]`},
		{
			ValueFormat{Sutron, 0, 3, 0},
			"B1@@Gt@Gs@Sx@Sr@@i@@iL",
			`"values":[500,499,1272,1266,41,41],"group":"1","age_min":0,"battery_v":13.408`,
		},
		{
			ValueFormat{Sutron, 0, 3, 0},
			"C1+ABeHq@A@E|@FG@FM+BBeHq@A@@O.K",
			`"values":[380,391,397,15],"group":"1","sensors":[{"index":1,"day":165,"time":"09:21:00","interval_min":1,"values":[380,391,397]},`,
		},
		{
			ValueFormat{Sutron, 0, 3, 0},
			"D1D~A8@NI@NH@NG@NF@NE@DGF",
			`"day":318,"time":"02:00:00","values":[905,904,903,902,901,263]}],"battery_v":12.004`,
		},
	} {
		m := Message{Kind: ASCIIKind, Text: c.text}
		c.format.Read(&m, func(warning error) { t.Error(warning) })
		assert.Contains(t, testenv.Write(t, Fields(), output.JSONLines, m), c.want)
	}
}

func FuzzValues(f *testing.F) {
	f.Add("C1+ABeHq@A@E|@FG@FM+BBeHq@A@@O.K", uint8(4))
	f.Fuzz(func(t *testing.T, text string, encoding uint8) {
		m := Message{Kind: ASCIIKind, Text: withoutParity([]byte(text))}
		ValueFormat{Encoding(encoding % 5), 0, 3, 0}.Read(&m, func(error) {})
		require.LessOrEqual(t, 3*len(m.Numbers), len(text))
	})
}
