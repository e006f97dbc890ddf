package goes

import (
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

var messageDescriptions = record.Descriptions{
	"kind":      "The type of message.",
	"address":   "The platform's address, as eight hexadecimal digits. It is packed only with --frame packet.",
	"time_sync": "True if the platform's clock has been synchronised. It is part of the flag word.",
	"problems":  "The values of an Identify message that the specification forbids.",
	"counter":   "The message counter in a Sutron body.",

	"time":             "When the receiver heard the start of the message.",
	"end_time":         "When the receiver heard its end.",
	"code":             "The receiver's code: G for good, ? for parity errors, and any other for a notice.",
	"sequence":         "The receiver's sequence number.",
	"channel":          "The channel on which the message was received.",
	"rate":             "The bit rate at which it was received.",
	"spacecraft":       "The satellite that relayed it, such as E for east or W for west.",
	"signal":           "The signal strength.",
	"frequency_offset": "The distance of the carrier from the channel's centre.",
	"phase_noise":      "The phase noise.",
	"good_phase":       "The share of symbols with a good phase.",
	"modulation":       "The modulation index: N for normal, L for low or H for high.",
	"quality":          "The data quality: N for normal, F for fair or P for poor.",
	"source":           "The code of the receiving site.",
	"secondary_source": "The code of the site that passed the message on.",
	"flags":            "The faults that the receiver noted, such as parity_errors.",

	"format_version":    "The version of the Identify format. It is printed only if it is not 0.",
	"transmitter_id":    "The number that NOAA assigns to the transmitter's model.",
	"serial":            "The transmitter's serial number: up to 16 digits or 13 letters.",
	"firmware":          "The firmware's version: up to 16 digits or 13 letters.",
	"location":          "The name of the site. It shares 35 bytes with manufacturer_data and flex.",
	"manufacturer_data": "Any text that the manufacturer adds.",
	"flex":              "Optional fields of other types.",
	"crc":               "The checksum of a packet, in hexadecimal.",

	"binary_format": "The compaction scheme of a binary message.",
	"text":          "The body as text, without its flag word and parity bits.",
	"payload_hex":   "The body as it was received, in hexadecimal.",
	"values":        "The numbers in the body, with --values. A missing one is null.",
	"group":         "The group of a Sutron body, which tells scheduled messages from alarms.",
	"age":           "The age of the newest value in a Sutron body.",
	"sensors":       "The blocks of a Sutron body that names its sensors.",
	"battery":       "The battery voltage at the end of a Sutron body.",
}

var channelDescriptions = record.Descriptions{
	"channel":       "The channel number, from 1 to 266 or 301 to 566. The channel's other fields need it.",
	"frequency":     "The channel's centre frequency.",
	"rate":          "The bit rate.",
	"format":        "The format of the platform's messages.",
	"binary_format": "The compaction scheme. It goes only with the format binary.",
	"mode":          "When the platform transmits. The second channel cannot be self_timed.",
	"first":         "The time of the day's first transmission. The mode self_timed needs it.",
	"interval":      "The time between transmissions, from 00:05:00 to 24:00:00 in steps of 15 s. The modes self_timed and random need it.",
	"window":        "The length of the transmission window, from 1 to 110 in steps of 0.5. The mode self_timed needs it.",
}

var flexDescriptions = record.Descriptions{
	"type": "The type of the optional field.",
	"hex":  "Its data, in hexadecimal.",
	"text": "Its data as text, if it is valid compact text.",
}

var sensorDescriptions = record.Descriptions{
	"index":    "The number of the sensor's measurement.",
	"day":      "The day of the year of the newest value.",
	"time":     "The time of the newest value.",
	"interval": "The time between values.",
	"values":   "The values, newest first. A missing one is null.",
}

// Example returns a typical Identify message, for a template.
func Example() Message {
	return Message{Identify: Identify{
		Position:      record.CoordinatesOf(geo.Point{Lat: 44.1, Lon: -110.5}),
		TransmitterID: opt.Of(21),
		Serial:        "EX-1007",
		Firmware:      "V3.1",
		Prime: opt.Of(Channel{
			Number:   31,
			Rate:     300,
			Format:   PseudoBinaryFormat,
			Mode:     SelfTimed,
			First:    opt.Of(HMS{Minute: 12, Second: 30}),
			Interval: opt.Of(HMS{Hour: 1}),
			WindowS:  opt.Of(10.0),
		}),
		Location: "EXAMPLE CREEK",
	}}
}
