package endpoint

import "golang.org/x/term"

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

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(stream any) bool { return TerminalWidth(stream) > 0 }
