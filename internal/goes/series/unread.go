package series

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
)

// Unread counts the messages that no layout reads, and names their platforms.
type Unread struct {
	// Tell, if it is set, takes each platform's name as it is first heard.
	Tell func(name string)

	messages int
	names    []string
	named    map[string]bool
}

// mostNamed is more than there are platforms.
const mostNamed = 100_000

func (u *Unread) add(m *goes.Message, hasOtherLayout bool) {
	u.messages++
	name := m.Address.V.String()
	if hasOtherLayout {
		name += " on channel " + strconv.Itoa(m.Channel)
	}
	if u.named[name] || len(u.names) == mostNamed {
		return
	}
	if u.named == nil {
		u.named = map[string]bool{}
	}
	u.named[name] = true
	u.names = append(u.names, name)
	if u.Tell != nil {
		u.Tell(name)
	}
}

// Summary returns a line about them, or "" if there are none.
func (u *Unread) Summary() string {
	const mostShown = 100
	if u.messages == 0 {
		return ""
	}
	line := fmt.Sprintf("no layout for %s of %s", diag.Plural(u.messages, "message"),
		diag.Plural(len(u.names), "platform"))
	if u.Tell == nil {
		slices.Sort(u.names)
		line += ": " + strings.Join(u.names[:min(len(u.names), mostShown)], ", ")
		if len(u.names) > mostShown {
			line += " and others"
		}
	}
	return line + "; --platform gives one"
}
