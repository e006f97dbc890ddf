package tt

import (
	"avtool/internal/opt"
	"avtool/internal/record"
)

var descriptions = record.Descriptions{
	"kind":      "The type of key string.",
	"keys":      "The key string. A record with no other field is sent as these keys.",
	"time":      "When the string began, from the timestamp in a log.",
	"offset":    "When the string began, from the start of a recording.",
	"callsign":  "The sender's callsign, without an SSID. A report needs it, or an object.",
	"call_form": "How the callsign is keyed.",
	"overlay":   "The digit or letter on the sender's symbol.",
	"object":    "The name of an object that is reported in place of the sender.",
	"symbol":    "The APRS symbol, as two characters or a word, such as /b or bicycle.",
	"position":  "The keys of the position, such as B23050.",
	"place":     "The name of one of the site's places. It needs --site, and so do coordinates.",
	"ambiguity": "How many digits of the position to blank. It needs --site.",
	"frequency": "The frequency on which the sender is listening.",
	"ctcss":     "The CTCSS tone for that frequency.",
	"comment":   "A free text.",
	"status":    "The sender's status. A site may have its own words.",
	"message":   "The text of a message.",
	"clock":     "The time to which a key string sets the gateway's clock.",
}

// Example returns a typical report, for a template.
func Example() Report {
	return Report{
		Callsign:     "N0CALL",
		Overlay:      "7",
		FrequencyMHz: opt.Of(146.52),
		CTCSSHz:      opt.Of(100.0),
		Comment:      "ON MY WAY",
		Status:       "enroute",
	}
}
