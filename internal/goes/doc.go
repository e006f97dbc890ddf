// Package goes packs and unpacks the GOES DCS Identify message, and decodes the
// bodies of other DCS messages.
//
// The Identify message is specified in version 0.3 of NOAA's draft "GOES HDR
// Lat/Lon/TxID Specification", which comments cite as
// "Identify draft 0.3". The fields of [Codec] decide the points that the draft
// leaves open, and docs/identify.md explains them.
//
// # Packet
//
// Fields are packed most significant bit first. A transmission carries this
// packet (section 3, Figure 1). A [Frame] says how much of it is present.
//
//	bits    field
//	32      DCP address (optional here)
//	8       flag word: 0xD0, or 0x52 if the clock is synchronised
//	14      payload length, in bytes
//	10      BCH check bits over the flag word and the length
//	8 × n   payload, 41 to 76 bytes
//	16      CRC of the payload
//
// # Payload
//
// The first 41 bytes are fixed (section 4, Table 2):
//
//	offset  bits  field
//	0       2     format version
//	2       26    latitude, signed, in 0.00001 degrees
//	28      26    longitude, likewise
//	54      10    transmitter ID
//	64      80    serial number, as compact text
//	144     80    firmware version, as compact text
//	224     64    prime channel: number (10), rate (3), format (3),
//	              binary format (3), mode (3), first transmission (17),
//	              interval (17), window in half seconds (8)
//	288     40    second channel: number (10), rate (3), format (3),
//	              binary format (3), mode (3), unused (1), interval (17)
//
// A 17-bit time holds hours (5), minutes (6) and seconds (6). Flex fields may
// follow (section 4.1.4). Each has a type (3), its length less one (5), and 1
// to 32 bytes of data.
//
// Compact text (section 4.2) uses five bits for a digit and six for a letter,
// and is padded with ones.
package goes
