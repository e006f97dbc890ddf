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
// Its file is the line "avtool card manifest 1", a fingerprint of each point,
// and the CRC-32 of everything before it. Numbers are little-endian.
type Manifest []fingerprint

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

// NewManifest returns the manifest of some points, in their order.
func NewManifest(points []ewd.Waypoint) Manifest {
	m := make(Manifest, len(points))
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

func (m Manifest) set() map[fingerprint]bool {
	set := make(map[fingerprint]bool, len(m))
	for _, f := range m {
		set[f] = true
	}
	return set
}

// Bytes returns the manifest's file.
func (m Manifest) Bytes() []byte {
	data := fmt.Appendf(nil, "%s%d\n", manifestSignature, manifestVersion)
	data = slices.Grow(data, len(m)*len(fingerprint{})+crc32.Size)
	for _, f := range m {
		data = append(data, f[:]...)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// ParseManifest reads a manifest's file. The result is not nil, even if it is empty.
func ParseManifest(data []byte) (Manifest, error) {
	line, body, _ := bytes.Cut(data, []byte("\n"))
	number, hasSignature := bytes.CutPrefix(line, []byte(manifestSignature))
	version, _ := strconv.Atoi(string(number)) // Any other text gives 0.
	switch {
	case hasSignature && version > manifestVersion:
		return nil, fmt.Errorf("%w (version %d)", ErrNewerManifest, version)
	case !hasSignature, version != manifestVersion, len(body)%len(fingerprint{}) != crc32.Size:
		return nil, ErrDamagedManifest
	}
	end := len(data) - crc32.Size
	if binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return nil, ErrDamagedManifest
	}
	m := make(Manifest, 0, len(body)/len(fingerprint{}))
	for entry := range slices.Chunk(body[:len(body)-crc32.Size], len(fingerprint{})) {
		m = append(m, fingerprint(entry))
	}
	return m, nil
}
