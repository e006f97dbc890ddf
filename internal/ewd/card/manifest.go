package card

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"

	"avtool/internal/ewd"
)

// Manifest lists the points that came from the lists at the last update.
//
// Its file is the line "avtool card manifest 1", the CRC-32 of the airport file, a
// fingerprint of each point, and the CRC-32 of everything before it. Numbers are
// little-endian.
type Manifest struct {
	airportsCRC uint32
	points      fingerprints
	// isOutdated is set if something other than an update has since rebuilt the card.
	isOutdated bool
}

// MatchesAirports reports whether an airport file is the one that the last update wrote.
func (m *Manifest) MatchesAirports(data []byte) bool {
	return crc32.ChecksumIEEE(data) == m.airportsCRC
}

// MarkOutdated records that the card has a different airport file. An instrument never
// writes that file, so the points that the manifest lacks need not be the pilot's.
func (m *Manifest) MarkOutdated() { m.isOutdated = true }

type fingerprints []fingerprint

// fingerprint is a point's ident, padded with zeros, and the CRC-32 of its record.
type fingerprint [ewd.MaxIdent + crc32.Size]byte

const (
	manifestSignature = "avtool card manifest "
	manifestVersion   = 1
)

// The errors of ParseManifest.
var (
	ErrDamagedManifest = errors.New("the manifest is damaged")
	ErrNewerManifest   = errors.New("a later release of avtool wrote this manifest")
)

func fingerprintsOf(points []ewd.Waypoint) fingerprints {
	m := make(fingerprints, len(points))
	var record []byte
	for i := range points {
		// The record is encoded again because instruments leave junk in the padding.
		record = points[i].AppendRecord(record[:0])
		copy(m[i][:ewd.MaxIdent], points[i].Ident)
		binary.LittleEndian.PutUint32(m[i][ewd.MaxIdent:], crc32.ChecksumIEEE(record))
	}
	return m
}

func (f fingerprint) ident() string { return string(bytes.TrimRight(f[:ewd.MaxIdent], "\x00")) }

func (m fingerprints) set() map[fingerprint]bool {
	set := make(map[fingerprint]bool, len(m))
	for _, f := range m {
		set[f] = true
	}
	return set
}

func (m *Manifest) bytes() []byte {
	data := fmt.Appendf(nil, "%s%d\n", manifestSignature, manifestVersion)
	data = binary.LittleEndian.AppendUint32(data, m.airportsCRC)
	data = slices.Grow(data, len(m.points)*len(fingerprint{})+crc32.Size)
	for _, f := range m.points {
		data = append(data, f[:]...)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// ParseManifest reads a manifest's file.
func ParseManifest(data []byte) (*Manifest, error) {
	line, body, _ := bytes.Cut(data, []byte("\n"))
	number, hasSignature := bytes.CutPrefix(line, []byte(manifestSignature))
	version, _ := strconv.Atoi(string(number)) // Any other text gives 0.
	switch {
	case hasSignature && version > manifestVersion:
		return nil, fmt.Errorf("%w (version %d)", ErrNewerManifest, version)
	case !hasSignature, version != manifestVersion, len(body)%len(fingerprint{}) != 2*crc32.Size:
		return nil, ErrDamagedManifest
	}
	end := len(data) - crc32.Size
	if binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return nil, ErrDamagedManifest
	}
	m := &Manifest{airportsCRC: binary.LittleEndian.Uint32(body), points: make(fingerprints, 0, len(body)/len(fingerprint{}))}
	for entry := range slices.Chunk(body[crc32.Size:len(body)-crc32.Size], len(fingerprint{})) {
		m.points = append(m.points, fingerprint(entry))
	}
	return m, nil
}
