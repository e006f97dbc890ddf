package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
	"avtool/internal/tt"
	"avtool/internal/wav"
)

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestText2ttVectors(t *testing.T) {
	conf := tempFile(t, "direwolf.conf",
		"TTSATSQ BAxxxx\nTTMHEAD BBxxxx\nTTMHEAD BBxxxxxx\nTTMHEAD BBxxxxxxxxxx\nTTMHEAD BBxxxxxxxxxxxx\nTTMHEAD BBxxxxxxxxxxxxxxxx\n")
	decoded := func(keys string) row {
		return rows(t, run(t, keys+"#", "tt", "decode", "--site", conf, "--to", "csv"))[0]
	}
	for _, v := range rows(t,
		strings.ReplaceAll(string(testenv.Read(t, testenv.Corpus(t, "tt/text2tt-vectors.tsv"))), "\t", ",")) {
		text := strings.ToUpper(v["input"])
		keys := v["keys"]
		switch {
		case v["note"] != "":
			// text2tt turns a character that has no key into a space. That
			// silently changes the text, so avtool rejects it.
			_, err := tt.EncodeTwoKey(text)
			require.Error(t, err)
		case v["method"] == "twokey":
			got, _ := tt.EncodeTwoKey(text)
			back, _ := tt.DecodeTwoKey(keys)
			assert.Equal(t, []string{keys, text}, []string{got, back})
		case v["method"] == "multipress":
			got := strings.Trim(run(t, "", "tt", "encode", "--comment", v["input"]), "C#\n")
			assert.Equal(t, []string{keys, text}, []string{
				strings.TrimSuffix(got, "A"),
				decoded("C" + got)["comment"],
			})
		case v["method"] == "call10":
			assert.Equal(t, "AC"+keys+"#\n",
				run(t, "", "tt", "encode", "--callsign", text, "--call-form", "ten_digit"))
			assert.Equal(t, text, decoded("AC" + keys)["callsign"])
		default:
			prefix := map[string]string{"satsq": "BA", "maidenhead": "BB"}[v["method"]]
			r := decoded(prefix + keys)
			assert.Equal(t, text, r["place"])
			assert.Equal(t, prefix+keys+"#\n",
				run(t, "", "tt", "encode", "--site", conf, "--latitude", r["latitude"], "--longitude",
					r["longitude"],
					"--position-format", prefix+strings.Repeat("x", len(keys))))
		}
	}
}

