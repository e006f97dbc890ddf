package script_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/goes/script"
)

// timesOf runs a statement in which "v" reads a value of one digit, and returns
// the times of the samples.
func timesOf(t *testing.T, format string, message script.Message) (string, error) {
	s, err := parse("a: " + strings.ReplaceAll(format, "v", "F(S,A,1,1)"))
	require.NoError(t, err, format)
	var result script.Result
	err = s.Run(message, &result)
	var times []string
	for _, sample := range result.Samples {
		times = append(times, strings.TrimSuffix(sample.Time.Format(time.DateTime), ":00"))
	}
	return strings.Join(times, ", "), err
}

func TestDateAndTimeFields(t *testing.T) {
	for _, c := range []struct{ format, data, want string }{
		{"F(D,A,6,1),v", "2403081", "2024-03-08 00:00"},
		{"F(D,A,8,1),v", "99/03/081", "1999-03-08 00:00"},
		{"F(D,A,8,1),v", "202403081", "2024-03-08 00:00"},
		{"F(D,A,10,1),v", "2024-03-081", "2024-03-08 00:00"},
		{"F(D,B,6,1),v", "@X@C@H1", "2024-03-08 00:00"},
		{"F(D,A,3,2),v", "0681", "2024-03-08 00:00"},
		{"F(D,A,5,2),v", "230681", "2023-03-09 00:00"},
		{"F(D,A,6,2),v", "23/0681", "2023-03-09 00:00"},
		{"F(D,A,7,2),v", "20230681", "2023-03-09 00:00"},
		{"F(D,A,4,3),v", "03081", "2024-03-08 00:00"},
		{"F(D,A,5,3),v", "12/311", "2023-12-31 00:00"},
		{"F(D,A,5,3),v", "05/011", "2023-05-01 00:00"},
		{"F(JDY+,A,3),F(T,A,4),v,F(T,A,4),v", "0982400100152", "2024-04-08 00:00, 2024-04-08 00:15"},
		{"F(TZ,A,4),F(T,A,4),v", "053012001", "2024-04-09 06:30"},
		{"F(D,A,6,4),v", "0308231", "2023-03-08 00:00"},
		{"F(D,A,10D' ',4),x,v", "3/8/2023 1", "2023-03-08 00:00"},
		{"F(D+,A,6,1),v", "2402291", "2024-03-01 00:00"},
		{"F(JDY+,A,3),F(HR,A,2),v", "099011", "2024-04-09 01:00"},
		{"F(JDY,B,2),F(HR,B,1),F(MIN,B,1),F(SEC,B,1),v", "AdBCD1", "2024-04-09 02:03:04"},
		{"F(YR,A,2),F(MN,A,3),F(DY,A,2),v", "22FEB281", "2022-02-28 00:00"},
		{"F(DY,A,2),F(MN,A,2),F(YR,A,4),v", "310120221", "2022-01-31 00:00"},
		{"F(YR,A,4),F(JDY,A,3),F(T,A,4),v", "202036623451", "2020-12-31 23:45"},
		{"F(DY,A,2),F(HR,A,2),v", "31061", "2024-03-31 06:00"},

		{"F(T,A,8),v", "02:03:041", "2024-04-09 02:03:04"},
		{"F(T,A,6),v", "0203041", "2024-04-09 02:03:04"},
		{"F(T,A,5),v", "02.031", "2024-04-09 02:03"},
		{"F(T,A,3),v", "2031", "2024-04-09 02:03"},
		{"F(T,A,2),v", "151", "2024-04-09 00:15"},
		{"F(T,A,4),v", "23451", "2024-04-08 23:45"},
		{"F(T,A,4),v", "12151", "2024-04-09 12:15"},
		{"F(D,A,4,3),F(T,A,4),v", "030824001", "2024-03-09 00:00"},
		{"F(D,A,4,3),F(T,A,7),v", "03082:30 PM1", "2024-03-08 14:30"},
		{"F(D,A,4,3),F(T,A,4),F(A,A,2),v", "03081230am1", "2024-03-08 00:30"},
		{"F(D,A,4,3),F(A,A,1),F(HR,A,1),v", "0308P31", "2024-03-08 15:00"},
		{"F(T,A,4),F(D,A,4,3),v", "063003081", "2024-03-08 06:30"},
		{"F(MIN,A,2),v", "051", "2024-04-09 12:12:31"},
		{"F(MOFF,A,2),F(MIN,A,2),v", "70051", "2024-04-09 11:05"},

		{"F(TZ,A,3),F(T,A,4),v", "EDT06001", "2024-04-09 10:00"},
		{"F(T,A,4),F(TZ,A,5),v", "1200+05301", "2024-04-09 06:30"},
		{`F(TZ,"America/Boise"),F(D,A,4,3),F(T,A,4),v`, "010906001", "2024-01-09 13:00"},
		{`F(TZ,"PST"),F(D,A,6,1),F(T,A,4),v`, "23110501301", "2023-11-05 09:30"},

		{"F(MHD,A,6,1),F(MHT,A,6),F(MOFF,A,2),v", "240408235545101", "2024-04-08 23:45"},
		{"T(H),v,F(MHT,A,4),v", "111302", "2024-04-09 12:00, 2024-04-09 11:30"},
		{"F(MHT,A,4),v", "00101", "2024-04-10 00:10"},

		{"F(D,A,4,3),2(F(T,A,4),v)", "03082345100001", "2024-03-08 23:45, 2024-03-09 00:00"},
		{"F(D,A,4,3),2(F(T,A,4),v)", "03080000123451", "2024-03-08 00:00, 2024-03-07 23:45"},
		{"F(D,A,4,3),2(F(T,A,4),v)", "03080100102001", "2024-03-08 01:00, 2024-03-08 02:00"},
		{"F(T,A,4),v,F(D,A,4,3),v", "2345103081", "2024-03-07 23:45, 2024-03-08 00:00"},
		{"F(T,A,4),v,F(D+,A,4,3),v", "2345103081", "2024-03-08 23:45, 2024-03-09 00:00"},
		{"F(YR,A,2),2(F(JDY,A,3),v)", "2136510011", "2021-12-31 00:00, 2022-01-01 00:00"},
	} {
		got, err := timesOf(t, c.format, script.Message{Data: c.data, Time: sent})
		require.NoError(t, err, c.format)
		assert.Equal(t, c.want, got, "%s on %s", c.format, c.data)
	}
}

