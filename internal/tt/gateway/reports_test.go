package gateway

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
)

const (
	n0xyz7     = "A6B09B9C9D77#"
	n1www3     = "A6B19A9A9A38#"
	spelledXYZ = "A9B9C9D70#"
	suffix9993 = "A99930#" // the keys of XYZ, with another overlay
)

func TestQuestionsAndAnswers(t *testing.T) {
	for _, c := range []struct {
		name, answer string
		after        int
		emergency    string // whose it is
	}{
		{name: "yes", answer: "*", after: 9, emergency: "N0XYZ"},
		{name: "no", answer: "#", after: 2},
		{name: "no, then yes", answer: "#*", after: 2},
		{name: "too late", answer: "*", after: 11},
		{name: "the full call", answer: n1www3, after: 5, emergency: "N1WWW"},
		{name: "the full call, too late", answer: n1www3, after: 11},
		{name: "the guessed call", answer: n0xyz7, after: 5, emergency: "N0XYZ"},
		{name: "a stranger's bare call", answer: wb4apr, after: 5},
		{name: "a stranger on the same keys", answer: "A5B19A9A9A59#", after: 5},
		{name: "a repeater's command", answer: "*73", after: 2},
		{name: "somebody else's report", answer: "C2*" + wb4apr, after: 5},
	} {
		r := newRig(t, "")
		r.at(0, n0xyz7)
		r.at(100, "C8*"+suffix9993)
		require.Equal(t, "?XYZ", r.replies[1], c.name)
		r.at(100+c.after, c.answer)
		r.Drain()
		emergencies := r.about("/emergency")
		if c.emergency == "" {
			assert.Empty(t, emergencies, c.name)
		} else {
			require.Len(t, emergencies, 7, c.name)
			assert.Contains(t, emergencies[0], ";"+c.emergency+"-12", c.name)
		}
	}
}

func TestFullCallReplacesItsSuffix(t *testing.T) {
	r := newRig(t, "")
	r.at(0, "C2*"+spelledXYZ)
	r.at(30, n0xyz7)
	r.at(60, "A99974#")
	r.Drain()
	assert.Equal(t, []string{"XYZ", "XYZ", "XYZ"}, r.replies)
	assert.Len(t, r.about(";XYZ-12   *"), 2, "its repeats end")
	assert.Equal(t, []string{"35 ;XYZ-12   _211400z3755.50N708106.90WA/enroute"}, r.about(";XYZ-12   _"), "it is killed")
	assert.Equal(t, ";N0XYZ-12 *211401z3755.50N708106.90WA/enroute", r.latest("N0XYZ"))
}

func TestAmbiguousShortCallIsSentAndQuestioned(t *testing.T) {
	r := newRig(t, "")
	r.at(0, n0xyz7)
	r.at(10, n1www3)
	r.at(20, "C8*A999#")
	r.Drain()
	assert.Equal(t, "?", r.replies[2])
	assert.Contains(t, r.latest(";999-12"), "/emergency")
}

func TestCorralSlotsAreNeverShared(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	r := newRig(t, "")
	for second := 0; second < 100_000; second += 10 + random.IntN(900) {
		r.at(second, call(t, fmt.Sprintf("K%03d", random.IntN(20))))
		r.at(second+9, "") // Its packet may have had to wait.
		owners := map[string]string{}
		for u := range r.users.all() {
			if packet := r.latest(u.Name); packet != "" {
				spot := packet[18:36]
				require.Empty(t, owners[spot], "%s at %d s", u.Name, second)
				owners[spot] = u.Name
			}
		}
		r.packets = r.packets[max(0, len(r.packets)-400):]
	}
}

func TestKeyedFrequencyReplacesTheDefault(t *testing.T) {
	r := newRig(t, "user_comment: 146.580MHz T100 on the net")
	r.at(0, "C146520*"+wb4apr)
	assert.True(t, strings.HasSuffix(r.latest("WB4APR"), "WA146.520MHz T100 on the net"), r.packets)
}

func TestIdentificationFollowsRepliesOnly(t *testing.T) {
	r := newRig(t, "identify_min: 9")
	r.at(0, wb4apr)
	r.at(539, wb4apr)
	r.at(541, "")
	r.at(9000, "")
	assert.Equal(t, []string{"APR", "APR", "idN0CALL"}, r.replies)
}

func TestOtherKeysCanBeIgnored(t *testing.T) {
	for setting, want := range map[string][]string{"refuse": {"nak", "nak", "nak"}, "ignore": {"nak"}} {
		r := newRig(t, "other_keys: "+setting)
		r.at(0, "*73")
		r.at(10, "1234#")
		r.at(20, "A27776#")
		assert.Equal(t, want, r.replies, setting)
	}
}

func TestIgnoredCommandDoesNotSpoilTheNextReport(t *testing.T) {
	r := newRig(t, "other_keys: ignore")
	r.at(0, "*73")
	r.at(3, "C8*"+wb4apr)
	r.at(20, "*73"+wb4apr)
	assert.Equal(t, []string{"APR", "APR"}, r.replies)
	assert.Contains(t, r.latest("WB4APR"), "/emergency")
}

func TestDamagedStringIsRefused(t *testing.T) {
	r := newRig(t, "")
	r.at(0, "B25")
	r.MarkDamaged(diag.Errorf("keys", "a tone was rejected"))
	r.at(1, "308*"+wb4apr)
	r.at(10, wb4apr)
	assert.Equal(t, []string{"nak", "APR"}, r.replies)
}

func TestCallWaitSetting(t *testing.T) {
	r := newRig(t, "call_wait_s: 8")
	r.at(10, "C8*")
	r.at(17, wb4apr)
	assert.Contains(t, r.latest("WB4APR"), "/emergency")
}

func TestShortDigits(t *testing.T) {
	var dits []time.Duration
	for _, sound := range (&Event{Reply: SuffixReply, Text: "270"}).Sound(true) {
		if sound.Hz[0] > 0 {
			dits = append(dits, sound.Length/dit)
		}
	}
	assert.Equal(t, []time.Duration{1, 1, 3, 3, 6}, dits)
}

func TestSpokenReplyText(t *testing.T) {
	for want, e := range map[string]Event{
		"W B 4 A P R, at Water stop, enroute.": {
			Reply: SuffixReply, User: Sighting{Callsign: "WB4APR", Place: "Water stop", Status: "enroute"},
		},
		"BIKE, 1 2 3, at 3 0, 5 0.": {
			Reply: SuffixReply,
			Text:  "123 30 50",
			User:  Sighting{Callsign: "BIKE 123"},
		},
		"Refused: wrong checksum.": {
			Reply:  Nak,
			Reason: diag.Errorf("checksum", "ends in 1"),
		},
		"Is this K 1 A? Star for yes, pound for no.": {
			Reply: Question,
			Text:  "K1A",
			User:  Sighting{Callsign: "K1A"},
		},
	} {
		assert.Equal(t, want, e.Speech())
	}
}