func TestDireWolfTestVectors(t *testing.T) {
	var suite struct {
		Config []string
		Cases  []struct {
			Keys, Call, Symbol, Freq, Comment, Error string
			Lat, Lon                                 float64
		}
	}
	require.NoError(t, json.Unmarshal(testenv.Read(t, testenv.Corpus(t, "tt/direwolf-cases.json")), &suite))
	conf := tempFile(t, "direwolf.conf", strings.Join(suite.Config, "\n"))
	// The cases' "dao" is Dire Wolf's own mark in the comment, which the specification does not have.
	for _, c := range suite.Cases {
		got := try(c.Keys, "tt", "decode", "--site", conf, "--to", "csv")
		if c.Error != "" {
			assert.Contains(t, got.stderr, "checksum", c.Keys)
			continue
		}
		require.Zero(t, got.status, got.stderr)
		r := rows(t, got.stdout)[0]
		assert.Equal(t, []string{c.Call, c.Symbol, c.Comment},
			[]string{
				r["callsign"] + r["object"], cmp.Or(r["symbol"], cmp.Or(r["overlay"], `\`)+"A"), r["comment"],
			},
			c.Keys)
		assert.Equal(t, strings.TrimRight(c.Freq, "0MHz"), r["frequency_mhz"], c.Keys)
		assert.InDeltaSlice(t, []float64{c.Lat, c.Lon},
			[]float64{r.number("latitude"), r.number("longitude")}, 0.0001, c.Keys)
	}
}

func TestTheReferenceSiteAndRecording(t *testing.T) {
	assert.Contains(t,
		run(t, "B934*A27773#", "tt", "decode", "--strict", "--site", testenv.Corpus(t, "../notes/site.yaml")),
		`"place":"Stadium"`)
	assert.Equal(t, "0123456789#\n*ABCD\n",
		run(t, "", "tt", "decode", "--to", "keys", testenv.Corpus(t, "tt/microphone-over-talk-radio.wav")))
}

func TestDireWolfReadsEveryKindOfPacket(t *testing.T) {
	site := tempFile(t, "site.yaml",
		"gateway: {callsign: N0CALL-1, latitude: 37 55.371 N, longitude: 81 07.862 W, frequency_mhz: 147.105, message_to: NET}")
	got := decodeAPRS(t,
		run(t,
			"2024-07-21T14:05:00Z C146520*C100*D44A444*A9A2B42A7A7C71# B25308*A123# B455500690*AB166*AA2B0A1#",
			"tt", "gateway",
			"--site", site))
	for _, want := range []string{
		`Object, "WB4APR-12", HT DTMF user` + "\nN 37 55.4700, W 081 07.8600, 146.520 MHz, PL 100.0",
		`Object, "123-12", numbered box` + "\nN 37 53.0000, W 081 08.0000",
		`Object, "B 1", BIKE` + "\nN 37 55.5000, W 081 06.9000",
		`Object, "147.105tt", Repeater` + "\nN 37 55.3710, W 081 07.8620, 147.105 MHz",
		`for "NET"`,
	} {
		assert.Contains(t, got, want)
	}
}

const keyedCall = "B25308*A9A2B42A7A7C71#"

func tones(t *testing.T, format string) string {
	return run(t, `{"callsign":"WB4APR","overlay":"7","position":"B25308"}`, "tt", "encode", "--to", format)
}

func TestOtherDecodersHearOurTones(t *testing.T) {
	assert.Equal(t, keyedCall+"\n",
		run(t, testenv.Run(t, tones(t, "raw"), "multimon-ng", "-q", "-a", "DTMF", "-t", "raw", "-"), "tt",
			"decode", "--to", "keys"))

	// Dire Wolf's network ports are off, and its audio comes from standard input.
	conf := tempFile(t, "direwolf.conf",
		"ADEVICE stdin null\nARATE 22050\nCHANNEL 0\nMYCALL N0CALL\nDTMF\nAGWPORT 0\nKISSPORT 0\nTTOBJ 0 APP\n")
	heard := testenv.Run(t, "", "sh", "-c", `(cat "$1"; sleep 2) | direwolf -t 0 -c "$0" -`, conf,
		tempFile(t, "tones", tones(t, "raw")))
	assert.Contains(t, heard, keyedCall)
}

func TestEveryEncodingThatSoxWrites(t *testing.T) {
	for _, options := range []string{
		"-b 8 -r 8000", "-b 24 -c 2 -r 96000", "-b 32 -r 44100", "-e float -b 32 -r 48000",
		"-e mu-law -r 8000", "-e a-law -r 11025",
	} {
		converted := testenv.Run(t, tones(t, "raw"), "sox",
			strings.Fields("-t raw -r 22050 -e signed -b 16 -c 1 - "+options+" -t wav -")...)
		assert.Equal(t, keyedCall+"\n", run(t, converted, "tt", "decode", "--to", "keys"), options)
	}
}

func TestSpeechGivesNoKey(t *testing.T) {
	const broadcast = "Example Bay information golf. Wind two seven zero at one two, visibility one zero. Few clouds at four thousand five hundred. " +
		"Temperature one eight, dew point one one. Altimeter two niner niner two. Landing and departing runway two zero. Advise on initial contact."
	for _, voice := range []string{"en-us", "en-us+f3", "en-gb+m3"} {
		assert.Empty(t,
			run(t, testenv.Run(t, broadcast, "espeak-ng", "--stdout", "-v", voice), "tt", "decode", "--to",
				"keys"),
			voice)
	}
}

func TestRecordedSpeechAndMusicGiveNoKey(t *testing.T) {
	files := testenv.NeedFiles(t, "/usr/share/asterisk/sounds/*/*.wav", "/usr/share/asterisk/moh/*.wav")
	assert.Empty(t, run(t, "", append([]string{"tt", "decode", "--to", "keys"}, files...)...))
}

func TestFromARecordThroughNoiseToAPacket(t *testing.T) {
	clean := tones(t, "wav")
	random := rand.New(rand.NewPCG(1, 1))
	noisy := []byte(clean[:44])
	for i := 44; i < len(clean); i += 2 {
		sample := float64(int16(clean[i])|int16(clean[i+1])<<8)/4 + 4000*random.NormFloat64() // 0 dB within 4 kHz
		noisy = wav.AppendSamples(noisy, []int16{int16(sample)})
	}
	packets := run(t, string(noisy), "tt", "gateway", "--site",
		tempFile(t, "site.yaml", "gateway: {latitude: 37.9, longitude: -81.1}"), "--start",
		"2024-07-21 14:05")
	assert.Equal(t, 7, strings.Count(packets, ";WB4APR-12*211405z3753.  N708108.  WA\n"))
	assert.Contains(t, decodeAPRS(t, packets), "N 37 53.0000, W 081 08.0000")
}

func TestTruncatedRecordingGivesItsKeys(t *testing.T) {
	whole := tones(t, "wav")
	got := try(whole[:len(whole)/2], "tt", "decode", "--to", "keys")
	assert.Equal(t, []any{1, keyedCall[:11] + "\n"}, []any{got.status, got.stdout})
	assert.Contains(t, got.stderr, "truncated")
}

// The frame is derived from AX.25: each character shifted left, then the SSID
// byte.
func TestKISS(t *testing.T) {
	got := run(t, "2024-07-21T14:05:00Z A123#", "tt", "gateway", "--site", testenv.Sample("site.yaml"),
		"--to", "kiss")
	assert.True(t,
		strings.HasPrefix(got,
			"\xC0\x00"+"\x82\xA0\xA8\x60\x60\x62\xE0"+"\x9C\x60\x86\x82\x98\x98\x62"+
				"\xAE\x92\x88\x8A\x62\x40\x63"+
				"\x03\xF0;123-12   *211405z3755.50N\\08106.90WA\xC0"), "%q", got)
}

func TestLiveGatewayRepliesAndSavesImmediately(t *testing.T) {
	state := filepath.Join(t.TempDir(), "state.json")
	in, keys := io.Pipe()
	printed, out := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- Run(
			[]string{
				"tt", "gateway", "--site", testenv.Sample("site.yaml"), "--to", "jsonl", "--state", state,
			},
			Streams{in, out, io.Discard})
		_ = out.Close()
	}()
	_, err := io.WriteString(keys, "oops\nA9A2B42A7A7C71#\n")
	require.NoError(t, err)
	events := bufio.NewScanner(printed)
	for _, want := range []string{`"reply":"nak"`, `"text":"APR"`, `;WB4APR-12*`} {
		require.True(t, events.Scan())
		assert.Contains(t, events.Text(), want)
	}
	assert.Contains(t, string(testenv.Read(t, state)), "WB4APR")
	require.NoError(t, keys.Close())
	_, _ = io.Copy(io.Discard, printed)
	assert.Zero(t, <-status)
}
