//nolint:forbidigo // In a synctest bubble, the time package gives a fake clock.
package gateway

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/opt"
	"avtool/internal/testenv"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

// world is everything around a gateway: its clock, TNC, disk and listeners. It outlives
// restarts, and runs in the fake time of a synctest bubble.
type world struct {
	t     *testing.T
	site  *site.Site
	began time.Time
	zone  *time.Location

	step               atomic.Int64 // of the system clock
	isDown, isDiskFull atomic.Bool

	mu      sync.Mutex
	saved   []byte
	sent    []sentPacket
	replies []Event

	station *Station
	runner  *Runner
	stop    func()
}

type sentPacket struct {
	at          time.Duration
	information string
}

func newWorld(t *testing.T, settings string) *world {
	s, err := site.Load(testenv.NewLog().Input("gateway: {latitude: 45, longitude: -93, "+settings+"}"), nil)
	require.NoError(t, err)
	return &world{t: t, site: s, began: time.Now(), zone: time.FixedZone("", -5*3600)}
}

func (w *world) Now() time.Time                         { return time.Now().Add(time.Duration(w.step.Load())).In(w.zone) }
func (w *world) Elapsed() time.Duration                 { return time.Since(w.began) }
func (w *world) After(d time.Duration) <-chan time.Time { return time.After(d) }
func (w *world) IsUp() bool                             { return !w.isDown.Load() }
func (w *world) SetBusy(bool)                           {}
func (w *world) Name() string                           { return "state" }
func (w *world) IsTransient(err error) bool             { return err != nil }

func (w *world) Send(data []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.sent = append(w.sent, sentPacket{w.Elapsed(), string(data)})
	return nil
}

func (w *world) Play(e Event) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.replies = append(w.replies, e)
}

func (w *world) Load() ([]byte, error) {
	if w.saved == nil {
		return nil, fs.ErrNotExist
	}
	return w.saved, nil
}

func (w *world) Save(data []byte) error {
	if w.isDiskFull.Load() {
		return errors.New("the disk is full")
	}
	w.saved = data
	return nil
}

func (w *world) start(timing Timing) {
	log := &diag.Log{}
	w.station = &Station{Site: w.site, Clock: w, Log: log, Replies: w, Store: w}
	w.station.Transmitter = &Transmitter{TNC: w, Clock: w, Log: log, Encode: func(e *Event) []byte { return []byte(e.Information) }}
	w.runner = NewRunner(w.station, timing)
	require.NoError(w.t, w.station.Restore())
	w.station.Start(w.t.Context())
	ctx, cancel := context.WithCancel(w.t.Context())
	var clock sync.WaitGroup
	if timing.IsStream {
		clock.Go(func() { _ = w.runner.RunClock(ctx) })
	}
	w.stop = func() {
		cancel()
		clock.Wait()
	}
}

// kill ends the gateway without letting it save.
func (w *world) kill() {
	w.stop()
	w.station.Store = nil
	require.NoError(w.t, w.station.Close(false))
}

func (w *world) end() {
	w.stop()
	require.NoError(w.t, w.runner.End(w.t.Context()))
	require.NoError(w.t, w.station.Close(true))
}

// line passes a line of text, and returns the replies to it.
func (w *world) line(text string) []Event {
	line, err := tt.ParseLine(text)
	require.NoError(w.t, err)
	require.NoError(w.t, w.runner.Line(line, nil, diag.Location{}))
	time.Sleep(2 * batchWindow)
	w.mu.Lock()
	defer w.mu.Unlock()
	replies := w.replies
	w.replies = nil
	return replies
}

func (w *world) packets(part string) (found []sentPacket) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, p := range w.sent {
		if strings.Contains(p.information, part) {
			found = append(found, p)
		}
	}
	return found
}

// report is what a simulated user keyed. Its frequency is unique, and so marks its packets.
type report struct {
	sender, mark string
	isConfirmed  bool
	isSuperseded bool
}

// simulate runs random users, restarts, outages and disk faults. The users' suffixes are all
// on the same keys, and each has an overlay of its own.
func simulate(t *testing.T, seed uint64) (*world, []*report) {
	random := rand.New(rand.NewPCG(seed, 1))
	calls := []string{"N0XYZ", "K1WWW", "W2XYZ", "K3ZZX", "N4YYW"}
	w := newWorld(t, "timeout_min: 600")
	w.start(Timing{IsStream: true})
	var reports []*report
	latest := map[string]*report{}
	key := func(user int, form tt.CallForm, mhz opt.Value[float64]) []Event {
		encoded, err := new(tt.Codec).Encode(
			&tt.Report{Callsign: calls[user], Overlay: fmt.Sprint(user), CallForm: opt.Of(form), FrequencyMHz: mhz}, "")
		require.NoError(t, err)
		return w.line(encoded.Keys)
	}
	hasSavedAll := true
	for range 80 {
		time.Sleep(time.Duration(random.ExpFloat64() * float64(6*time.Second)))
		switch user, action := random.IntN(len(calls)), random.IntN(12); action {
		case 0:
			w.isDown.Store(!w.isDown.Load())
		case 1:
			w.isDiskFull.Store(!w.isDiskFull.Load())
		case 2:
			w.kill()
			for _, r := range latest {
				r.isSuperseded = r.isSuperseded || !hasSavedAll // A kill loses a queue that could not be saved.
			}
			time.Sleep(time.Duration(random.IntN(2)) * 20 * time.Minute) // This outlasts a report's repeats.
			w.start(Timing{IsStream: true})
		case 3, 4:
			key(user, tt.Full, opt.Value[float64]{})
		default:
			mhz := 100 + float64(len(reports))
			r := &report{sender: calls[user], mark: fmt.Sprintf("%.3fMHz", mhz)}
			reports = append(reports, r)
			replies := key(user, []tt.CallForm{tt.Full, tt.Suffix}[action%2], opt.Of(mhz))
			r.isConfirmed = len(replies) == 1 && replies[0].Reply == SuffixReply
			if earlier := latest[r.sender]; earlier != nil {
				earlier.isSuperseded = true
			}
			latest[r.sender] = r
		}
		hasSavedAll = !w.station.isUnsavedNow(w.runner)
	}
	w.isDown.Store(false)
	time.Sleep(5 * time.Minute)
	w.end()
	return w, reports
}

