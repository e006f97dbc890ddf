//go:build unix

package cli

import (
	"bufio"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/dtmf"
	"avtool/internal/testenv"
	"avtool/internal/wav"
)

// newPort returns the path of a pseudo-terminal, and the TNC's end of it.
func newPort(t *testing.T) (path string, tnc *os.File) {
	tnc, port, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() {
		_ = tnc.Close()
		_ = port.Close()
	})
	return port.Name(), tnc
}

// liveGateway is a gateway whose input stays open.
type liveGateway struct {
	io.WriteCloser
	events *bufio.Reader
	ended  chan outcome
}

func startGateway(t *testing.T, args ...string) liveGateway {
	in, keys := io.Pipe()
	printed, out, err := os.Pipe()
	require.NoError(t, err)
	g := liveGateway{WriteCloser: keys, events: bufio.NewReader(printed), ended: make(chan outcome, 1)}
	args = append([]string{"tt", "gateway", "--site", testenv.Sample("direwolf.conf")}, args...)
	go func() {
		var stderr strings.Builder
		status := RunContext(t.Context(), args, Streams{in, out, &stderr})
		_ = out.Close()
		g.ended <- outcome{status: status, stderr: stderr.String()}
	}()
	return g
}

func (g liveGateway) send(t *testing.T, text string) {
	_, err := io.WriteString(g, text)
	require.NoError(t, err)
}

func (g liveGateway) await(t *testing.T, want string) {
	for line := ""; !strings.Contains(line, want); {
		var err error
		line, err = g.events.ReadString('\n')
		require.NoError(t, err, "waiting for %s", want)
	}
}

func (g liveGateway) end(t *testing.T) outcome {
	require.NoError(t, g.Close())
	return <-g.ended
}

// keyed returns raw tones. An item is keys, keys@dB, or a pause such as 3s.
func keyed(items ...string) string {
	var samples []int16
	for _, item := range items {
		keys, level, _ := strings.Cut(item, "@")
		sounds := dtmf.Sounds(keys, 100*time.Millisecond, 100*time.Millisecond)
		if pause, err := time.ParseDuration(item); err == nil {
			sounds = []dtmf.Sound{{Length: pause}}
		}
		db, _ := strconv.ParseFloat(level, 64)
		for _, v := range dtmf.Render(nil, sounds, 8000) {
			samples = append(samples, int16(float64(v)*math.Pow(10, db/20)))
		}
	}
	return string(wav.AppendSamples(nil, samples))
}

func TestFainterKeyIsNotTakenForAnEcho(t *testing.T) {
	decode := strings.Fields("tt decode --from raw --rate 8000 --to keys")
	assert.Equal(t, "B911*A9#\n", run(t, keyed("B91", "1@-4", "*A9#"), decode...))
	assert.Equal(t, "028*1123#\n", run(t, keyed("028*11", "2@-11", "3#"), decode...))
}

func TestOneChannelOfStereo(t *testing.T) {
	left, right := keyed("A123#"), keyed("A456#")
	var stereo []byte
	for i := 0; i < len(left); i += 2 {
		stereo = append(stereo, left[i:i+2]+right[i:i+2]...)
	}
	for side, want := range map[string]string{"left": "A123#\n", "right": "A456#\n"} {
		assert.Equal(t, want,
			run(t, string(stereo), strings.Fields("tt decode -f raw --rate 8000 -t keys --channel "+side)...))
	}
	assert.Contains(t, try(tones(t, "wav"), "tt", "decode", "--channel", "right").stderr, "mono")
}

func TestASerialTNCInConverseMode(t *testing.T) {
	path, tnc := newPort(t)
	g := startGateway(t, "--to", "converse", "-o", path, "--baud", "1200")
	g.send(t, "01345#\n")
	printed := bufio.NewReader(tnc)
	packet, err := printed.ReadString('\r')
	require.NoError(t, err)
	assert.Regexp(t, `^;BIKE 345 \*\d{6}z3755.80N/08108.40Wb\r$`, packet)

	_, err = io.WriteString(tnc, "cmd: heard on the air\r")
	require.NoError(t, err)
	g.send(t, "01346#\n")
	packet, err = printed.ReadString('\r')
	require.NoError(t, err)
	assert.Regexp(t, "^;BIKE 346", packet, "no echo and no line feed")

	require.NoError(t, tnc.Close())
	got := <-g.ended
	assert.Equal(t, 2, got.status, "at once, with its input still open")
	assert.Contains(t, got.stderr, "the port was disconnected")
}

