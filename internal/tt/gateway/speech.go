package gateway

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/tt"
)

// Speech returns the text of a spoken reply:
//
//	W B 4 A P R, at Water stop, enroute.
func (e *Event) Speech() string {
	switch {
	case e.Reply == Ack && e.Reason != nil:
		return "Report dropped."
	case e.Reply == Ack:
		return "Received."
	case e.Reply == Nak:
		return "Refused: " + spokenReason(e.Reason) + "."
	case e.Reply == Question && e.Text != "":
		return "Is this " + spell(e.User.Callsign) + "? Star for yes, pound for no."
	case e.Reply == Question && diag.AsError(e.Reason).Field == "overlay":
		return "Another call has that suffix and overlay. Choose another overlay."
	case e.Reply == Question:
		return "Send your full call."
	}
	parts := []string{spell(e.User.Callsign)}
	digits := strings.TrimPrefix(e.Text, strings.TrimSpace(tt.SuffixOf(e.User.Callsign)))
	if e.User.Place != "" {
		parts = append(parts, "at "+e.User.Place)
	} else if digits != "" {
		parts = append(parts, "at "+spell(digits))
	}
	if e.User.Status != "" {
		parts = append(parts, e.User.Status)
	}
	return strings.Join(parts, ", ") + "."
}

// spell separates the characters of a callsign, but leaves a word such as BIKE
// whole.
func spell(name string) string {
	const shortestWord = 4
	words := strings.Fields(name)
	for i, word := range words {
		if len(word) < shortestWord || strings.ContainsAny(word, "0123456789") {
			words[i] = strings.Join(strings.Split(word, ""), " ")
		}
	}
	return strings.Join(words, ", ")
}

// spokenReason returns a short phrase for the error's field, because the full
// message is too long to transmit.
func spokenReason(cause error) string {
	reasons := map[string]string{
		"checksum": "wrong checksum",
		"position": "unknown position",
		"callsign": "no valid callsign",
		"overlay":  "bad overlay",
		"symbol":   "unknown symbol",
		"object":   "bad object name",
		"comment":  "bad text in the comment",
		"message":  "bad text in the message",
		"clock":    "the clock cannot be set",
	}
	return cmp.Or(reasons[diag.AsError(cause).Field], "keys not understood")
}
