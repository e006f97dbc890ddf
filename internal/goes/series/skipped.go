package series

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
)

// Skipped counts the messages that have no layout, and lists their platforms.
type Skipped struct {
	// OnNewPlatform, if set, is called the first time that a platform is
	// skipped.
	OnNewPlatform func(name string)

	messages int
	names    []string
	named    map[string]bool
}

// maxNamed bounds memory. It exceeds the number of existing platforms.
const maxNamed = 100_000

func (u *Skipped) add(m *goes.Message, hasOtherLayout bool) {
	u.messages++
	name := m.Address.V.String()
	if hasOtherLayout {
		name += " on channel " + strconv.Itoa(m.Channel)
	}
	if u.named[name] || len(u.names) == maxNamed {
		return
	}
	if u.named == nil {
		u.named = map[string]bool{}
	}
	u.named[name] = true
	u.names = append(u.names, name)
	if u.OnNewPlatform != nil {
		u.OnNewPlatform(name)
	}
}

// Summary describes the skipped messages in one line. It returns "" if there
// are none.
func (u *Skipped) Summary() string {
	const maxShown = 100
	if u.messages == 0 {
		return ""
	}
	line := fmt.Sprintf("no layout for %s of %s", diag.Plural(u.messages, "message"),
		diag.Plural(len(u.names), "platform"))
	if u.OnNewPlatform == nil {
		slices.Sort(u.names)
		line += ": " + strings.Join(u.names[:min(len(u.names), maxShown)], ", ")
		if len(u.names) > maxShown {
			line += " and others"
		}
	}
	return line + "; give layouts with --platform"
}
