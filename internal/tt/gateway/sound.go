package gateway

import (
	"strings"
	"time"

	"avtool/internal/dtmf"
)

const (
	morseHz = 800
	dit     = 60 * time.Millisecond // 20 words a minute
	nakHz   = 300
)

// morseTree lists the characters by their codes: the character at index n is
// followed by that at 2n after a dit, and at 2n+1 after a dah.
const morseTree = "..ETIANMSURWDKGOHVF.L.PJBXCYZQ..54.3...2.......16.......7...8.90"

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

// Sound returns the tones of a reply, with a pause before them for the user's
// radio to turn round.
func (e *Event) Sound() []dtmf.Sound {
	sounds := []dtmf.Sound{{Length: 7 * dit}}
	if e.Reply == Nak {
		return append(sounds, dtmf.Sound{Hz: [2]float64{nakHz}, Length: time.Second},
			dtmf.Sound{Length: 3 * dit})
	}
	for _, c := range map[Reply]string{SuffixReply: e.Text, Ack: "I", Question: "?"}[e.Reply] {
		for _, element := range morse(c) {
			length := dit
			if element == '-' {
				length = 3 * dit
			}
			sounds = append(sounds, dtmf.Sound{Hz: [2]float64{morseHz}, Length: length},
				dtmf.Sound{Length: dit})
		}
		// With the dit after the last element, these make gaps of three and seven.
		sounds = append(sounds, dtmf.Sound{Length: 2 * dit})
		if c == ' ' {
			sounds = append(sounds, dtmf.Sound{Length: 2 * dit})
		}
	}
	return sounds
}
