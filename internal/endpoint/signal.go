package endpoint

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// SignalError is the cause of a context that a signal cancelled.
type SignalError struct {
	Signal syscall.Signal
}

func (e SignalError) Error() string { return e.Signal.String() }

// WithSignals returns a context that SIGINT, SIGHUP, SIGQUIT, SIGABRT or SIGTERM cancels. Signals
// that the process inherited as ignored stay ignored.
func WithSignals(parent context.Context) context.Context {
	// A closed pipe must come back as an error, so that unfinished files are removed.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGABRT} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(parent)
	var first atomic.Pointer[func()]
	go func() {
		received, _ := (<-signals).(syscall.Signal)
		if handler := first.Load(); handler != nil {
			(*handler)()
			received, _ = (<-signals).(syscall.Signal)
		}
		cancel(SignalError{Signal: received})
	}()
	return context.WithValue(ctx, firstSignalKey{}, &first)
}

type firstSignalKey struct{}

// OnFirstSignal makes the first signal call handler. Only a second signal then
// cancels ctx.
func OnFirstSignal(ctx context.Context, handler func()) {
	if first, ok := ctx.Value(firstSignalKey{}).(*atomic.Pointer[func()]); ok {
		first.Store(&handler)
	}
}

// Raise re-raises the signal to end the process, which is how a calling shell
// knows to stop its own loop. It returns on systems that cannot do that.
func (e SignalError) Raise() {
	signal.Reset(e.Signal)
	self, err := os.FindProcess(os.Getpid())
	if err == nil && self.Signal(e.Signal) == nil {
		time.Sleep(time.Second) // The signal may be delivered to another thread.
	}
}
