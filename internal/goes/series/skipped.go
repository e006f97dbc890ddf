package series

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
)

// Skipped counts the messages that no layout reads, and names their platforms.
type Skipped struct {
	// Tell, if it is set, takes each platform's name as it is first heard.
	OnNewPlatform func(name string)

	messages int
	names    []string
	named    map[string]bool
}

// maxNamed is more than there are platforms.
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

// Summary returns a line about them, or "" if there are none.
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
	return line + "; --platform gives one"
}
