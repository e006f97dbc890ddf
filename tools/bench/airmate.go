//go:build unix

package main

import (
	"bytes"
	"os"
	"path/filepath"
)

func (b *bench) airmate() {
	feed := must(os.ReadFile(filepath.Join(b.corpus, "ogn", "feed-2017.txt")))
	check(os.WriteFile(b.path("feed.log"), bytes.Repeat(feed, 200), 0o600))
	b.againstGzip("airmate parse, a million", "feed.log", 0.6, "airmate", "parse", "--skip-bad")
	flights, parse := b.compare(5, b.command("airmate flights --skip-bad feed.log"),
		b.command("airmate parse --skip-bad feed.log"))
	b.ratio("airmate flights / parse (CPU)", flights.cpu, parse.cpu, 1)
}
