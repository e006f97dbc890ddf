package capture

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

const payloadHex = "03C41D4E2C1A3811CAD6800413E1FFFFFFFFD44E083FFFFFFFFFFFFF0C4BE402641000141DC9E803C00A864835931547058AC74B7F"

var payload = unhex(payloadHex)

func unhex(text string) string {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return string(data)
}

func read(data string) ([]goes.Message, *testenv.Log) {
	log := testenv.NewLog()
	var messages []goes.Message
	r := Reader{Yield: func(m *goes.Message, _ diag.Location) error {
		messages = append(messages, *m)
		return nil
	}}
	if err := r.Read(log.Input(data)); err != nil {
		log.Fail(diag.Location{File: "in"}, err)
	}
	return messages, log
}

func wrap(text string, width int) string {
	var b strings.Builder
	for line := range slices.Chunk([]byte(text), width) {
		b.WriteString(string(line) + "\n")
	}
	return b.String()
}

func xxd(data string) string {
	var b strings.Builder
	for at := 0; at < len(data); at += 16 {
		fmt.Fprintf(&b, "%08x: %-40s a=b{cd.ef\n",
			at,
			strings.ReplaceAll(wrap(hex.EncodeToString([]byte(data[at:min(at+16, len(data))])), 4),
				"\n", " "))
	}
	return b.String()
}

func TestPastedPayloadVariants(t *testing.T) {
	spaced := fmt.Sprintf("% x", payload)
	for name, one := range map[string]string{
		"hex":    payloadHex + "\n",
		"spaces": spaced + "\r\n",
		"colons": strings.ReplaceAll(spaced, " ", ":") + "\n",
		"one 0x": "0x" + payloadHex + "\n",
		"C array": "uint8_t m[] = {\n" +
			wrap(fmt.Sprintf("0x%s,", strings.ReplaceAll(spaced, " ", ", 0x")), 48) + "};\n",
		"dump":           wrap(spaced+" ", 48),
		"wrapped":        wrap(payloadHex, 100),
		"hexdump -C":     hex.Dump([]byte(payload)) + "00000035\n",
		"xxd":            xxd(payload),
		"base64":         base64.StdEncoding.EncodeToString([]byte(payload)) + "\n",
		"wrapped base64": wrap(base64.StdEncoding.EncodeToString([]byte(payload)), 64),
		"binary":         payload,
		"flag word":      "\xD0" + payload,
	} {
		got, log := read(strings.Repeat(one, 7))
		assert.Empty(t, log.Lines, name)
		assert.Len(t, got, 7, name)
		for _, m := range got {
			assert.Equal(t, "BEAVER DAM RUN", m.Location, name)
			assert.Empty(t, m.Problems, name)
		}
	}
}

func TestBadLineDoesNotAffectOthers(t *testing.T) {
	for _, bad := range []string{payloadHex[:60], payloadHex[:101], "O" + payloadHex[1:], "hello"} {
		got, log := read(payloadHex + "\n" + bad + "\n" + payloadHex + "\n")
		assert.Len(t, got, 2, bad)
		assert.Equal(t, 1, log.Errors, bad)
		assert.Contains(t, log.String(), "in:2:")
	}
}

func domsat(body string) string {
	return fmt.Sprintf("CE34429224100121231G44-ANN031EXE%05d%s", len(body), body)
}

func TestDOMSAT(t *testing.T) {
	bodies := []string{
		"\"one\r\ntwo  ", "\xD0" + payload, "R 12.5 13.1 14.2 15.3 16.4 17.5 18.6 19.7 20.8 21.9",
		"\xC4\x00\x02\xFF\x80", "b@A@ ",
	}
	for _, frame := range []string{"%s\n", "%s\r\n", "%s", "\x01%s\x02\n", "//START\n%s\n//END\n"} {
		var capture string
		for _, body := range bodies {
			capture += fmt.Sprintf(frame, domsat(body))
		}
		got, log := read(capture)
		assert.Empty(t, log.Lines, frame)
		require.Len(t, got, 5, frame)
		assert.JSONEq(t,
			`{"kind":"ascii","address":"CE344292","time":"2024-04-09T12:12:31Z","code":"G","channel":31,"spacecraft":"E","signal_dbm":44,
			"frequency_offset_hz":-500,"modulation":"N","quality":"N","source":"XE","time_sync":true,"text":"one\r\ntwo  ","payload_hex":"226F6E650D0A74776F2020"}`,
			testenv.Write(t, goes.Fields(), output.JSONLines, got[0]))
		assert.Equal(t, "SN-0042/B", got[1].Serial)
		assert.Equal(t, bodies[2], got[2].Text, "an old message keeps its first letter")
		assert.Equal(t, []any{goes.BinaryKind, "compact_pseudo_binary", bodies[3]},
			[]any{got[3].Kind, goes.BinaryFormats.Name(got[3].BinaryFormat.V), string(got[3].Body)})
		assert.Equal(t, goes.PseudoBinaryKind, got[4].Kind)
	}
}

