package gateway

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

var opening = time.Date(2024, 7, 21, 14, 0, 0, 0, time.UTC)

// rig is a gateway at the specification's Jamboree corral, with a record of its
// events.
type rig struct {
	*Engine
	packets []string // as "SECONDS INFORMATION"
	replies []string
}

func newRig(t require.TestingT, gatewayKeys string) *rig {
	s, err := site.Load(testenv.NewLog().Input(`
gateway: {callsign: N0CALL-1, latitude: 37 55.00 N, longitude: 81 08.00 W, `+gatewayKeys+`}
corral: {latitude: 37 55.50 N, longitude: 81 06.90 W, row_step_min: 0.02, column_step_min: 0.40, rows: 20}`),
		nil)
	require.NoError(t, err)
	r := &rig{}
	r.Engine = New(s, func(e Event) {
		switch e.Kind {
		case PacketEvent:
			r.packets = append(r.packets, fmt.Sprint(e.Time.Sub(opening).Seconds(), " ", e.Information))
		case ReplyEvent:
			r.replies = append(r.replies,
				strings.TrimSpace([]string{Ack: "ack", Nak: "nak", Question: "?", Identification: "id"}[e.Reply]+e.Text))
		}
	}, func(error) {})
	r.Start(opening)
	return r
}

func (r *rig) at(second int, keys string) {
	r.Advance(opening.Add(time.Duration(second) * time.Second))
	r.Line(tt.Line{Keys: keys, IsComplete: true})
	r.Flush()
}

func (r *rig) about(name string) []string {
	return slices.DeleteFunc(slices.Clone(r.packets),
		func(p string) bool { return !strings.Contains(p, name) })
}

func (r *rig) latest(name string) string {
	packets := append([]string{" "}, r.about(name)...)
	_, information, _ := strings.Cut(packets[len(packets)-1], " ")
	return information
}

func call(t require.TestingT, callsign string) string {
	encoded, err := new(tt.Codec).Encode(&tt.Report{Callsign: callsign}, "")
	require.NoError(t, err)
	return encoded.Keys
}

const wb4apr = "A9A2B42A7A7C71#"

func TestSpecificationJamboreeExample(t *testing.T) {
	r := newRig(t, "")
	r.at(0, wb4apr)
	r.Drain()
	var want []string
	for _, second := range []string{"0", "16", "48", "112", "232", "472", "952"} {
		want = append(want, second+" ;WB4APR-12*211400z3755.50N708106.90WA")
	}
	assert.Equal(t, want, r.about("WB4APR"), "the repeats")
	assert.Equal(t,
		[]string{
			"5 ;APRStt   *111111z3755.00N/08108.00WrAPRStt Gateway",
			"600 ;APRStt   *111111z3755.00N/08108.00WrAPRStt Gateway",
		},
		r.about("APRStt"))

	for n := 1; n <= 20; n++ {
		r.at(1000, call(t, fmt.Sprintf("K%03d", n)))
	}
	r.at(2000, "")
	assert.Equal(t, ";K019-12  *211416z3755.88N008106.90WA", r.latest("K019"))
	assert.Equal(t, ";K020-12  *211416z3755.50N008106.50WA", r.latest("K020"), "a second column")

	r.at(3000, "A5B12B7A7C73#") // K1BPR, on the same keys as APR, with the same overlay
	assert.Equal(t, "?", r.replies[len(r.replies)-1], "a clash")
	assert.Empty(t, r.about("K1BPR"))

	last := -5.0
	for _, packet := range r.packets {
		var second float64
		_, err := fmt.Sscan(packet, &second)
		require.NoError(t, err)
		require.GreaterOrEqual(t, second-last, 5.0, "the spacing")
		last = second
	}

	state, err := r.State(r.Unsent())
	require.NoError(t, err)
	r = newRig(t, "")
	require.NoError(t, r.Restore(state))
	r.Start(opening.Add(4000 * time.Second))
	r.at(4790, "A02002#")
	assert.Equal(t, ";K020-12  *211519z3755.50N008106.50WA", r.latest("K020"),
		"after a restart the suffix and the slot are known")
	r.at(4810, "A02002#")
	r.at(4820, "")
	assert.Equal(t, ";K020-12  *211520z3755.50N008106.90WA", r.latest("K020"),
		"WB4APR has timed out, and the next packet takes that spot")
}

