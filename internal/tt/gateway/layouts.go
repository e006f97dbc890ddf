package gateway

import "avtool/internal/record/output"

// Layouts returns the output layouts for packet events: lines with or without
// the header, and KISS frames. If toTNC is set, converse lines end with CR,
// which makes a TNC send them.
func Layouts(toTNC bool, kissPort int) map[output.Format]output.Layout[*Event] {
	lineEnd := byte('\n')
	if toTNC {
		lineEnd = '\r'
	}
	appendConverse := func(dst []byte, e *Event) []byte {
		dst = append(dst, e.Information...)
		return append(dst, lineEnd)
	}
	appendKISS := func(dst []byte, e *Event) []byte { return e.Header.AppendKISS(dst, kissPort, e.Information) }
	return map[output.Format]output.Layout[*Event]{
		output.TNC2:     packetsAs(appendTNC2),
		output.Converse: packetsAs(appendConverse),
		output.KISS:     packetsAs(appendKISS),
	}
}

func packetsAs(appendPacket func([]byte, *Event) []byte) output.Layout[*Event] {
	return output.Layout[*Event]{Encode: func(dst []byte, e *Event) []byte {
		if e.Kind != PacketEvent {
			return dst
		}
		return appendPacket(dst, e)
	}}
}

func appendTNC2(dst []byte, e *Event) []byte {
	dst = e.AppendPacket(dst)
	return append(dst, '\n')
}