func (s *Station) isUnsavedNow(r *Runner) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return s.isUnsaved
}

func eachSimulation(t *testing.T, check func(*testing.T, *world, []*report)) {
	for seed := range uint64(60) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				w, reports := simulate(t, seed)
				check(t, w, reports)
			})
		})
	}
}

func TestConfirmedReportIsSentUnderItsSendersCall(t *testing.T) {
	eachSimulation(t, func(t *testing.T, w *world, reports []*report) {
		for _, r := range reports {
			packets := w.packets(r.mark)
			if r.isConfirmed && !r.isSuperseded {
				require.NotEmpty(t, packets, "%+v", r)
			}
			for _, p := range packets {
				require.True(t, strings.HasPrefix(p.information, ";"+r.sender+"-12"), "%+v: %s", r, p.information)
			}
		}
	})
}

func TestTNCNeverGetsPacketsLessThanFiveSecondsApart(t *testing.T) {
	eachSimulation(t, func(t *testing.T, w *world, _ []*report) {
		require.Greater(t, len(w.sent), 5)
		for i, p := range w.sent[1:] {
			require.GreaterOrEqual(t, p.at-w.sent[i].at, 5*time.Second, p)
		}
	})
}

func TestBacklogDropsExpiredReports(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t, "timeout_min: 10")
		w.isDown.Store(true)
		w.start(Timing{IsStream: true})
		w.line("A111#")
		time.Sleep(6 * time.Minute)
		w.line("C2*A222#")
		time.Sleep(time.Minute)
		w.line("C8*A222#")
		time.Sleep(4 * time.Minute)
		w.isDown.Store(false)
		w.end()
		assert.Empty(t, w.packets(";111"))
		require.Len(t, w.packets(";222"), 1)
		assert.Contains(t, w.packets(";222")[0].information, "/emergency")
	})
}

func TestReplaySendsEachReportOnce(t *testing.T) {
	for _, isStream := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			w := newWorld(t, "")
			w.start(Timing{IsStream: isStream})
			w.line("2025-06-14T14:00:00Z C2*A111#")
			w.line("2025-06-14T16:00:00Z C3*A111#")
			w.line("2025-06-14T18:00:00Z C4*A111#")
			w.end()
			assert.Len(t, w.packets(";111"), 3)
			assert.Len(t, w.packets(";APRStt"), 1)
		})
	}
}

func TestQuietPipeRunsOnByTheClock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t, "")
		w.start(Timing{IsStream: true})
		w.line("2025-06-14 09:00:01: A111#")
		time.Sleep(20 * time.Second)
		w.line("2025-06-14 09:00:02: A222#")
		time.Sleep(5 * time.Second)
		assert.Len(t, w.packets(";111-12   *140900z"), 2, "the report and its first repeat")
		assert.Len(t, w.packets(";222"), 1, "a timestamp that lags the clock holds nothing back")
		w.end()
		assert.Less(t, w.sent[0].at, 2*time.Second)
		assert.Len(t, w.packets(";111"), 2)
	})
}

// A bubble starts at midnight UTC on 1 January 2000.
func TestPresentTimestampsMayBeLocal(t *testing.T) {
	for _, stamp := range []string{"1999-12-31 19:00:00: ", "2000-01-01 00:00:00: "} {
		synctest.Test(t, func(t *testing.T) {
			w := newWorld(t, "")
			w.start(Timing{IsStream: true})
			time.Sleep(20 * time.Second)
			w.line(stamp + "A111#")
			time.Sleep(10 * time.Second)
			w.end()
			assert.Len(t, w.packets(";111-12   *010000z"), 1, stamp)
			assert.Len(t, w.packets(";APRStt"), 1, stamp)
		})
	}
}

func TestLiveAudioFollowsAStepOfTheClock(t *testing.T) {
	for step, stamp := range map[time.Duration]string{3 * time.Hour: "010300z", -3 * time.Hour: "312100z"} {
		synctest.Test(t, func(t *testing.T) {
			w := newWorld(t, "")
			w.start(Timing{IsStream: true})
			listen := func(keys string) {
				for i := range 100 {
					require.NoError(t, w.runner.QuietUntil(w.Elapsed()))
					if i < len(keys) {
						require.NoError(t, w.runner.Key(dtmf.Key{Key: keys[i], Start: w.Elapsed()}, diag.Location{}))
					}
					time.Sleep(100 * time.Millisecond)
				}
			}
			listen("A111#")
			w.step.Store(int64(step))
			listen("A222#")
			listen("")
			w.end()
			assert.NotEmpty(t, w.packets(";222-12   *"+stamp))
			assert.Len(t, w.packets(";111-12   *"+stamp), 1, "the repeat has the corrected time")
			assert.Len(t, w.packets(";APRStt"), 1)
		})
	}
}
