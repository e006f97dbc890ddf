package endpoint

import (
	"os"

	"golang.org/x/term"
)

// TerminalWidth returns the width of a terminal, or 0 if the stream is not a
// terminal.
func TerminalWidth(stream any) int {
	const defaultWidth = 80
	file, ok := stream.(interface{ Fd() uintptr })
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width <= 0 {
		return defaultWidth
	}
	return width
}

// WantsColor reports whether a stream is a terminal on which the user allows
// colour (https://no-color.org).
func WantsColor(stream any) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && IsTerminal(stream)
}

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(stream any) bool { return TerminalWidth(stream) > 0 }
