// Package tt encodes and decodes the key strings of APRStt, which sends APRS
// reports as touch tones.
//
// It implements the APRStt specification, version 2.41, and Dire Wolf's
// extensions. The specification's sections are not numbered, so comments cite
// their headings. docs/tt.md lists how avtool resolves its gaps.
//
// # Grammar
//
//	string   = ( "11" | "D88*" hhmm | field { "*" field } ) "#"
//	field    = "A" call overlay checksum    callsign, in two-key text
//	         | "A" digit digit digit        short call: the keys of its suffix
//	         | "B" format digits            position
//	         | "C" digit                    status
//	         | "C" 6 digits                 frequency, in kHz
//	         | "C" text                     comment, in multi-press text
//	         | "D" text                     message, in multi-press text
//
// "11" is a query, and "D88*" sets the gateway's clock. The checksum is the
// last digit of the sum of the field's other keys, with A to D as 10 to 13. A
// [Site] defines the meaning of each position format.
//
// Dire Wolf adds these fields:
//
//	field    = "AA" name                    object name, in two-key text
//	         | "AB" table code [overlay]    symbol
//	         | "AC" ( 10 | 5 ) digits       callsign or suffix, without A to D
//	         | "C" 3 digits                 CTCSS tone, in Hz
//	         | "CA" digits                  comment, two digits per character
//	         | digit keys                   macro, which a Site expands
//
// [EncodeTwoKey] and [EncodeMultiPress] describe the two ways to spell text.
package tt
