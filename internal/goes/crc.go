package goes

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// CRC holds the parameters of a CRC-16, as the Catalogue of Parametrised CRC
// Algorithms defines them.
type CRC struct {
	Polynomial, Initial, FinalXOR uint16
	// IsReflected is set if each byte is processed least significant bit first.
	IsReflected bool
}

type namedCRC struct {
	names string // the catalogue's name, then its aliases
	CRC
}

var crcCatalogue = []namedCRC{
	{"ARC IBM LHA", CRC{Polynomial: 0x8005, IsReflected: true}},
	{"CDMA2000", CRC{Polynomial: 0xC867, Initial: 0xFFFF}},
	{"CMS", CRC{Polynomial: 0x8005, Initial: 0xFFFF}},
	{"DDS-110", CRC{Polynomial: 0x8005, Initial: 0x800D}},
	{"DECT-R", CRC{Polynomial: 0x0589, FinalXOR: 0x0001}},
	{"DECT-X", CRC{Polynomial: 0x0589}},
	{"DNP", CRC{Polynomial: 0x3D65, FinalXOR: 0xFFFF, IsReflected: true}},
	{"EN-13757", CRC{Polynomial: 0x3D65, FinalXOR: 0xFFFF}},
	{"GENIBUS DARC EPC I-CODE", CRC{Polynomial: 0x1021, Initial: 0xFFFF, FinalXOR: 0xFFFF}},
	{"GSM", CRC{Polynomial: 0x1021, FinalXOR: 0xFFFF}},
	{"IBM-3740 CCITT-FALSE AUTOSAR", CRC{Polynomial: 0x1021, Initial: 0xFFFF}},
	{"IBM-SDLC X-25 X25 ISO-HDLC", CRC{Polynomial: 0x1021, Initial: 0xFFFF, FinalXOR: 0xFFFF, IsReflected: true}},
	{"ISO-IEC-14443-3-A", CRC{Polynomial: 0x1021, Initial: 0xC6C6, IsReflected: true}},
	{"KERMIT CCITT CCITT-TRUE V-41-LSB", CRC{Polynomial: 0x1021, IsReflected: true}},
	{"LJ1200", CRC{Polynomial: 0x6F63}},
	{"M17", CRC{Polynomial: 0x5935, Initial: 0xFFFF}},
	{"MAXIM-DOW MAXIM", CRC{Polynomial: 0x8005, FinalXOR: 0xFFFF, IsReflected: true}},
	{"MCRF4XX", CRC{Polynomial: 0x1021, Initial: 0xFFFF, IsReflected: true}},
	{"MODBUS", CRC{Polynomial: 0x8005, Initial: 0xFFFF, IsReflected: true}},
	{"NRSC-5", CRC{Polynomial: 0x080B, Initial: 0xFFFF, IsReflected: true}},
	{"OPENSAFETY-A", CRC{Polynomial: 0x5935}},
	{"OPENSAFETY-B", CRC{Polynomial: 0x755B}},
	{"PROFIBUS", CRC{Polynomial: 0x1DCF, Initial: 0xFFFF, FinalXOR: 0xFFFF}},
	{"RIELLO", CRC{Polynomial: 0x1021, Initial: 0xB2AA, IsReflected: true}},
	{"SPI-FUJITSU AUG-CCITT", CRC{Polynomial: 0x1021, Initial: 0x1D0F}},
	{"T10-DIF", CRC{Polynomial: 0x8BB7}},
	{"TELEDISK", CRC{Polynomial: 0xA097}},
	{"TMS37157", CRC{Polynomial: 0x1021, Initial: 0x89EC, IsReflected: true}},
	{"UMTS BUYPASS VERIFONE", CRC{Polynomial: 0x8005}},
	{"USB", CRC{Polynomial: 0x8005, Initial: 0xFFFF, FinalXOR: 0xFFFF, IsReflected: true}},
	{"XMODEM ACORN LTE V-41-MSB", CRC{Polynomial: 0x1021}},
}

const crcNamePrefix = "CRC-16/"

// CRCNames returns the catalogue names that ParseCRC accepts, without aliases.
func CRCNames() (names []string) {
	for _, entry := range crcCatalogue {
		names = append(names, crcNamePrefix+strings.Fields(entry.names)[0])
	}
	return names
}

// ParseCRC reads a catalogue name such as CRC-16/KERMIT, or "POLY" or
// "POLY,INIT" in hexadecimal for a CRC that is not reflected.
func ParseCRC(text string) (CRC, error) {
	name := strings.ToUpper(text)
	name = strings.TrimPrefix(strings.TrimPrefix(name, crcNamePrefix), "CRC16/")
	for _, entry := range crcCatalogue {
		if slices.Contains(strings.Fields(entry.names), name) {
			return entry.CRC, nil
		}
	}
	polynomial, initial, found := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "0x", ""), ",")
	if !found {
		initial = "0"
	}
	p, errPolynomial := strconv.ParseUint(polynomial, 16, 16)
	i, errInitial := strconv.ParseUint(initial, 16, 16)
	if errPolynomial != nil || errInitial != nil || p == 0 {
		return CRC{}, errors.New("expected POLY or POLY,INIT, each with up to four hexadecimal digits, or one of " +
			strings.Join(CRCNames(), ", "))
	}
	return CRC{Polynomial: uint16(p), Initial: uint16(i)}, nil
}

// Sum returns the CRC of data.
func (c CRC) Sum(data []byte) uint16 {
	sum := c.Initial
	for _, b := range data {
		if c.IsReflected {
			b = bits.Reverse8(b)
		}
		sum ^= uint16(b) << 8
		for range 8 {
			sum = sum<<1 ^ c.Polynomial*(sum>>15)
		}
	}
	if c.IsReflected {
		sum = bits.Reverse16(sum)
	}
	return sum ^ c.FinalXOR
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// byteOrder returns the order of the CRC's bytes in a packet. By convention a
// reflected CRC is sent low byte first, which keeps its bits in one order.
func (c CRC) byteOrder() byteOrder {
	if c.IsReflected {
		return binary.LittleEndian
	}
	return binary.BigEndian
}
