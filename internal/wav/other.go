package wav

import (
	"bytes"
	"regexp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// These commands convert a file to WAV. Debian's sox reads none of the formats that phones record.
const (
	soxCommand    = "sox FILE -t wav -b 16 -r 22050 -"
	ffmpegCommand = "ffmpeg -v error -i FILE -ac 1 -ar 22050 -f wav -"
)

var otherFormats = []struct {
	offset                   int
	signature, name, command string
}{
	{0, "ID3", "MP3", soxCommand},
	{0, "fLaC", "FLAC", soxCommand},
	{28, "OpusHead", "Opus", ffmpegCommand},
	{0, "OggS", "Ogg", soxCommand},
	{0, "RIFX", "big-endian WAV", soxCommand},
	{0, "FORM", "AIFF", soxCommand},
	{0, ".snd", "Sun audio", soxCommand},
	{4, "ftyp", "MPEG-4 audio (M4A, MP4 or 3GP)", ffmpegCommand},
	{0, "#!AMR", "AMR", ffmpegCommand},
	{0, "caff", "Core Audio (CAF)", ffmpegCommand},
	{0, "\x1a\x45\xdf\xa3", "WebM or Matroska", ffmpegCommand},
	{0, "\x30\x26\xb2\x75", "Windows Media", ffmpegCommand},
	{0, "\xff\xf1", "AAC", ffmpegCommand},
	{0, "\xff\xf9", "AAC", ffmpegCommand},
}

func errConvert(format, command, file string) error {
	if !regexp.MustCompile(`^[\w./+-]+$`).MatchString(file) {
		file = "'" + strings.ReplaceAll(file, "'", `'\''`) + "'"
	}
	return diag.Errorf("", "avtool does not read %s; convert it with: %s | avtool tt decode",
		format, strings.Replace(command, "FILE", file, 1))
}

// RejectCompressed returns an error that explains how to convert the input, if
// it is an unsupported audio format.
func RejectCompressed(in *textio.Input) error {
	head := in.Head()
	for _, f := range otherFormats {
		if bytes.HasPrefix(head[min(f.offset, len(head)):], []byte(f.signature)) {
			return errConvert(f.name, f.command, in.Name)
		}
	}
	if isMP3Frame := len(head) > 1 && head[0] == 0xFF && head[1]&0xE6 == 0xE2; isMP3Frame {
		return errConvert("MP3", soxCommand, in.Name)
	}
	return nil
}
