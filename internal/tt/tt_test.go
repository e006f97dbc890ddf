package tt

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

var codec = Codec{Warn: func(error) {}}

// decode returns the members of a string's record after its keys, or the error.
func decode(keys string) string {
	r, err := codec.Decode(keys, nil)
	if err != nil {
		return err.Error()
	}
	r.Keys = ""
	return strings.Trim(strings.TrimPrefix(string(Fields().AppendJSON(nil, &r)), `{"kind":"report",`), "{}")
}

func encode(members string) (keys string, log *testenv.Log) {
	reports, log := testenv.Records(Fields(), "{"+members+"}")
	for i := range reports {
		encoded, err := (&Codec{Warn: func(warning error) { log.Warn(diag.Location{}, warning) }}).Encode(
			&reports[i], "")
		if err == nil {
			return encoded.Keys, log
		}
		log.BadRecord(diag.Location{}, err)
	}
	return "", log
}

// These are the specification's examples and Dire Wolf's forms. Each is tested
// in both directions.
var examples = map[string]string{
	"A9A2B42A7A7C71#":                   `"callsign":"WB4APR","call_form":"full","overlay":"7"`,
	"A2A7A7C75#":                        `"callsign":"APR","call_form":"full","overlay":"7"`,
	"A27773#":                           `"callsign":"277","call_form":"suffix","overlay":"7"`,
	"A26491#":                           `"callsign":"264","call_form":"suffix","overlay":"9"`,
	"A6795A7#":                          `"callsign":"679","call_form":"suffix","overlay":"J"`,
	"A277#":                             `"callsign":"277","call_form":"short"`,
	"A123#":                             `"callsign":"123","call_form":"short"`,
	"AC9242771558#":                     `"callsign":"WB4APR","call_form":"ten_digit"`,
	"AC27722#":                          `"callsign":"APR","call_form":"five_digit"`,
	"AB166*AA2B0A1#":                    `"object":"B 1","symbol":"/b"`,
	"AB0335A*AA1#":                      `"object":"1","symbol":"JA"`,
	"C074*CA4701#":                      `"ctcss_hz":74.4,"comment":"O!"`,
	"C2A22A222A2222#":                   `"comment":"ABC2"`,
	"C222A*C0*D10A00#":                  `"comment":"C","status":"clear","message":"1 0"`,
	"D88*1405#":                         `"kind":"clock","clock":"14:05:00"`,
	"11#":                               `"kind":"query"`,
	"B23050*C146520*C2*A9A2B42A7A7C71#": `"callsign":"WB4APR","call_form":"full","overlay":"7","position":"B23050","frequency_mhz":146.52,"status":"enroute"`,
}

func TestExamples(t *testing.T) {
	for keys, members := range examples {
		assert.Equal(t, members, decode(keys))
		got, log := encode(members)
		assert.Equal(t, keys, got, log)
	}
}

func TestShorterFormsOfAFullCall(t *testing.T) {
	for members, want := range map[string]string{
		`"callsign":"wb4apr","overlay":7,"call_form":"suffix"`:  "A27773#",
		`"callsign":"NB6G","overlay":"9","call_form":"suffix"`:  "A26491#",
		`"callsign":"WB4APR","overlay":7,"call_form":"spelled"`: "A2A7A7C75#",
		`"callsign":"WB4APR","call_form":"short"`:               "A277#",
	} {
		got, _ := encode(members)
		assert.Equal(t, want, got)
	}
	_, log := encode(`"callsign":"ABCDEF","overlay":"G"`)
	assert.Contains(t, log.String(), "needs 17 keys, but a radio's memory holds 16")
}

