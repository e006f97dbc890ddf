package gateway

import (
	"strings"
	"time"

	"avtool/internal/dtmf"
)

const (
	morseHz = 800
	dit     = 60 * time.Millisecond // 20 words per minute
	nakHz   = 300
)

// Turnaround is the pause before a reply, which lets the user's radio switch
// back to receive.
const Turnaround = 7 * dit

// morseTree is the Morse code as a binary tree. From the character at index n,
// a dit leads to 2n and a dah to 2n+1.
const morseTree = "..ETIANMSURWDKGOHVF.L.PJBXCYZQ..54.3...2.......16.......7...8.90"

// shortMorse holds the specification's abbreviated digits. An underscore is one
// long dah.
var shortMorse = [10]string{"_", ".", "..", "...", "....", ".....", "-", "--", "---", "----"}

var elementLength = map[rune]time.Duration{'.': dit, '-': 3 * dit, '_': 6 * dit}

func morse(c rune) string {
	if c == '?' {
		return "..--.."
	}
	code := ""
	for n := strings.IndexRune(morseTree, c); n > 1; n /= 2 {
		code = ".-"[n%2:n%2+1] + code
	}
	return code
}

// Prelude returns what precedes every reply: the Turnaround pause, and then any
// lead-in tone. That tone gives a voice-operated transmitter time to key.
func Prelude(leadIn time.Duration) []dtmf.Sound {
	const leadInHz = 1200
	sounds := []dtmf.Sound{{Length: Turnaround}}
	if leadIn > 0 {
		sounds = append(sounds, dtmf.Sound{Hz: [2]float64{leadInHz}, Length: leadIn}, dtmf.Sound{Length: 2 * dit})
	}
	return sounds
}

// Sound returns the tones of a reply.
func (e *Event) Sound(shortDigits bool) (sounds []dtmf.Sound) {
	if e.Reply == Nak {
		return append(sounds, dtmf.Sound{Hz: [2]float64{nakHz}, Length: time.Second},
			dtmf.Sound{Length: 3 * dit})
	}
	for _, c := range map[Reply]string{
		SuffixReply:    e.Text,
		Ack:            "I",
		Question:       e.Text + "?",
		Identification: e.Text,
	}[e.Reply] {
		code := morse(c)
		if shortDigits && e.Reply != Identification && c >= '0' && c <= '9' {
			code = shortMorse[c-'0']
		}
		for _, element := range code {
			sounds = append(sounds,
				dtmf.Sound{Hz: [2]float64{morseHz}, Length: elementLength[element]},
				dtmf.Sound{Length: dit})
		}
		// With the gap after the last element, these make the standard gaps of
		// three and seven dits.
		sounds = append(sounds, dtmf.Sound{Length: 2 * dit})
		if c == ' ' {
			sounds = append(sounds, dtmf.Sound{Length: 2 * dit})
		}
	}
	return sounds
}
