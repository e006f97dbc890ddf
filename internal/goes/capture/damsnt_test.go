package capture

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/goes"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

func TestDAMSNTMissedMessage(t *testing.T) {
	// Slot, channel, spacecraft, baud, the window's start and end, and the address.
	const missed = "MM\r\n" + "001" + "031" + "E" + "0300" + "24100121230000" + "24100121240500" + "CE344292"
	got, log := read(damsKeepAlive + missed)
	assert.Empty(t, log.Lines)
	assert.JSONEq(t, `{"kind":"missed","address":"CE344292","channel":31,"rate":300,"spacecraft":"E",
		"time":"2024-04-09T12:12:30Z","end_time":"2024-04-09T12:12:40.5Z"}`,
		testenv.Write(t, goes.Fields(), output.JSONLines, got...))

	got, log = read(missed[:30] + missed)
	assert.Len(t, got, 1)
	assert.Equal(t, "in: offset 0: the header is damaged or truncated", log.String())
}