func TestEditingAndBadKeys(t *testing.T) {
	for keys, want := range map[string]string{
		"C443B4A2#":      `"comment":"IA"`,
		"B112*C44CA123#": `"callsign":"123","call_form":"short"`,
		"C44C*A123#":     ErrCancelled.Error(),
		"A2A7A7C71#":     `checksum: "A2A7A7C71" ends in 1, but 5 was expected`,
		"A2771A7#":       "overlay: 1A names no letter",
		"A2D16#":         "callsign: 2D names no letter",
		"C22222#":        "comment: 5 presses of 2",
		"B2305*A123#":    "position: B2 takes 4 digits, not 3",
		"D88*2460#":      "clock:",
		"A123":           "has no # after it",
		"123#":           "starts with a digit",
		"AB199#":         "symbol:",
	} {
		assert.Contains(t, decode(keys), want, keys)
	}
}

func TestDecodeIsTheInverseOfEncode(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		matching := func(pattern string) string { return rapid.StringMatching(pattern).Draw(t, pattern) }
		want := Report{
			CallForm: opt.Of(rapid.SampledFrom([]CallForm{Full, Suffix, Short, TenDigit, FiveDigit}).
				Draw(t, "form")),
			Position: matching(`(B0\d|B1\d\d|B4\d{8}|B9\d{1,4})?`), Message: matching(`[A-Z0-9 ]{0,6}`),
			Comment: matching(`[A-Z0-9 ]{0,4}|[ -~]{0,6}!`), Object: matching(`([A-Z0-9][A-Z ]{0,7}\d)?`),
		}
		want.Callsign = matching(
			[]string{
				Full:      `[A-Z][A-Z0-9]{0,5}`,
				Suffix:    `\d{3}`,
				Short:     `\d{3}`,
				TenDigit:  `[A-Z0-9]{1,6}`,
				FiveDigit: `[A-Z0-9]{3}`,
			}[want.CallForm.V])
		if want.CallForm.V <= Suffix {
			want.Overlay = matching(`[A-Z0-9]`)
		}
		if rapid.Bool().Draw(t, "more") {
			want.Status = rapid.SampledFrom(Statuses[:]).Draw(t, "status")
			want.ClearsStatus = want.Status == ClearStatus
			want.CTCSSHz = opt.Of(rapid.SampledFrom(ctcssTones).Draw(t, "tone"))
			want.FrequencyMHz = opt.Of(float64(rapid.IntRange(0, 999999).Draw(t, "kHz")) / 1000)
			want.Symbol = aprs.Symbol([]byte(matching(`[/\\A-Z0-9][!-~]`)))
		}
		reports, log := testenv.Records(Fields(), testenv.Write(t, Fields(), output.CSV, want))
		require.Len(t, reports, 1, log)
		encoded, err := codec.Encode(&reports[0], "")
		require.NoError(t, err)
		got, err := codec.Decode(encoded.Keys, nil)
		require.NoError(t, err)
		want.Keys = encoded.Keys
		require.Equal(t, want, got)
	})
}

func TestParseLine(t *testing.T) {
	for _, text := range []string{
		"a27-77 3#", "14:05:01 A27773#", "[12/21/2026 14:05] A27773#", "2024-07-21T14:05:00Z A27773#",
		"[2024-07-21 14:05:00] DTMF: A27773#",
	} {
		line, err := ParseLine(text)
		require.NoError(t, err)
		assert.Equal(t, "A27773#", line.Keys)
	}
	_, err := ParseLine("A27O73#")
	require.ErrorContains(t, err, "'O', which is no key")
}

func FuzzKeys(f *testing.F) {
	for keys := range examples {
		f.Add(keys)
	}
	f.Fuzz(func(t *testing.T, text string) {
		line, _ := ParseLine(text)
		keys, _, _ := strings.Cut(line.Keys, "#")
		r, err := codec.Decode(keys+"#", &diag.Trace{})
		if err != nil {
			return
		}
		if encoded, err := codec.Encode(&r, ""); err == nil {
			again, err := codec.Decode(encoded.Keys, nil)
			require.NoError(t, err)
			require.Equal(t, []string{r.Callsign, r.Position, r.Status, r.Message},
				[]string{again.Callsign, again.Position, again.Status, again.Message})
		}
	})
}
