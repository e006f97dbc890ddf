package pdt

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/table"
	"avtool/internal/testenv"
)

func line(assigned, lat, lon string) string {
	return fmt.Sprintf("TEST01%sWY  %-31s%7s%8sL%-14s\n", assigned, "EXAMPLE CREEK, UPPER", lat, lon, "MAKER")
}

func findings(t *testing.T, text string, positions PositionFormat) []string {
	log := testenv.NewLog()
	platforms, err := Read(log.Input(text), table.Options{}, positions)
	require.NoError(t, err)
	require.Empty(t, log.Lines)
	messages, _ := testenv.Records(goes.Fields(), string(testenv.Read(t, testenv.Sample("identify.json"))))
	var found []string
	for _, f := range (&Checker{Table: platforms, WithinM: 500}).Check(&messages[0], diag.Location{}) {
		found = append(found, fmt.Sprint(f.Field, " ", f.Reported, " ", f.Assigned))
	}
	return found
}

const agreed = "CE344292S031R11800123001000000100300B"

func TestAgreement(t *testing.T) {
	assert.Empty(t, findings(t, line(agreed, "441234", "-1105432"), Decimal))
	assert.Empty(t, findings(t, line(agreed, "440724", "-1103236"), DMS))
	assert.Empty(t, findings(t, string(testenv.Read(t, testenv.Sample("pdt.csv"))), Decimal))
	assert.Empty(t, findings(t, "DCP_ADDRESS;PRIME_CHAN;XMT_WINDOW\nce344292;31;00:10", Decimal))
}

func TestEveryDifference(t *testing.T) {
	assert.Equal(t, []string{
		"prime.channel 31 32", "prime.rate 300 1200", "prime.format pseudo_binary ascii",
		"prime.first 00:12:30 00:12:40",
		"prime.window_s 10 65", "prime.interval 01:00:00 02:00:00", "second.channel 118 none",
		"position 44.12345,-110.54321 44.1284,-110.5432",
	}, findings(t, line("CE344292S032U00000124002000001051200A", "441284", "-1105432"), Decimal))
	assert.Equal(t, []string{"prime.mode self_timed random"},
		findings(t, "address,mode\nCE344292,R", Decimal))
	assert.Equal(t, []string{"address  "}, findings(t, "address\n16876222", Decimal))
}

func FuzzTable(f *testing.F) {
	f.Add(line(agreed, "441234", "-1105432"))
	f.Add(string(testenv.Read(f, testenv.Sample("pdt.csv"))))
	f.Fuzz(func(t *testing.T, text string) {
		platforms, _ := Read(testenv.NewLog().Input(text), table.Options{}, DMS)
		for _, p := range platforms {
			point, _ := p.Position.Point()
			require.True(t, point.Valid())
		}
	})
}