func TestTheLastKeyBeforeASquelchIsHeard(t *testing.T) {
	t.Parallel()
	g := startGateway(t, "--from", "raw", "--rate", "8000")
	audio := keyed("01345#")
	g.send(t, audio[:len(audio)-1500])
	g.await(t, ";BIKE 345")
	g.send(t, keyed("01346#"))
	g.await(t, ";BIKE 346") // It must wait for the spacing of 5 s.
	assert.Zero(t, g.end(t).status)
}

func TestStalledPlayerDoesNotDelayPackets(t *testing.T) {
	t.Parallel()
	for _, dies := range []bool{false, true} {
		fifo := filepath.Join(t.TempDir(), "replies")
		require.NoError(t, syscall.Mkfifo(fifo, 0o600))
		g := startGateway(t, "--reply-audio", fifo)
		player, err := os.Open(fifo)
		require.NoError(t, err)
		if dies {
			require.NoError(t, player.Close())
		}
		g.send(t, "oops\noops\n01345#\n")
		g.await(t, ";BIKE 345")
		got := g.end(t)
		assert.Zero(t, got.status)
		assert.Contains(t, got.stderr, "dropped a reply (warning)")
		_ = player.Close()
	}
}

func TestConflictingOutputsAreRejected(t *testing.T) {
	state := filepath.Join(t.TempDir(), "state.json")
	gateway := []string{"tt", "gateway", "--site", testenv.Sample("site.yaml")}
	g := startGateway(t, "--state", state)
	g.send(t, "01345#\n")
	g.await(t, ";BIKE 345")
	second := try("", append(gateway, "--state", state)...)
	assert.Equal(t, 2, second.status)
	assert.Contains(t, second.stderr, "another process is using it")
	assert.Zero(t, g.end(t).status)
	assert.NoFileExists(t, state+".lock")

	both := try("", append(gateway, "-o", state+".x", "--reply-audio", state+".x")...)
	assert.Equal(t, 2, both.status)
	assert.Contains(t, both.stderr, "used for two outputs")
}

func TestSpokenReplies(t *testing.T) {
	testenv.Need(t, "espeak-ng")
	dir := t.TempDir()
	replies := func(voice ...string) ([]byte, string) {
		path := filepath.Join(dir, "replies.wav")
		got := try("2024-07-21T14:05:00Z B02*C2*A9A2B42A7A7C71# A2A7A7C71#", append([]string{
			"tt", "gateway", "--site", testenv.Sample("site.yaml"), "--rate", "8000", "--reply-audio", path,
		}, voice...)...)
		require.Zero(t, got.status, got.stderr)
		return testenv.Read(t, path), got.stderr
	}
	morse, _ := replies()
	words := filepath.Join(dir, "words")
	speech, stderr := replies("--voice", "sh -c 'tee -a "+words+" | espeak-ng --stdout'")
	assert.NotContains(t, stderr, "Morse")
	assert.Equal(t, "W B 4 A P R, at Water stop, enroute.\nRefused: wrong checksum.\n",
		string(testenv.Read(t, words)))
	assert.InDelta(t, 7, float64(len(speech))/16000, 2.5, "seconds")

	for _, broken := range []string{"false", "cat", "no-such-voice"} {
		fallback, stderr := replies("--voice", broken)
		assert.Contains(t, stderr, "the reply is sent in Morse")
		assert.Equal(t, morse, fallback, broken)
	}
}