func TestUpdates(t *testing.T) {
	r := newRig(t, "user_comment: SCOUT")
	for i, step := range [][2]string{
		{wb4apr, "3755.50N708106.90WASCOUT"},
		{"C146520*A27773#", "3755.50N708106.90WA146.520MHz SCOUT"},
		{"C4433555A555666*C2*A2A7A7C75#", "3755.50N708106.90WA146.520MHz HELLO/enroute"},
		{"C3*C100*A277#", "3755.50N708106.90WA146.520MHz T100 HELLO/in service"},
		{"B25308*C147000*AC27722#", "3753.  N708108.  WA147.000MHz T100 HELLO/in service"},
		{"C44A444*AB166*A27773#", "3753.  N/08108.  Wb147.000MHz T100 HI"},
		{
			"C" + strings.Repeat("23", 30) + "*C8*A27773#",
			"3753.  N/08108.  Wb147.000MHz T100 ADADADADADADADADA/emergency",
		},
		{"C0*A27773#", "3753.  N/08108.  Wb147.000MHz T100 ADADADADADADADADADADADADADA"},
	} {
		r.at(1000*i+100, step[0])
		assert.Equal(t, step[1], r.latest("WB4APR")[len(";WB4APR-12*211400z"):], step[0])
	}
}

func TestReplies(t *testing.T) {
	r := newRig(t, "")
	for _, step := range []struct {
		second     int
		keys, want string
	}{
		{0, "A27773#", "?"}, {10, "A27776#", "nak"}, {20, "B25308*" + wb4apr, "APR 53 08"}, {25, "11", "APR"},
		{40, "11#", "APR 53 08"},
		{50, "C2#", "ack"}, {60, "D88*1200#", "nak"}, {70, "A123#", "123"}, {80, "A9A2", ""}, {90, "", "nak"},
		{100, "B111*", ""}, {103, "A27773#", "APR"}, {110, "B100#", "ack"}, {111, "A27773#", "APR 0 0"},
		{31 * 24 * 3600, "A27773#", "?"},
	} {
		r.replies = nil
		r.at(step.second, step.keys)
		assert.Equal(t, step.want, strings.Join(r.replies, ","), "%s at %d", step.keys, step.second)
	}
	assert.Contains(t, r.latest(";123-12   *"), `N\08106.90WA`, "a tactical call has no overlay")
}

func TestClockMessagesAndBeacon(t *testing.T) {
	r := newRig(t, "clock: dtmf, message_to: NET, frequency_mhz: 146.58, name: APRStt-07")
	r.at(0, "D44A444*"+wb4apr)
	assert.Contains(t, r.latest("WB4APR-12*"), "*111111z")
	r.at(100, "D88*0930#")
	r.at(160, wb4apr)
	assert.Contains(t, r.latest("WB4APR-12*"), "*210931z")
	assert.Equal(t, []string{"5 :NET      :WB4APR-12: HI"}, r.about(":NET"))
	assert.Equal(t, ";APRStt-07*111111z3755.00N/08108.00Wr146.580MHz APRStt Gateway", r.latest("APRStt"))
}

func TestMemoryIsBounded(t *testing.T) {
	r := newRig(t, "timeout_min: 100000")
	for n := range 3 * maxUsers {
		r.Line(tt.Line{Keys: fmt.Sprintf("D2*AC%03d0000000#AA%d#", n%1000, n)})
		r.replies = nil
	}
	assert.Len(t, r.users.byName, maxUsers)
	assert.LessOrEqual(t, len(r.users.corral), maxUsers)
	assert.LessOrEqual(t, len(r.schedule.fresh), maxUsers)
	assert.Len(t, r.calls["000"], maxCallsPerSuffix)
}

func TestMorse(t *testing.T) {
	var got []string
	for _, c := range "APRZ0159?" {
		got = append(got, morse(c))
	}
	assert.Equal(t, []string{".-", ".--.", ".-.", "--..", "-----", ".----", ".....", "----.", "..--.."}, got)
}

func TestTruncatedStateIsRejected(t *testing.T) {
	state := testenv.Read(t, testenv.Sample("stored/state-1.json"))
	require.NoError(t, newRig(t, "").Restore(state))
	for n := range len(state) - 1 {
		require.Error(t, New(&site.Site{}, nil, nil).Restore(state[:n]))
	}
	require.ErrorContains(t, newRig(t, "").Restore([]byte(`{"version":2,"more":1}`)), "format version 2")
}

func FuzzState(f *testing.F) {
	f.Add(testenv.Read(f, testenv.Sample("stored/state-1.json")), "C2*A27773#")
	f.Fuzz(func(t *testing.T, state []byte, keys string) {
		r := newRig(t, "message_to: NET")
		if r.Restore(state) != nil {
			return
		}
		r.Start(opening)
		line, _ := tt.ParseLine(keys)
		r.at(1, line.Keys)
		r.at(2000, "")
		require.NotContains(t, strings.Join(r.packets, ""), "\n")
		saved, err := r.State(r.Unsent())
		require.NoError(t, err)
		require.NoError(t, newRig(t, "").Restore(saved))
	})
}
