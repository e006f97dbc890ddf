package ttcmd

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"sync/atomic"
	"time"

	"avtool/internal/cli/flags"
	"avtool/internal/endpoint"
	"avtool/internal/tt/gateway"
	"avtool/internal/wav"
)

const (
	maxQueuedReplies = 64
	// playerTimeout is how long a write to the audio player may block.
	playerTimeout = 2 * time.Second
	// staleAfter is how long the user of a live gateway keeps listening for a reply.
	staleAfter = 20 * time.Second
	// playerLatency is how long the transmitter stays keyed for the sound card's buffer.
	playerLatency = 300 * time.Millisecond
	// busyPoll is how often a waiting reply checks whether the keys have ended.
	busyPoll = 20 * time.Millisecond
)

// replyPlayer plays replies in its own goroutine, so that a slow speech
// synthesiser, audio player or rigctld never delays a packet.
type replyPlayer struct {
	replyRenderer
	isStream bool
	// isOnAir is set if somebody hears the replies as they are played.
	isOnAir  bool
	recorder *wav.Recorder
	pipe     *endpoint.PipeWriter // nil for a file
	ptt      *endpoint.PTT        // nil without --ptt

	queue   chan queuedReply
	isBusy  atomic.Bool
	closing atomic.Bool
	stop    context.CancelFunc
	ended   chan struct{}
	err     error // the write error of a replay's file
}

type queuedReply struct {
	gateway.Event
	since time.Time
}

// openReplies opens a WAV file, or a FIFO or device for raw samples.
func openReplies(ctx context.Context, o *gatewayOptions, shortDigits bool) (*replyPlayer, error) {
	p := &replyPlayer{
		replyRenderer: replyRenderer{
			log:         o.job.Log,
			voice:       o.voice.V,
			shortDigits: shortDigits,
			leadIn:      time.Duration(o.leadInMS) * time.Millisecond,
			rate:        cmp.Or(o.keys.rate, defaultRate),
		},
		isStream: o.out.Direct,
		isOnAir:  o.out.Direct && (endpoint.IsSpecial(o.replyAudio) || o.ptt.OK),
		queue:    make(chan queuedReply, maxQueuedReplies),
		ended:    make(chan struct{}),
	}
	if err := p.open(o); err != nil {
		return nil, err
	}
	ctx, p.stop = context.WithCancel(ctx)
	if o.ptt.OK {
		p.ptt = endpoint.OpenPTT(o.ptt.V, endpoint.MaxKeyed, func(err error) { p.log.Noticef("--ptt: %v", err) })
		context.AfterFunc(ctx, p.ptt.Close) // A signal releases it even if an output is blocked.
	}
	go p.run(ctx)
	return p, nil
}

func (p *replyPlayer) open(o *gatewayOptions) error {
	if info, err := os.Stat(o.replyAudio); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		p.pipe = &endpoint.PipeWriter{Name: o.replyAudio, Timeout: playerTimeout}
		p.recorder = wav.NewRawRecorder(p.pipe, p.rate)
		return nil
	}
	file, err := o.job.Create(o.replyAudio, endpoint.Mode{Binary: true, Direct: p.isStream})
	switch {
	case err != nil:
	case endpoint.IsTerminal(file):
		err = flags.Usagef("--reply-audio must be a file or a FIFO")
	case file.IsRegular():
		p.recorder, err = wav.NewRecorder(file, p.rate)
	default:
		p.recorder = wav.NewRawRecorder(file, p.rate)
	}
	return err
}

// Play implements gateway.ReplyPlayer. It blocks only for input from files, or when no
// other program could stall the queue.
func (p *replyPlayer) Play(e gateway.Event) {
	reply := queuedReply{Event: e, since: time.Now()}
	cannotStall := !p.isOnAir && p.voice == nil
	if !p.isStream || cannotStall {
		p.queue <- reply
		return
	}
	select {
	case p.queue <- reply:
	default:
		p.log.Noticef("dropped a reply, because %d are already waiting", maxQueuedReplies)
	}
}

// SetBusy implements gateway.ReplyPlayer.
func (p *replyPlayer) SetBusy(isBusy bool) { p.isBusy.Store(isBusy) }

func (p *replyPlayer) run(ctx context.Context) {
	defer close(p.ended)
	var playErr error
	if p.pipe != nil {
		defer p.pipe.Close()
		if playErr = p.pipe.Open(); playErr != nil {
			p.log.Noticef("%v; replies are dropped until a player opens it", playErr)
		}
	}
	for reply := range p.queue {
		hasGivenUp := playErr != nil && (p.closing.Load() || !p.isStream)
		if ctx.Err() != nil || hasGivenUp {
			continue
		}
		samples := p.render(ctx, &reply.Event)
		if p.isOnAir && !p.awaitTurn(ctx, &reply) {
			continue
		}
		playErr = p.play(ctx, samples)
		if p.pipe == nil && !p.isStream {
			p.err = playErr
		} else if playErr != nil {
			p.log.Noticef("%v; dropped a reply", playErr)
		}
	}
}

// awaitTurn waits until no keys are being heard, and reports whether the reply is still wanted.
// The first wait lets a string that follows at once make itself heard.
func (p *replyPlayer) awaitTurn(ctx context.Context, reply *queuedReply) bool {
	sleep(ctx, gateway.Turnaround-time.Since(reply.since))
	for p.isBusy.Load() && !p.closing.Load() && ctx.Err() == nil {
		sleep(ctx, busyPoll)
	}
	if time.Since(reply.since) > staleAfter && reply.Reply != gateway.Identification {
		p.log.Noticef("dropped a reply that had waited more than %s", staleAfter)
		return false
	}
	return ctx.Err() == nil
}

// play writes a reply. With --ptt, it keys the transmitter until the reply has been heard.
func (p *replyPlayer) play(ctx context.Context, samples []int16) error {
	if p.ptt == nil {
		return p.recorder.Write(samples)
	}
	if p.pipe != nil {
		if err := p.pipe.Open(); err != nil {
			return err // With no player, there is nothing to transmit.
		}
	}
	samples = samples[:min(len(samples), p.rate*int(endpoint.MaxKeyed/time.Second))]
	p.ptt.Key()
	defer p.ptt.Release()
	end := time.Now().Add(time.Duration(len(samples))*time.Second/time.Duration(p.rate) + playerLatency)
	err := p.recorder.Write(samples)
	if err == nil {
		sleep(ctx, time.Until(end))
	}
	return err
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}

// close stops the player and releases the transmitter. If playRest is set, it first
// plays the queued replies.
func (p *replyPlayer) close(playRest bool) (err error) {
	p.closing.Store(true)
	close(p.queue)
	if playRest {
		<-p.ended
		err = p.err
	}
	p.stop()
	if p.ptt != nil {
		p.ptt.Close()
	}
	return err
}
