package ttcmd

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"avtool/internal/cli/flags"
	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/endpoint"
	"avtool/internal/textio"
	"avtool/internal/tt/gateway"
	"avtool/internal/wav"
)

const (
	maxQueuedReplies = 64
	// playerTimeout is how long a write to the audio player may block.
	playerTimeout = 2 * time.Second
	// staleAfter is how long the user of a live gateway keeps listening for a
	// reply.
	staleAfter     = 20 * time.Second
	voiceTimeout   = 5 * time.Second
	maxSpeechBytes = 16 << 20
)

// replyPlayer plays replies in its own goroutine, so that a slow speech
// synthesiser or audio player never delays a packet.
type replyPlayer struct {
	log         *diag.Log
	voice       endpoint.Program // nil for Morse
	shortDigits bool
	isLive      bool
	recorder    *wav.Recorder
	pipe        *endpoint.PipeWriter // nil for a file

	queue   chan queuedReply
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
		log:         o.job.Log,
		voice:       o.voice.V,
		shortDigits: shortDigits,
		isLive:      o.out.Direct,
		queue:       make(chan queuedReply, maxQueuedReplies),
		ended:       make(chan struct{}),
	}
	if err := p.open(o); err != nil {
		return nil, err
	}
	ctx, p.stop = context.WithCancel(ctx)
	go p.run(ctx)
	return p, nil
}

func (p *replyPlayer) open(o *gatewayOptions) error {
	rate := cmp.Or(o.keys.rate, defaultRate)
	if info, err := os.Stat(o.replyAudio); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		p.pipe = &endpoint.PipeWriter{Name: o.replyAudio, Timeout: playerTimeout}
		p.recorder = wav.NewRawRecorder(p.pipe, rate)
		return nil
	}
	file, err := o.job.Create(o.replyAudio, endpoint.Mode{Binary: true, Direct: p.isLive})
	switch {
	case err != nil:
	case endpoint.IsTerminal(file):
		err = flags.Usagef("--reply-audio must be a file or a FIFO")
	case file.IsRegular():
		p.recorder, err = wav.NewRecorder(file, rate)
	default:
		p.recorder = wav.NewRawRecorder(file, rate)
	}
	return err
}

// add queues a reply. It blocks only in a replay, or when no other program
// could stall the queue.
func (p *replyPlayer) add(e gateway.Event) {
	reply := queuedReply{Event: e, since: time.Now()}
	cannotStall := p.pipe == nil && p.voice == nil
	if !p.isLive || cannotStall {
		p.queue <- reply
		return
	}
	select {
	case p.queue <- reply:
	default:
		p.log.Noticef("dropped a reply, because %d are already waiting", maxQueuedReplies)
	}
}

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
		switch {
		case ctx.Err() != nil, playErr != nil && (p.closing.Load() || !p.isLive):
			continue
		case p.isLive && p.pipe != nil && time.Since(reply.since) > staleAfter:
			p.log.Noticef("dropped a reply that had waited more than %s", staleAfter)
			continue
		}
		playErr = p.recorder.Write(p.render(ctx, &reply.Event))
		if p.pipe == nil && !p.isLive {
			p.err = playErr
		} else if playErr != nil {
			p.log.Noticef("%v; dropped a reply", playErr)
		}
	}
}

func (p *replyPlayer) render(ctx context.Context, e *gateway.Event) []int16 {
	if p.voice != nil {
		speech, err := p.speak(ctx, e.Speech())
		if err == nil {
			pause := dtmf.Render(nil, []dtmf.Sound{{Length: gateway.Turnaround}}, p.recorder.Rate)
			return slices.Concat(pause, speech, pause)
		}
		p.log.Noticef("--voice: %s: %v; the reply is sent in Morse", p.voice[0], err)
	}
	return dtmf.Render(nil, e.Sound(p.shortDigits), p.recorder.Rate)
}

func (p *replyPlayer) speak(ctx context.Context, words string) ([]int16, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, voiceTimeout,
		fmt.Errorf("timed out after %s", voiceTimeout))
	defer cancel()
	data, err := p.voice.Output(ctx, words+"\n", maxSpeechBytes)
	if err != nil {
		return nil, err
	}
	in, err := textio.Open("its output", bytes.NewReader(data), &diag.Log{})
	if err != nil {
		return nil, err
	}
	speech, err := wav.ReadAll(in, p.recorder.Rate)
	if err == nil && len(speech) == 0 {
		err = errors.New("it produced no audio")
	}
	return speech, err
}

// close stops the player. If playRest is set, it first plays the queued
// replies.
func (p *replyPlayer) close(playRest bool) error {
	defer p.stop()
	p.closing.Store(true)
	close(p.queue)
	if !playRest {
		return nil
	}
	<-p.ended
	return p.err
}