// direWolfSetup starts each script. Dire Wolf gets a private /tmp for its link
// to the pseudo-terminal.
const direWolfSetup = `
ip link set lo up
mkfifo no-audio audio
exec 8<>no-audio
trap 'kill $direwolf $gateway 2>/dev/null || true' EXIT
await() { for _ in $(seq 300); do grep -qa "$1" "$2" && return; sleep 0.1; done; tail ./*.log; exit 1; }
start() {
  printf 'ADEVICE stdin null\nMYCALL N0TST\nAGWPORT 0\nKISSPORT %s\n' "$1" > dw.conf
  unshare -m sh -c 'mount -t tmpfs none /tmp && exec stdbuf -oL direwolf -t 0 -c dw.conf $0 -' "$2" <&8 >> dw.log &
  direwolf=$!
}
gateway() {
  avtool tt gateway --site testdata/direwolf.conf --from raw --rate 22050 --start 2024-07-21T14:05:00Z "$@" < audio 2> gateway.log &
  gateway=$!
  exec 9>audio
}
key() { avtool tt encode --to raw --position B901 "$@" >&9; head -c 300000 /dev/zero >&9; }
`

func TestDireWolfTransmitsOnTheChosenChannel(t *testing.T) {
	t.Parallel()
	testenv.Need(t, "direwolf")
	testenv.Need(t, "ip")
	testenv.NeedNamespaces(t)
	const script = `
		printf 'ADEVICE stdin null\nACHANNELS 2\nCHANNEL 0\nMYCALL N0TST\nCHANNEL 1\nMYCALL N0TST-1\n' > dw.conf
		printf 'AGWPORT 0\nKISSPORT 8001\nTTOBJ 0 1\nTTPOINT B02 45.05 -93.05\n' >> dw.conf
		stdbuf -oL direwolf -t 0 -c dw.conf - <&8 > dw.log & direwolf=$!
		await 'Ready to accept KISS' dw.log
		echo 'B02*A9A2B42A7A7C71#' | avtool tt gateway --site dw.conf -o tcp://127.0.0.1:8001
		echo 'B02*A123#' | avtool tt gateway --site dw.conf -o tcp://127.0.0.1:8001 --kiss-port 0
		await WB4APR dw.log; await ';123-12' dw.log`
	d := newSandbox(t)
	require.NoError(t, os.WriteFile(filepath.Join(d.dir, "script"), []byte(direWolfSetup+script), 0o600))
	out, err := d.shell("unshare -rn bash -e script && cat dw.log")
	require.NoError(t, err, out)
	assert.Contains(t, out, "[1L] N0TST-1>APT001:;WB4APR-12*")
	assert.Contains(t, out, "[0L] N0TST-1>APT001:;123-12   *")
}

// rigScript prints each state of the dummy radio's PTT that it has waited for. The NAK
// with its lead-in lasts over six seconds, which leaves time for a slow machine.
const rigScript = `
ip link set lo up
mkfifo keys replies
trap 'kill $rigctld $gateway 2>/dev/null || true' EXIT
ptt() { echo t >&7; read -r state <&7; echo "$state"; }
await() { for _ in $(seq 600); do if eval "$2"; then echo "$1"; return; fi; sleep 0.05; done; cat ./*.log; exit 1; }
cat replies > replies.raw &
avtool tt gateway --site testdata/site.yaml --reply-audio replies --ptt rigctld://127.0.0.1:4532 \
  --lead-in-ms 5000 < keys > packets.log 2> gateway.log & gateway=$!
exec 9> keys
await unreachable 'grep -q "connection refused; retrying" gateway.log'
rigctld -m 1 -P RIG -T 127.0.0.1 -t 4532 9>&- & rigctld=$!
await started '{ exec 7<>/dev/tcp/127.0.0.1/4532; } 2>/dev/null'
echo 'A9A2B42A7A7C71#' >&9
await on '[ $(ptt) = 1 ]'
await off '[ $(ptt) = 0 ]'
await sent 'grep -q WB4APR packets.log'
echo oops >&9
await on '[ $(ptt) = 1 ]'
kill -TERM $gateway; wait $gateway || true
echo "after SIGTERM: $(ptt)"
`

