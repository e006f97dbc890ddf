package script_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/goes"
	"avtool/internal/goes/script"
)

func run(t *testing.T, s *script.Script, message script.Message) (samples, warnings string) {
	var result script.Result
	require.NoError(t, s.Run(message, &result))
	if result.Warnings != nil {
		warnings = errors.Join(result.Warnings...).Error()
	}
	return describe(result.Samples), warnings
}

func TestPlaceholderWordKeepsItsPosition(t *testing.T) {
	s := script.FromFields([]script.Field{{Count: 3, Sensor: 1}})
	for _, data := range []string{
		"1 NAN 3", "1,-INF,3", "1,,3", "1 - 3", "Stage 1 M 3", "1 Ssn 3", "1,MMM,3", "1 **** 3V",
	} {
		samples, warnings := run(t, s, script.Message{Data: data})
		assert.Equal(t, "1=1 1=missing 1=3", samples, data)
		assert.Empty(t, warnings, data)
	}
}

func TestMessageIsCheckedAgainstItsLayout(t *testing.T) {
	text := []script.Field{{Count: 2, Sensor: 1}, {Count: 1, Sensor: 1}, {Count: 1, Sensor: 2}}
	binary := []script.Field{
		{Count: 2, Sensor: 1, Encoding: goes.Unsigned, Width: 3}, {Count: 2, Sensor: 2, Encoding: goes.Unsigned, Width: 3},
	}
	for name, c := range map[string]struct {
		fields              []script.Field
		data, want, warning string
	}{
		"words are labels":         {text, "Stage 1 2 3 Batt 4", "1=1 1=2 1=3 2=4", ""},
		"one value too few":        {text, "1 2 4", "1=1 1=2 1=damaged", "the layout has 4 values, but the message has 3"},
		"labels and a placeholder": {text, "Stage 1 Ssn 3 Batt 4", "1=1 1=3 1=damaged", "the message has 3"},
		"one value too many":       {text, "9 1 2 3 4", "1=damaged 1=damaged 1=damaged 2=damaged", "the message has 5"},
		"too many for one sensor":  {text[:2], "1 2 3 4", "1=1 1=2 1=3", "the message has 4"},
		"the rest is skipped":      {append(text[:3:3], script.Field{Skip: 999}), "1 2 3 4 5", "1=1 1=2 1=3 2=4", ""},
		"pseudo-binary, too few":   {binary, "@@A@@B@@C", "1=1 1=damaged 2=3", "the message has 3"},
		"pseudo-binary, too many":  {binary, "@@A@@B@@C@@D@@E", "1=damaged 1=damaged 2=damaged 2=damaged", "the message has 5"},
		"a battery character":      {binary, "@@A@@B@@C@@DK ", "1=1 1=2 2=3 2=4", ""},
	} {
		samples, warnings := run(t, script.FromFields(c.fields), script.Message{Data: c.data})
		assert.Equal(t, c.want, samples, name)
		assert.Contains(t, warnings, c.warning, name)
		assert.Equal(t, c.warning == "", warnings == "", name)
	}
}

func TestValuesOfAShortBodyMayHaveShifted(t *testing.T) {
	const values = "a: 2F(S,B,2,1),F(S,B,2,2)"
	for name, c := range map[string]struct {
		source, data string
		isTruncated  bool // more than a space is lost
		want         string
	}{
		"a value is lost":            {values, "@A@C", true, "1=damaged 1=damaged 2=cut short"},
		"a character is lost":        {values, "@AB@C", false, "1=damaged 1=damaged 2=cut short"},
		"unread values hide a loss":  {values, "@A@C@D@E", true, "1=damaged 1=damaged 2=damaged"},
		"the last value is lost":     {"a: F(S,B,2,1),F(S,B,1,2)", "@B", false, "1=damaged"},
		"a delimiter is lost":        {"a: csv(1,2,3),/,>a", "12,3", false, "1=damaged 2=damaged"},
		"the trailing space remains": {values, "@A@B@C ", true, "1=damaged 1=damaged 2=damaged"},
		"a trailing space is lost":   {values, "@A@B@C@D", false, "1=1 1=2 2=3"},
		"trailing spaces are lost":   {values, "@A@B@C", true, "1=1 1=2 2=3"},
		"a loop has no known length": {"a: csv(1,2),/,>a", "1,2\n", true, "1=damaged 2=damaged"},
		"labels identify values":     {"a: AsciiSelfDesc(HG=1)", ":HG 0 #15 1 ", true, "1=1@12:12/15"},
	} {
		s, err := parse(c.source)
		require.NoError(t, err)
		samples, _ := run(t, s, script.Message{Data: c.data, Time: sent, IsShort: true, IsTruncated: c.isTruncated})
		assert.Equal(t, c.want, samples, name)
	}
}

func FuzzLayout(f *testing.F) {
	f.Add("Stage 1.1 Ssn 1.3,,12.5", uint8(0), uint8(3), uint8(0))
	f.Add("B1L@F\\@F[@FZK", uint8(3), uint8(2), uint8(2))
	f.Fuzz(func(t *testing.T, data string, skip, count, encoding uint8) {
		first := script.Field{Skip: int(skip), Count: int(count), Encoding: goes.Encoding(encoding % 4), Width: 3}
		var result script.Result
		require.NoError(t, script.FromFields([]script.Field{first, {Count: 1, Sensor: 1}}).Run(
			script.Message{Data: data, IsShort: skip%2 == 1, IsTruncated: skip%4 == 3}, &result))
		require.LessOrEqual(t, len(result.Samples), int(count)+1)
	})
}
