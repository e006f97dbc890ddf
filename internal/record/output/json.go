package output

func jsonLinesLayout(Header) Layout[Record] {
	encode := func(dst []byte, rec Record) []byte {
		dst = rec.AppendJSON(dst)
		return append(dst, '\n')
	}
	return Layout[Record]{Encode: encode}
}

// jsonLayout is one array, with a record on each line.
func jsonLayout(Header) Layout[Record] {
	return Layout[Record]{
		Encode: func(dst []byte, rec Record) []byte { return rec.AppendJSON(dst) },
		Joiner: &Envelope{Head: "[\n", Between: ",\n", Tail: "\n]\n", Empty: "[]\n"},
	}
}
