package output

import (
	"encoding/base64"

	"avtool/internal/record"
)

// BytesView is the view of encoded messages: raw, or one on each line as text,
// hex or base64.
func BytesView() View[[]byte] {
	asIs := func(dst, data []byte) []byte { return append(dst, data...) }
	return View[[]byte]{Layouts: map[Format]Layout[*[]byte]{
		Binary: {Encode: func(dst []byte, data *[]byte) []byte { return asIs(dst, *data) }},
		TNC2:   lineOf(asIs),
		Hex:    lineOf(record.AppendHex),
		Base64: lineOf(base64.StdEncoding.AppendEncode),
	}}
}

func lineOf(encode func(dst, data []byte) []byte) Layout[*[]byte] {
	return Layout[*[]byte]{Encode: func(dst []byte, data *[]byte) []byte {
		dst = encode(dst, *data)
		return append(dst, '\n')
	}}
}
