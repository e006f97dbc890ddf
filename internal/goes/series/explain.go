package series

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/script"
)

// Explain shows which characters of the latest message produced each reading,
// and what the script made of its other fields.
func (d *Decoder) Explain(m *goes.Message, readings []Reading) []diag.Span {
	notes := slices.Clone(d.result.Notes)
	for _, r := range readings {
		notes = append(notes, script.Note{
			From: r.from, To: r.to, Field: r.Sensor, Meaning: r.describe() + " at " + r.Time.Format(time.RFC3339),
		})
	}
	slices.SortStableFunc(notes, func(a, b script.Note) int { return cmp.Compare(a.From, b.From) })

	about := fmt.Sprintf("%s on channel %d", m.Time.Format(time.RFC3339), m.Channel)
	trace := diag.Trace{
		Spans: []diag.Span{{To: -1, Field: "message", Raw: m.Address.V.String(), Meaning: about}},
	}
	at := 0
	explainSkipped := func(until int) {
		if until > at && (len(readings) == 0 || strings.TrimSpace(d.data[at:until]) != "") {
			trace.Add(at, until-at, "", d.data[at:until], "passed over")
		}
	}
	for _, note := range notes {
		explainSkipped(note.From)
		trace.Add(note.From, max(1, note.To-note.From), note.Field, d.data[note.From:note.To], note.Meaning)
		at = max(at, note.To)
	}
	explainSkipped(len(d.data))
	return trace.Spans
}
