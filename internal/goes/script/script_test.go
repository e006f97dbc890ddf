package script_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/goes/script"
)

var sent = time.Date(2024, 4, 9, 12, 12, 31, 0, time.UTC)

// parse takes one statement a line, as "label: format".
func parse(source string) (*script.Script, error) {
	var statements []script.Statement
	for line := range strings.Lines(source) {
		label, format, _ := strings.Cut(strings.TrimSpace(line), ": ")
		statements = append(statements, script.Statement{Label: label, Format: format})
	}
	return script.Parse(statements, map[string]int{"ta": 3})
}

// describe gives "sensor=value" for each sample, with the clock and interval that were set.
func describe(samples []script.Sample) string {
	var words []string
	for _, s := range samples {
		word := fmt.Sprintf("%d=%g", s.Sensor, s.Value)
		if s.Quality != 0 {
			word = fmt.Sprintf("%d=%s", s.Sensor, script.QualityNames.Name(s.Quality))
		}
		if s.HasClock {
			word += s.Time.Format("@15:04")
		}
		if s.Interval.OK {
			word += fmt.Sprintf("/%g", s.Interval.V.Minutes())
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestEachOperator(t *testing.T) {
	const digit, other = "F(S,A,1,1)", "\nb: F(S,A,1,2)"
	for _, c := range []struct{ name, source, data, want string }{
		{"X", "a: 2X," + digit, "1234", "1=3"},
		{"X backwards", "a: 3x,-2x," + digit, "1234", "1=2"},
		{"X to the end", "a: 9x,-2x," + digit, "1234", ""},
		{"P", "a: /,3P," + digit, "123\n456", "1=6"},
		{"P stops at the LF", "a: 9P,x," + digit, "12\n456", "1=4"},
		{"next lines", "a: 2/," + digit, "1\r\n2\r\n3", "1=3"},
		{"earlier lines", `a: 2/,\,` + digit, "1\n2\n3", "1=2"},
		{"W", "a: w," + digit, " \t\r\n7", "1=7"},
		{"groups", "a: 2(x,2(F(S,A,1,1))F(S,A,1,2))", "-123-456", "1=1 1=2 2=3 1=4 1=5 2=6"},
		{"a jump leaves all groups", "a: 3(" + digit + ",>b)" + other, "1234", "1=1 2=2"},
		{"no fall-through", "a: " + digit + other, "12", "1=1"},
		{"one label twice", "a: x\nA: " + digit, "12", "1=2"},
		{"comment", "a: " + digit + " # " + digit, "12", "1=1"},
		{"C passes", "a: C('1',b)," + digit + other, "1", "1=1"},
		{"C fails", "a: C('9',b)," + digit + other, "1", "2=1"},
		{"C sign", "a: C(S,b)," + digit + other, "1", "2=1"},
		{"C digits", "a: C(3N,b)," + digit + other, "12x", "2=1"},
		{"S text", "a: S(9,'=',b),x," + digit + other, "abc=7", "1=7"},
		{"S stays where it stopped", "a: S(2,'=',b)" + other, "1234=", "2=3"},
		{"S stops at the LF", "a: S(9,N,b)," + digit + "\nb: x,F(S,A,1,2)", "ab\n7", "2=7"},
		{"S letter", "a: S(9,A,b),x," + digit + other, "12a4", "1=4"},
		{"S pseudo-binary", "a: S(9,P,b),F(S,B,1,1)" + other, "12 C", "1=3"},
		{"T", "a: F(MOFF,A,1),T(M5)," + digit, "47", "1=7@12:05"},
		{"unsigned", "a: F(S,B,3,1)", "C@y", "1=12345"},
		{"signed", "a: F(S,I,3,1)", "??~", "1=-2"},
		{"FP2", "a: F(S,BC,3,1)", "DRf", "1=11.9"},
		{"exponent", "a: 2F(S,A,12d'+-',1)", "+3.955e+00-1.5", "1=3.955 1=-1.5"},
		{"bare delimiter", "a: 2(F(S,A,8D,1),x)", "1.5,22,", "1=1.5 1=22"},
		{"any other character", "a: F(S,A,8d!,1)", "12.5V", "1=12.5"},
		{"blank uses no slot", "a: 3F(S,A,2,1)", " 1   3", "1=1 1=3"},
		{"discarded", "a: F(S,A,1,1x),F(S,A,1,-1)," + digit, "123", "1=3"},
		{"literal", `a: F(S,"5",1,2),` + digit, "1", "2=5 1=1"},
		{"missing", "a: 3F(S,A,3,1),F(S,B,3,2)", "---  M???///",
			"1=missing 1=missing 1=missing 2=missing"},
		{"setMissing", "a: setMissing(-999,NAN),2F(S,A,4,1)", "-999   1", "1=missing 1=1"},
		{"damaged", "a: 2F(S,B,3,1)", "@$A@@A", "1=damaged 1=1"},
		{"S stops at damage", "a: 2(S(9,N,a),F(S,A,8d' ',1))", "1.5 $2.5 ", "1=1.5 1=damaged"},
		{"a damaged separator", "a: 4(w,F(S,A,8d' ',1))", "0.5 1.5$2.5 3.5 ", "1=0.5 1=damaged"},
		{"cut short", "a: 2F(S,B,3,1)", "@@A@A", "1=1 1=cut short"},
		{"F jumps", "a: F(F,A,1)" + other, "b5", "2=5"},
		{"F to ERROR", "a: F(F,A,1)\nERROR: F(S,A,1,9)", "z5", "9=5"},
		{"MOFF and MINT", "a: F(MOFF,A,2),F(MINT,A,2,1)," + digit, "12157", "1=7@12:00/15"},
		{"MOFF- is ignored", "a: F(MOFF-,A,2)," + digit, "127", "1=7"},
		{"setMissing applies to the whole script", "a: 2F(S,A,2,1)\nb: setMissing(99)", "9901", "1=missing 1=1"},
		{"lower-case m", "a: F(S,A,2,1)", " m", "1=missing"},
		{"a field stops at a CR", "a: F(S,A,8d' ',1),2x," + digit, "1.5\r\n27", "1=1.5 1=2"},
		{"spaces after a count", "a: 2 x , 2 ( F ( S , A , 1 , 1 ) ) > b" + other, "12345", "1=3 1=4 2=5"},
		{"comma as a delimiter", "a: 2(F(S,A,8D,,1),x)", "1.5,22,", "1=1.5 1=22"},
		{"hexadecimal delimiter", "a: 2(F(S,A,8Dx3B,1),x)", "1.5;22;", "1=1.5 1=22"},
		{"S hexadecimal", "a: S(9,X3D,b),x," + digit + other, "abc=7", "1=7"},
		{"C pseudo-binary", "a: C(3P,b),F(S,B,1,1)\nb: 2x," + digit, "AB1", "1=1"},
		{"literal without a length", `a: F(S,"5",,2)`, "1", "2=5"},
		{"hex", "a: 3F(S,X,3,1)", "0fF1A0 g1", "1=255 1=416 1=damaged"},
		{"sign and magnitude", "a: F(S,BD,3,1),F(S,BT,2,1)", "`@EA@", "1=-5 1=64"},
		{"LaBarge decimal", "a: 2F(S,L,4,1)", "DCBA@@@J", "1=1234 1=damaged"},
		{"LaBarge analogue", "a: F(S,L,2,1)", "@A", "1=0.31247056"},
		{"FP2 with a repeated sign", "a: 3F(S,BC,3,1)", "LRf|RftRf", "1=-11.9 1=-11.9 1=missing"},
		{"bytes", "a: F(S,BIN,2,1),F(S,UBIN,2,1),F(S,BINL,2,1),F(S,UBINL,2,1)", "\xff\xfe\xff\xfe\x20\xff\r\n",
			"1=-2 1=65534 1=-224 1=2573"},
		{"empty between delimiters", "a: 3(F(S,A,4D,,1),x)", "1,,3,", "1=1 1=missing 1=3"},
		{"empty Z", "a: 3(F(S,Z,4D,,1),x)", "1,,3,", "1=1 1=missing 1=3"},
		{"string", "a: 2(F(S,S,4D,,1),x)", "12,OK,", "1=12 1=missing"},
		{"csv", "a: csv(1, x, 2, 3)", " 1.5, 9 ,M,-2\r\n7", "1=1.5 2=missing 3=-2"},
		{"csv leaves later columns", "a: csv(1),F(S,A,1,2)", "1,2", "1=1 2=2"},
		{"csv empty and bad cells", "a: csv(1,1,1,1)", ",Missing,/,1x", "1=missing 1=missing 1=missing 1=damaged"},
		{"csv delimiter", "a: csv(delimiter=|,1,2)", "1| 2", "1=1 2=2"},
		{"csv space", `a: csv(delimiter=\s,1,2),/,csv(delimiter=\t,1,2)`, "1 2\n3\t4", "1=1 2=2 1=3 2=4"},
		{"replaceValueWith", "a: replaceValueWith(T,0.001),csv(1,2),F(S,A,1,3)", "T,5,T", "1=0.001 2=5 3=0.001"},
		{"x keeps MINT", "a: F(MINT,A,2,1x)," + digit, "307", "1=7/30"},
		{"TI", "a: F(TI,A,5,1)," + digit, "01:307", "1=7/90"},
		{"an event", "a: 2(F(T,A,4,2))", "11301145", "2=1@11:30 2=1@11:45"},
		{"a single value has the time before it", "a: AsciiSelfDesc(HG=1,VB=2)", ":HG 12 #15 4.5 :VB 12.5",
			"1=4.5@12:00/15 2=12.5@12:00"},
		{"processMOFF", "a: AsciiSelfDesc(HG=1, processMOFF=false)", ":HG 12 #15 4.5", "1=4.5/15"},
		{"after AsciiSelfDesc", "a: AsciiSelfDesc(HG=1),2x,F(S,A,4,2)", ":HG 12 #15 4.5 V=12.5 :TA 12 #60 9",
			"1=4.5@12:00/15 3=9@12:00/60 2=12.5@12:00"},
		{"AsciiSelfDesc", "a: AsciiSelfDesc(HG=1)", ":HG 0 #15 4.5 M :XX 1 #1 2 :TA 12 #60 9",
			"1=4.5@12:12/15 1=missing@12:12/15 3=9@12:00/60"},
	} {
		s, err := parse(c.source)
		require.NoError(t, err, c.name)
		var result script.Result
		require.NoError(t, s.Run(script.Message{Data: c.data, Bytes: []byte(c.data), Time: sent}, &result), c.name)
		assert.Equal(t, c.want, describe(result.Samples), c.name)
	}
}

func TestParseErrors(t *testing.T) {
	for source, want := range map[string]string{
		"a: shefprocess()":                 "unsupported operator shefprocess",
		"a: x,Nos6Min(1)":                  "unsupported operator Nos6Min",
		"a: csv()":                         "needs a sensor number for each column",
		"a: replaceValueWith(T)":           "needs 2 arguments",
		"a: AsciiSelfDesc(HG)":             "LABEL=SENSOR",
		"a: F(D,A,6)":                      "needs a date format",
		"a: F(D,A,6,5)":                    "needs a date format",
		"a: F(Q,A,6,1)":                    `unknown field type "Q"`,
		"a: F(S,N,3,1)":                    `unsupported data type "N"`,
		"a: F(S,BC,2,1)":                   "has 3 characters, not 2",
		"a: F(S,UBIN,7,1)":                 "at most 6 characters",
		"a: F(TI,A,5)":                     "needs a sensor number",
		"a: C(3Q,a)":                       "is not 'text'",
		"a: >nowhere":                      `the label "nowhere"`,
		"a: 2(x":                           "unbalanced parentheses",
		"a: F(S,A,3)":                      "needs a sensor number",
		"a: " + strings.Repeat("(", 40):    "32 deep",
		"a: 99999999999999999(F(S,A,1,1))": "not a number from",
	} {
		_, err := parse(source)
		assert.ErrorContains(t, err, want, source)
	}
}

func TestInfiniteLoopsAreStopped(t *testing.T) {
	for source, want := range map[string]string{
		"a: x,-1x,>a":                     "loops forever",
		`a: 99999(99999(F(S,"1",1,1)))`:   "too many",
		"a: 99999(99999(99999(x,-1x)))":   "too many",
		"a: 99999(99999(F(S,A,1,1),-1x))": "too many",
	} {
		s, err := parse(source)
		require.NoError(t, err)
		assert.ErrorContains(t, s.Run(script.Message{Data: "1234"}, &script.Result{}), want, source)
	}
}

func FuzzScript(f *testing.F) {
	f.Add("a: 4x,4(f(s,b,3,1),f(s,i,3,2)),S(9,'#',b),>a\nb: w,2P,/,T(H),F(MOFF,A,2d' ')",
		"bB1L@F\\#1\n12 ")
	f.Add("a: setMissing(x),C(2N,a),AsciiSelfDesc(HG=1)", "12:HG 1 #5 1+2e1 M :BL 13")
	f.Add("a: F(TZ,A,9D' '),x,F(D+,A,10,1),x,F(T,A,7,2),F(A,A,2),replaceValueWith(T,1),csv(delimiter=|,1,x,2),/,>a",
		"EDT 2024-04-08 2:00 pm T|1|M\nGMT-8 24/04/09 24:00  1")
	f.Add("a: F(MHD,B,6,4),F(MHT,A,6),F(JDY,B,2),F(YR,A,2),F(MN,A,3),F(DY,X,2),F(HR,BIN,1),F(MIN,L,4),F(SEC,BD,1),F(TI,A,4,1),F(S,S,2,1)",
		"@D@I@X120000Ad24Apr09\x02@A@@A0015OK")
	f.Add("a: F(S,I,0,1),F(S,BD,0,1),F(S,BIN,0,1)", "@A@")
	f.Fuzz(func(t *testing.T, source, data string) {
		s, err := parse(source)
		if err != nil {
			return
		}
		var result script.Result
		isShort := len(data)%2 == 0
		_ = s.Run(script.Message{
			Data: data, Bytes: []byte(data), Time: sent, Explain: true, IsShort: isShort, IsTruncated: isShort,
		}, &result)
		for _, note := range result.Notes {
			require.True(t, 0 <= note.From && note.From <= note.To && note.To <= len(data))
		}
		for _, sample := range result.Samples {
			require.True(t, 0 <= sample.From && sample.From <= sample.To && sample.To <= len(data))
		}
	})
}

func FuzzBlocks(f *testing.F) {
	f.Add(":HG 31#30+3.95500e+00-3.9 :  10 #60 578.6 /// :BATTLOAD 0 13.07\r\n:AMPTEMP 11.42C")
	f.Fuzz(func(t *testing.T, text string) {
		blocks, _ := script.Blocks(text, false)
		for _, block := range blocks {
			for _, s := range block.Samples {
				require.True(t, 0 <= s.From && s.From < s.To && s.To <= len(text))
			}
		}
	})
}
