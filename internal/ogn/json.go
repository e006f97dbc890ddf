package ogn

import (
	"strconv"

	"avtool/internal/aprs"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// This file is a fast path that writes a beacon's most common fields as JSON.
// The schema would make indirect calls for each field. BenchmarkBeaconJSON shows the gain,
// and FuzzLine checks that both ways give the same text.

var (
	appendKind         = Kinds.Appender()
	appendAddressType  = AddressTypes.Appender()
	appendAircraftType = AircraftTypes.Appender()
)

// appendPacketJSON appends the fields of packetFields.
func appendPacketJSON(dst []byte, b *Beacon) []byte {
	dst = append(appendKind(append(dst, `,"kind":"`...), b.Kind), '"')
	if b.Source != "" {
		dst = record.FinishJSONString(append(dst, `,"source":"`...), b.Source)
	}
	if b.Tocall != "" {
		dst = record.FinishJSONString(append(dst, `,"tocall":"`...), b.Tocall)
	}
	if b.Version.OK {
		dst = quantity.AppendInteger(append(dst, `,"version":`...), int64(b.Version.V))
	}
	if b.Path != "" {
		dst = record.FinishJSONString(append(dst, `,"path":"`...), b.Path)
	}
	if b.Receiver != "" {
		dst = record.FinishJSONString(append(dst, `,"receiver":"`...), b.Receiver)
	}
	if b.Time.OK {
		dst = append(b.Time.V.Append(append(dst, `,"time":"`...)), '"')
	}
	if b.Day != 0 {
		dst = quantity.AppendInteger(append(dst, `,"day":`...), int64(b.Day))
	}
	if b.Timestamp.OK {
		dst = append(quantity.AppendTime(append(dst, `,"timestamp":"`...), b.Timestamp.V), '"')
	}
	if b.Position.Lat.OK {
		dst = quantity.AppendRounded(append(dst, `,"latitude":`...), b.Position.Lat.V, coordinatePlaces)
	}
	if b.Position.Lon.OK {
		dst = quantity.AppendRounded(append(dst, `,"longitude":`...), b.Position.Lon.V, coordinatePlaces)
	}
	if b.Symbol != (aprs.Symbol{}) {
		dst = record.FinishJSONString(append(dst, `,"symbol":"`...), string(b.Symbol[:]))
	}
	return dst
}

// appendIdentityJSON appends the fields of identityFields.
func appendIdentityJSON(dst []byte, b *Beacon) []byte {
	if b.Address.OK {
		dst = append(b.Address.V.Append(append(dst, `,"address":"`...)), '"')
	}
	if b.AddressType.OK {
		dst = append(appendAddressType(append(dst, `,"address_type":"`...), b.AddressType.V), '"')
	}
	if b.AircraftType.OK {
		dst = append(appendAircraftType(append(dst, `,"aircraft_type":"`...), b.AircraftType.V), '"')
	}
	if b.Stealth.OK {
		dst = strconv.AppendBool(append(dst, `,"stealth":`...), b.Stealth.V)
	}
	if b.NoTrack.OK {
		dst = strconv.AppendBool(append(dst, `,"no_track":`...), b.NoTrack.V)
	}
	return dst
}