func TestAStatedOrderDecidesWhenMidnightPassed(t *testing.T) {
	const format = "F(D,A,4,3),2(F(HR,A,2),v)"
	got, _ := timesOf(t, format, script.Message{Data: "0308201101", Time: sent, Order: script.Ascending})
	assert.Equal(t, "2024-03-08 20:00, 2024-03-09 10:00", got)
	got, _ = timesOf(t, format, script.Message{Data: "0308101201", Time: sent, Order: script.Descending})
	assert.Equal(t, "2024-03-08 10:00, 2024-03-07 20:00", got)
}

func TestAnInvalidTimeFailsTheMessage(t *testing.T) {
	for format, data := range map[string]string{
		"F(D,A,6,1),v":           "2302291",
		"F(D,A,8,1),v":           "24$04/091",
		"F(T,A,4),v":             "12601",
		"F(T,A,5),v":             "1$:001",
		"F(HR,A,2),v":            "251",
		"F(MN,A,3),v":            "Foo1",
		"F(TZ,A,5),v":            "Local1",
		"F(A,A,1),v":             "x1",
		"F(MN,A,2),F(DY,A,2),v":  "04311",
		"F(YR,A,2),F(JDY,A,3),v": "233661",
	} {
		_, err := timesOf(t, format, script.Message{Data: data, Time: sent})
		require.Error(t, err, format)
		assert.Regexp(t, "is not a valid|does not exist", err.Error(), format)
	}
}
