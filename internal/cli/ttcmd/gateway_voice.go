package ttcmd

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/endpoint"
	"avtool/internal/textio"
	"avtool/internal/tt/gateway"
	"avtool/internal/wav"
)

const (
	voiceTimeout   = 5 * time.Second
	maxSpeechBytes = 16 << 20
)

// replyRenderer turns replies into samples, as Morse or as speech.
type replyRenderer struct {
	log         *diag.Log
	voice       endpoint.Program // nil for Morse
	shortDigits bool
	leadIn      time.Duration
	rate        int
}

func (r *replyRenderer) render(ctx context.Context, e *gateway.Event) []int16 {
	samples := dtmf.Render(nil, gateway.Prelude(r.leadIn), r.rate)
	if r.voice != nil && e.Reply != gateway.Identification {
		speech, err := r.speak(ctx, e.Speech())
		if err == nil {
			return dtmf.Render(append(samples, speech...), []dtmf.Sound{{Length: gateway.Turnaround}}, r.rate)
		}
		r.log.Noticef("--voice: %s: %v; the reply is sent in Morse", r.voice[0], err)
	}
	return dtmf.Render(samples, e.Sound(r.shortDigits), r.rate)
}

func (r *replyRenderer) speak(ctx context.Context, words string) ([]int16, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, voiceTimeout, fmt.Errorf("timed out after %s", voiceTimeout))
	defer cancel()
	data, err := r.voice.Output(ctx, words+"\n", maxSpeechBytes)
	if err != nil {
		return nil, err
	}
	in, err := textio.Open("its output", bytes.NewReader(data), &diag.Log{})
	if err != nil {
		return nil, err
	}
	speech, err := wav.ReadAll(in, r.rate)
	if err == nil && len(speech) == 0 {
		err = errors.New("it produced no audio")
	}
	return speech, err
}