func TestShortBodyDoesNotConsumeTheNextMessage(t *testing.T) {
	for _, frame := range []string{"%s\n", "%s\r\n", "\x01%s\x02\n", "//START\n%s\n//END\n"} {
		for lost := 1; lost < 70; lost++ {
			got, log := read(strings.Repeat(
				fmt.Sprintf(frame, strings.TrimRight(domsat(" abc"+strings.Repeat(" ", lost)), " ")), 2))
			require.Len(t, got, 2, "%q less %d: %s", frame, lost, log)
			require.Equal(t, []any{"abc", "abc", 0, 2},
				[]any{got[0].Text, got[1].Text, log.Errors, log.Warnings}, "%q less %d",
				frame, lost)
		}
	}
}

func block(id byte, data string) string {
	b := append(le.AppendUint16([]byte{id}, uint16(len(data)+blockOverhead)), data...)
	return string(le.AppendUint16(b, blockCRC.Sum(b)))
}

func hritFile() string {
	seal := func(s string) string { return string(le.AppendUint32([]byte(s), crc32.ChecksumIEEE([]byte(s)))) }
	fields := unhex("010000 1A 40 924234CE 00153121011024 00203121011024 A001 F23F 5841 C4 4910 4E42 0000")
	blocks := block(1, fields+"\xD0"+payload) + block(9, "other") +
		block(2, unhex("020000 02 924234CE 00153121011024 00203121011024 4920")) + block(1, fields+"\x20\xC1")
	return seal(seal(fmt.Sprintf("%-32s%-8dNSOFDCSH%12s", "pH-test.dcs", 64+len(blocks)+4, "")) + blocks)
}

func TestHRIT(t *testing.T) {
	wrapper := wrapperStart + "\x00\x00\x00\x10" + strings.Repeat("\x00", 8)
	got, log := read(hritFile() + wrapper + hritFile())
	assert.Empty(t, log.Lines)
	require.Len(t, got, 6)
	assert.Equal(t, "V2.10", got[0].Firmware)
	assert.JSONEq(t,
		`{"kind":"missed","address":"CE344292","time":"2024-04-09T12:13:11.5Z","end_time":"2024-04-09T12:13:12Z","sequence":2,"channel":73,"rate":300,"spacecraft":"W"}`,
		testenv.Write(t, goes.Fields(), output.JSONLines, got[1]))
	assert.Equal(t, []any{"A", -1.4, []string{"cs2", "parity_errors", "wrong_channel"}},
		[]any{got[2].Text, got[2].FrequencyOffsetHz.V, got[2].Flags})

	for at := range len(hritFile()) {
		damaged := []byte(hritFile())
		damaged[at] ^= 0x10
		got, log := read(string(damaged))
		require.Positive(t, log.Errors, "byte %d", at)
		require.GreaterOrEqual(t, len(got), 2, "byte %d: %s", at, log)
	}
}

const dadds = `[{"TblDcpDataAddrCorr":"CE344292","TblDcpDataChan":31,"TblDcpDataSigStrength":0,"TblDcpDataDtMsgCar":"/Date(1000000000500)/",
"TblDcpDataProcessInfo":"M","TblDcpDataData":"MISSING"}]`

func TestDADDS(t *testing.T) {
	got, _ := read(dadds)
	assert.JSONEq(t,
		`{"kind":"missed","address":"CE344292","time":"2001-09-09T01:46:40.5Z","code":"M","channel":31,"text":"MISSING","payload_hex":"4D495353494E47"}`,
		testenv.Write(t, goes.Fields(), output.JSONLines, got...))
}

