package diag

// Handler receives warnings. A nil Handler discards them, so a codec's zero
// value is ready to use.
type Handler func(warning error)

// Handle passes a warning to h, unless h is nil.
func (h Handler) Handle(warning error) {
	if h != nil {
		h(warning)
	}
}
