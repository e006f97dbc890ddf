package cli

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"avtool/internal/testenv"
)

// goldenReadings returns OpenDCS's values by time and sensor.
func goldenReadings(t *testing.T) map[string]float64 {
	want := map[string]float64{}
	for line := range strings.Lines(string(testenv.Read(t, testenv.Corpus(t, "goes/OKVI4.golden")))) {
		cells := strings.Split(line, "|")
		at, err := time.Parse("01/02/2006 15:04:05 ", cells[0])
		if err != nil {
			continue
		}
		for i, sensor := range []string{"Stage", "Precip", "Battery"} {
			if value := strings.TrimSpace(cells[1+i]); value != "" {
				want[at.Format(time.RFC3339)+" "+sensor], _ = strconv.ParseFloat(value, 64)
			}
		}
	}
	return want
}

func TestReadingsAgreeWithOpenDCS(t *testing.T) {
	capture := testenv.Corpus(t, "goes/OKVI4.data")
	fromXML := run(t, "", "goes", "series", capture, "--fields", "time,sensor,value,unit",
		"--to", "csv", "--platform", testenv.Corpus(t, "decodes/OKVI4.xml"))
	got := map[string]float64{}
	for _, r := range rows(t, fromXML) {
		got[r["time"]+" "+r["sensor"]] = r.number("value")
	}
	want := goldenReadings(t)
	assert.Len(t, want, 72*9)
	assert.InDeltaMapValues(t, want, got, 0.00051, "OpenDCS prints three decimals")

	address := string(testenv.Read(t, capture))
	address = regexp.MustCompile(`[0-9A-F]{8}`).FindString(address)
	pair := "%[1]s,Stage,1,15 min,0.01,0,ft,unsigned,\n%[1]s,Precip,1,15 min,0.01,0,in,unsigned,\n"
	layout := fmt.Sprintf("address,sensor,count,interval,scale,offset,unit,encoding,skip\n"+
		"%[1]s,,,,,,,,3\n"+strings.Repeat(pair, 4)+
		"%[1]s,Battery,1,1 h,0.3125,0.311,v,unsigned:1,24\n", address)
	assert.Equal(t, fromXML, run(t, "", "goes", "series", capture, "--fields",
		"time,sensor,value,unit", "--to", "csv", "--platform", tempFile(t, "okvi4.csv", layout)))
}

func TestTheSelfDescribingStationsOfARealFile(t *testing.T) {
	got := try("", "goes", "series", "--to", "csv", testenv.Corpus(t, "goes/hrit-2019-137.lrit"))
	stations := map[string]bool{}
	for _, r := range rows(t, got.stdout) {
		stations[r["address"]] = true
	}
	assert.Len(t, stations, 10)
	assert.Contains(t, got.stderr, "no layout for 21 messages of 21 platforms")
}

func dcsMessage(clock, body string) string {
	return fmt.Sprintf("CE34429224100%sG44+0NN031EXE%05d%s\n", clock, len(body), body)
}

func TestReadingTimes(t *testing.T) {
	const header = "address,sensor,count,interval,encoding,first,order\nCE344292,s,2,"
	for _, c := range []struct{ name, sent, row, want string }{
		{"newest first", "121231", "15 min,ascii,,", "11:45=2 12:00=1"},
		{"strictly before", "120000", "15 min,ascii,,", "11:30=2 11:45=1"},
		{"oldest first", "121231", "15 min,ascii,,oldest_first", "11:45=1 12:00=2"},
		{"a first sample", "121231", "1 h,ascii,00:20:00,", "10:20=2 11:20=1"},
		{"before the first sample", "001000", "1 h,ascii,00:20:00,", "22:20=2 23:20=1"},
	} {
		out := run(t, dcsMessage(c.sent, " 1 2 "), "goes", "series", "--to", "csv",
			"--platform", tempFile(t, "layout.csv", header+c.row+"\n"))
		var got []string
		for _, r := range rows(t, out) {
			got = append(got, r["time"][11:16]+"="+r["value"])
		}
		assert.Equal(t, c.want, strings.Join(got, " "), c.name)
	}
}

func TestDamageNeverGivesAValueToAnotherSensor(t *testing.T) {
	for _, body := range []string{" $ 10 #60 580 : 10 #60 88", " :HG 10 #15 88,51 88,50"} {
		assert.NotContains(t, run(t, dcsMessage("121231", body), "goes", "series"), `"value"`)
	}
}
