// Package ogn parses and formats the APRS lines of the Open Glider Network
// (OGN), including Airmate's beacons.
//
// Packets follow APRS 1.01. Airmate's are described in "Specifications of
// Airmate APRS Message Encoding", version 1.0.1. docs/airmate.md lists the fields, and
// how avtool resolves the gaps in that specification.
//
// # Grammar
//
//	line      = [timestamp] ( "#" text | header info )
//	header    = source ">" tocall { "," hop } ":"
//	info      = ( "/" | "@" ) time report       position with a time
//	          | ( "!" | "=" ) report            position without one
//	          | ">" [time] comment              status
//	          | text                            any other APRS packet
//	time      = hhmmss "h" | ddhhmm "z"
//	report    = latitude table longitude code [motion | weather] comment
//	latitude  = ddmm "." hh ( "N" | "S" )
//	longitude = dddmm "." hh ( "E" | "W" )
//	motion    = course "/" speed                three digits each
//	comment   = { altitude | dao | id | token | word }
//	altitude  = "/A=" feet                      six characters
//	dao       = "!W" digit digit "!"            third decimals of the minutes
//	id        = "id" flags address              two and six hexadecimal digits
//
// The timestamp is one that a logger has added. The tokens, such as "+198fpm",
// are defined by the templates in tokens.go. A word is anything else, and is
// kept in the beacon's comment.
package ogn
