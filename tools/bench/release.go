//go:build unix

package main

import (
	"fmt"
	"os"
	"strings"
)

// baseline is the release that avtool is compared with.
const baseline = "c4ffa7d"

// release returns the arguments that run the baseline release with the given
// words. On first use it builds that release from the git history, with the
// Makefile's flags.
func (b *bench) release(words string) []string {
	binary := b.path(baseline + "/avtool")
	if _, err := os.Stat(binary); err != nil {
		check(os.Mkdir(b.path(baseline), 0o700))
		b.run("git", "-C", must(os.Getwd()), "archive", "-o", b.path("release.tar"), baseline)
		b.run("tar", "-xf", "release.tar", "-C", baseline)
		b.run("env", "CGO_ENABLED=0", "go", "build", "-C", baseline, "-trimpath", "-buildvcs=false",
			"-ldflags", "-s -w", "-o", binary, "./cmd/avtool")
	}
	return append([]string{binary}, strings.Fields(words)...)
}

// againstRelease runs the same command with avtool and with the baseline release.
func (b *bench) againstRelease(runs int, words string) (ours, theirs timing) {
	return b.compare(runs, b.command(words), b.release(words))
}

// figure prints a ratio that has no target.
func (b *bench) figure(name string, ours, peer float64) {
	b.report(name, fmt.Sprintf("%.2f", ours/peer), "no target", true, fmt.Sprintf("%.4f s / %.4f s", ours, peer))
}
