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

// Turnaround is the pause before a reply, for the user's radio to go back to receiving.
const Turnaround = 7 * dit

// morseTree lists the characters by their codes: the character at index n is
// followed by that at 2n after a dit, and at 2n+1 after a dah.
const morseTree = "..ETIANMSURWDKGOHVF.L.PJBXCYZQ..54.3...2.......16.......7...8.90"

// shortMorse has the specification's short digits. The low line is one long dah.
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

// Sound returns the tones of a reply, after the pause TurnRound.
func (e *Event) Sound(shortDigits bool) []dtmf.Sound {
	sounds := []dtmf.Sound{{Length: Turnaround}}
	if e.Reply == Nak {
		return append(sounds, dtmf.Sound{Hz: [2]float64{nakHz}, Length: time.Second},
			dtmf.Sound{Length: 3 * dit})
	}
	for _, c := range map[Reply]string{
		SuffixReply: e.Text,
		Ack:         "I",
		Question:    e.Text + "?",
	}[e.Reply] {
		code := morse(c)
		if shortDigits && c >= '0' && c <= '9' {
			code = shortMorse[c-'0']
		}
		for _, element := range code {
			sounds = append(sounds,
				dtmf.Sound{Hz: [2]float64{morseHz}, Length: elementLength[element]},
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
