package endpoint

import (
	"cmp"
	"context"
	"errors"
	"os/exec"
	"strings"
	"time"
	"unicode"
)

// Program is a command and its arguments. It is run without a shell.
type Program []string

// ParseProgram splits a command at the spaces outside quotes.
func ParseProgram(command string) (Program, error) {
	quote := rune(0)
	words := strings.FieldsFunc(strings.Map(func(c rune) rune {
		switch {
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case c == quote:
			quote = 0
		case quote == 0 && unicode.IsSpace(c):
			return 0
		default:
			return c
		}
		return -1
	}, command), func(c rune) bool { return c == 0 })
	if len(words) == 0 || quote != 0 {
		return nil, errors.New("expected a program and its arguments, with balanced quotes")
	}
	return words, nil
}

// Output runs the program with a text on its standard input, and returns up to limit
// bytes that it writes.
func (p Program) Output(ctx context.Context, text string, limit int) ([]byte, error) {
	cmd := exec.CommandContext(ctx, p[0], p[1:]...)
	output := &boundedBuffer{limit: limit}
	cmd.Stdin = strings.NewReader(text)
	cmd.Stdout = output
	cmd.WaitDelay = time.Second // for children that keep its pipes open
	if err := cmd.Run(); err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	return output.data, nil
}

type boundedBuffer struct {
	data  []byte
	limit int
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.data)+len(p) > b.limit {
		return 0, errors.New("its output is too large")
	}
	b.data = append(b.data, p...)
	return len(p), nil
}
