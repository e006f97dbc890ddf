package goes

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/opt"
)

// The check values are from the Catalogue of Parametrised CRC Algorithms.
func TestCRCCheckValues(t *testing.T) {
	checks := map[string]uint16{
		"ARC": 0xBB3D, "CDMA2000": 0x4C06, "CMS": 0xAEE7, "DDS-110": 0x9ECF, "DECT-R": 0x007E, "DECT-X": 0x007F,
		"DNP": 0xEA82, "EN-13757": 0xC2B7, "GENIBUS": 0xD64E, "GSM": 0xCE3C, "IBM-3740": 0x29B1, "IBM-SDLC": 0x906E,
		"ISO-IEC-14443-3-A": 0xBF05, "KERMIT": 0x2189, "LJ1200": 0xBDF4, "M17": 0x772B, "MAXIM-DOW": 0x44C2,
		"MCRF4XX": 0x6F91, "MODBUS": 0x4B37, "NRSC-5": 0xA066, "OPENSAFETY-A": 0x5D38, "OPENSAFETY-B": 0x20FE,
		"PROFIBUS": 0xA819, "RIELLO": 0x63D0, "SPI-FUJITSU": 0xE5CC, "T10-DIF": 0xD0DB, "TELEDISK": 0x0FB3,
		"TMS37157": 0x26B1, "UMTS": 0xFEE8, "USB": 0xB4C8, "XMODEM": 0x31C3,
	}
	require.Len(t, CRCNames(), len(checks))
	checks["ccitt-false"], checks["X-25"] = 0x29B1, 0x906E
	for name, want := range checks {
		crc, err := ParseCRC("CRC-16/" + name)
		require.NoError(t, err, name)
		assert.Equal(t, want, crc.Sum([]byte("123456789")), name)
	}
	_, err := ParseCRC("CRC-16/UNKNOWN")
	assert.ErrorContains(t, err, "CRC-16/KERMIT")
}

// A receiver that runs a CRC over the data and its CRC gets zero only if the
// CRC's bytes are in the right order.
func TestCRCByteOrder(t *testing.T) {
	for _, name := range []string{"CRC-16/KERMIT", "CRC-16/XMODEM"} {
		crc, err := ParseCRC(name)
		require.NoError(t, err)
		codec := Codec{Frame: PacketFrame, CRC: opt.Of(crc)}
		data, problems := pack(codec, `{"transmitter_id":1}`)
		require.Empty(t, problems)
		assert.Zero(t, crc.Sum(data[headSize:]), name)

		var m Message
		require.NoError(t, codec.Unpack(&m, data, nil))
		assert.Empty(t, m.Problems, name)
	}
}

func TestCompactAlphanumericBodyHasText(t *testing.T) {
	// Table 7: H is 100111, G 100110, space 01010, 4 00100, "." 01110 and 5 00101.
	// The flag word 4C says binary, with alphanumeric compaction.
	text := []byte{0b100111_10, 0b0110_0101, 0b0_00100_01, 0b110_00101}
	head := packetHead(0x4C, len(text))
	for name, body := range map[string][]byte{
		"after the flag word": slices.Concat([]byte{0x4C}, text),
		"with fill":           slices.Concat([]byte{0x4C}, text, []byte{0xFF}),
		"in a packet":         slices.Concat(binary.BigEndian.AppendUint32(nil, head), text, []byte{0x12, 0x34}),
	} {
		var m Message
		require.NoError(t, new(Codec).ReadBody(&m, body, nil), name)
		assert.Equal(t, "HG 4.5", m.Text, name)
		assert.Zero(t, m.CheckParity(), name)
	}
}