var samples = map[string]string{
	"HRIT":       hritFile(),
	"DADDS":      dadds,
	"one a line": domsat(" abc def"),
	"LRGS":       "\x01" + domsat(" abc\r\ndef") + "\x02",
	"EDDN":       "<PRE>\n//START\n" + domsat(" abc\ndef") + "\n//END\n</PRE>",
	"packet":     "\xD0\x00\xA4\xC8" + payload[:41] + "\x12\x34",
	"hex":        payloadHex[:82],
}

func TestEveryTruncationIsReported(t *testing.T) {
	for name, complete := range samples {
		_, log := read(complete)
		require.Empty(t, log.Lines, name)
		for n := 1; n < len(complete); n++ {
			_, log := read(complete[:n])
			require.Positive(t, log.Errors, "%s cut to %d bytes", name, n)
			require.Regexp(t, `^in(:\d+|: offset \d+):`, log.Lines[0], name)
		}
	}
}

func FuzzCapture(f *testing.F) {
	for _, sample := range samples {
		f.Add(sample)
	}
	for _, sample := range []string{xxd(payload), damsNT, satDump, newDADDS, domsat(" a") + "\n==\n"} {
		f.Add(sample)
	}
	f.Fuzz(func(t *testing.T, data string) {
		messages, _ := read(data)
		explained := 0
		r := Reader{
			Yield:   func(*goes.Message, diag.Location) error { explained++; return nil },
			Explain: func([]diag.Span) error { return nil },
		}
		_ = r.Read(testenv.NewLog().Input(data))
		require.Len(t, messages, explained)
	})
}

const (
	damsNT = "NONE\r\nSM\r\n001031E0300" + "24100121231" + "44+0NN30CE344292CE34429200004" +
		"b\xC21L\r\n24100121231250 24100121233000\r\n44.0 2.0 100.0 +1.0 2\r\n"
	satDump = `{"blocks":[{"type":"DCS Message","data_raw":"62c2314c","header":{"channel":31,
	"corrected_address":"ce344292","carrier_start":"2024-04-09 12:12:31.250",
	"message_end":"2024-04-09 12:12:33.5"}}]}`
	newDADDS = `{"data":[{"address":"CE344292","channel":31,"infoCd":"G",
	"time":"2024-04-09T12:12:31.25Z","externalData":"B1L"}],"meta":{}}`
)

func TestSameMessageInEveryCaptureFormat(t *testing.T) {
	for _, capture := range []string{damsNT, satDump, newDADDS} {
		got, log := read(capture)
		require.Len(t, got, 1, "%s", log)
		assert.Equal(t, "CE344292", got[0].Address.V.String())
		assert.Equal(t, "12:12:31.25", got[0].Time.Format("15:04:05.999"))
		assert.Equal(t, 31, got[0].Channel)
		assert.Equal(t, "B1L", got[0].Text)
	}
	got, _ := read(satDump)
	assert.Equal(t, 5*time.Millisecond, time.Duration(got[0].EndTime.Nanosecond()))
}

func TestParityErrorGivesNoValue(t *testing.T) {
	got, log := read(strings.Replace(satDump, "62c2314c", "62c2334c40", 1))
	assert.Equal(t, "B$L@", got[0].Text)
	assert.Contains(t, log.String(), "1 character of CE344292 failed the parity check")
}

func TestSatDumpBodyMayStartWithTheAddress(t *testing.T) {
	// The last has one wrong bit, which the receiver has corrected in the header.
	for _, address := range []string{"", "ce344292", "ce354292"} {
		messages, log := read(strings.Replace(satDump, `"data_raw":"`, `"data_raw":"`+address, 1))
		require.Empty(t, log.Lines, address)
		assert.Equal(t, "B1L", messages[0].Text, address)
	}
}

func TestJSONBodiesObeyTheSizeLimit(t *testing.T) {
	row := func(size int) string {
		return `{"address":"CE344292","infoCd":"G","time":"2024-04-09T12:12:31Z","externalData":"` +
			strings.Repeat("1", size) + `"}`
	}
	messages, log := read(row(99_999) + "\n" + row(100_000))
	assert.Len(t, messages, 1)
	assert.Contains(t, log.String(), "has 100000 characters; a message has at most 99999")
}

func TestFindHeaderAtEveryOffset(t *testing.T) {
	const header = "CE34429210237170454G45+1NN049EXE00054"
	for offset := range 40 {
		for _, filler := range []string{"~", "1 "} {
			data := strings.Repeat(filler, offset)[:offset] + header
			assert.Equal(t, offset, findHeader([]byte(data)), data)
		}
	}
}