func TestRigctldIsKeyedOnlyDuringAReply(t *testing.T) {
	t.Parallel()
	testenv.Need(t, "rigctld")
	testenv.Need(t, "ip")
	testenv.NeedNamespaces(t)
	d := newSandbox(t)
	require.NoError(t, os.WriteFile(filepath.Join(d.dir, "script"), []byte(rigScript), 0o600))
	out, err := d.shell("unshare -rn bash -e script 2>errors || cat errors")
	require.NoError(t, err, out)
	assert.Equal(t, "unreachable\nstarted\non\noff\nsent\non\nafter SIGTERM: 0\n", out)
}

func TestFullDiskDoesNotLoseAReport(t *testing.T) {
	testenv.NeedNamespaces(t)
	d := newSandbox(t)
	out, err := d.shell(`mkdir disk; unshare -rm bash -ec '
		mount -t tmpfs -o size=4k none disk; head -c 4096 /dev/zero > disk/filler
		echo "A9A2B42A7A7C71#" | avtool tt gateway --site testdata/site.yaml --state disk/state.json'`)
	require.NoError(t, err, out)
	assert.Contains(t, out, ";WB4APR-12*")
	assert.Equal(t, 1, strings.Count(out, "no space left on device; the state is not saved"), out)
}

func TestReplyWaitsUntilTheKeysEnd(t *testing.T) {
	t.Parallel()
	fifo := filepath.Join(t.TempDir(), "replies")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	site := tempFile(t, "site.yaml", "gateway: {latitude: 1, longitude: 1, call_wait_s: 60}")
	g := startGateway(t, "--reply-audio", fifo, "--site", site)
	player, err := os.Open(fifo)
	require.NoError(t, err)
	defer player.Close()
	g.send(t, "A123# A45\n")
	g.await(t, ";123-12")
	require.NoError(t, player.SetReadDeadline(time.Now().Add(2*time.Second)))
	_, err = player.Read(make([]byte, 1))
	require.ErrorIs(t, err, os.ErrDeadlineExceeded)

	g.send(t, "6#\n")
	require.NoError(t, player.SetReadDeadline(time.Time{}))
	_, err = player.Read(make([]byte, 1))
	require.NoError(t, err)
	go func() { _, _ = io.Copy(io.Discard, player) }()
	assert.Zero(t, g.end(t).status)
}

func TestDireWolfSendsThePackets(t *testing.T) {
	t.Parallel()
	testenv.Need(t, "direwolf")
	testenv.Need(t, "ip")
	testenv.NeedNamespaces(t)
	for name, script := range map[string]string{
		"over TCP, across a restart": `
			start 8001 '-q h'; await 'Ready to accept KISS' dw.log
			gateway -o tcp://127.0.0.1:8001
			key --callsign WB4APR; await WB4APR dw.log
			kill $direwolf; await reconnecting gateway.log
			key --callsign K1ABC --status emergency
			start 8001 '-q h' 9>&-; await K1ABC dw.log`,
		"over a pseudo-terminal": `
			start 0 -p; await /dev/pts dw.log
			gateway --to kiss -o "$(grep -o '/dev/pts/[0-9]*' dw.log | head -1)"
			key --callsign WB4APR; key --callsign K1ABC --status emergency; await K1ABC dw.log`,
	} {
		d := newSandbox(t)
		require.NoError(t, os.WriteFile(filepath.Join(d.dir, "script"), []byte(direWolfSetup+script), 0o600))
		out, err := d.shell("unshare -rn bash -e script && cat dw.log")
		require.NoError(t, err, "%s: %s", name, out)
		assert.Regexp(t, `\[0L\] \S+>APT001\S*:;WB4APR-12\*211405z3755.80N008108.40WA\n`, out, name)
		assert.Regexp(t, `\[0L\] \S+>APT001\S*:;K1ABC-12 \*211405z3755.80N008108.40WA/emergency\n`, out, name)
	}
}

func TestAdviceForAVoiceMemoWorks(t *testing.T) {
	testenv.Need(t, "ffmpeg")
	d := newSandbox(t)
	d.mustRun(`avtool tt encode WB4APR --to wav | ffmpeg -v error -i - "my memo.m4a"
		advice=$(avtool tt decode "my memo.m4a" 2>&1 | sed 's/.*M4A.*convert it with: //') || true
		eval "$advice" | grep WB4APR`)
}
