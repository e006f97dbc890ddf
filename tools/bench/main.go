//go:build unix

// Bench measures avtool against other programs in the same run, and checks each
// figure against its target. docs/performance.md describes the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// bench is one run in a temporary folder. Failures use log.Panic, so that the
// folder is still removed.
type bench struct {
	avtool string
	corpus string // empty if there is none
	dir    string
	seed   int
	missed int
}

var suites = []struct {
	name string
	run  func(*bench)
}{
	{"ewd", (*bench).ewd},
	{"goes", (*bench).goes},
	{"airmate", (*bench).airmate},
	{"tt encode", (*bench).encode},
	{"tt gateway", (*bench).gateway},
	{"tt audio", (*bench).audio},
}

func main() {
	avtool := flag.String("avtool", "bin/avtool", "the binary to measure")
	only := flag.String("only", "", "run only the suites whose names have this prefix")
	seed := flag.Int("seed", 1, "the seed of the DTMF test set")
	flag.Parse()
	log.SetFlags(0)
	corpus := os.Getenv("AVTOOL_CORPUS")
	if _, err := os.Stat(corpus); err != nil {
		corpus = ""
		log.Print("AVTOOL_CORPUS is not set to a corpus of real files, so all inputs are synthetic")
	}
	if missed := runSuites(*avtool, corpus, *only, *seed); missed > 0 {
		log.Fatalf("figures that missed their targets: %d", missed)
	}
}

func runSuites(avtool, corpus, only string, seed int) (missed int) {
	b := &bench{
		seed:   seed,
		avtool: must(filepath.Abs(avtool)),
		dir:    must(os.MkdirTemp("", "avtool-bench")),
	}
	if corpus != "" {
		b.corpus = must(filepath.Abs(corpus))
	}
	defer os.RemoveAll(b.dir)
	for _, suite := range suites {
		if strings.HasPrefix(suite.name, only) {
			suite.run(b)
		}
	}
	return b.missed
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// report prints a figure beside its target.
func (b *bench) report(name, figure, target string, met bool, detail string) {
	verdict := "ok"
	if !met {
		verdict = "MISSED"
		b.missed++
	}
	fmt.Printf("%-54s %7s  %-12s %-6s  %s\n", name, figure, target, verdict, detail)
}

func (b *bench) ratio(name string, ours, peer, most float64) {
	b.report(name, fmt.Sprintf("%.2f", ours/peer), fmt.Sprintf("at most %g", most),
		ours/peer <= most, fmt.Sprintf("%.4f s / %.4f s", ours, peer))
}

// memory checks how much more memory a command takes than avtool --version. That
// leaves out the pages of the binary, whose number depends on the kernel.
func (b *bench) memory(name string, argv []string, mostMB float64) {
	mb := b.peakMB(argv) - b.peakMB(b.command("--version"))
	b.report(name, fmt.Sprintf("%.0f MB", mb), fmt.Sprintf("under %g", mostMB), mb < mostMB, "")
}
