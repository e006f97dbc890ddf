package ewd_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

func TestRecordsRoundTripToTheSameBytes(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		airports := ewd.DrawAirports(t)
		for _, format := range []output.Format{output.JSON, output.CSV} {
			text := testenv.Write(t, schema.AirportFields(), format, airports...)
			again, log := testenv.Records(schema.AirportFields(), text)
			require.Equal(t, ewd.WriteAirports(t, airports...), ewd.WriteAirports(t, again...), log)
		}
	})
}
