//go:build unix

package main

import (
	"bufio"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// timing is the median of some runs, in seconds.
type timing struct{ wall, cpu float64 }

// run runs a command in the temporary folder and discards its output.
func (b *bench) run(argv ...string) timing {
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Dir = b.dir
	start := time.Now()
	err := cmd.Run()
	isMeantToMiss := slices.Contains(argv, missingIdent) && cmd.ProcessState.ExitCode() == 1
	if err != nil && !isMeantToMiss {
		log.Panicf("%s: %v", strings.Join(argv, " "), err)
	}
	return timing{
		wall: time.Since(start).Seconds(),
		cpu:  (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(),
	}
}

// compareAll interleaves the commands so that all see the same load, after one
// warm-up run each. It shuffles their order, because an idle core starts
// slowly.
func (b *bench) compareAll(runs int, commands ...[]string) []timing {
	random := rand.New(rand.NewPCG(1, 1))
	wall := make([][]float64, len(commands))
	cpu := make([][]float64, len(commands))
	for round := range runs + 1 {
		for _, i := range random.Perm(len(commands)) {
			t := b.run(commands[i]...)
			if round > 0 {
				wall[i] = append(wall[i], t.wall)
				cpu[i] = append(cpu[i], t.cpu)
			}
		}
	}
	medians := make([]timing, len(commands))
	for i := range medians {
		medians[i] = timing{wall: median(wall[i]), cpu: median(cpu[i])}
	}
	return medians
}

func (b *bench) compare(runs int, first, second []string) (timing, timing) {
	times := b.compareAll(runs, first, second)
	return times[0], times[1]
}

func onOneCore(argv []string) []string {
	return append([]string{"env", "GOMAXPROCS=1"}, argv...)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// peakMB returns the peak resident size of a command. GNU time starts it,
// because a child of this process would inherit this process's peak.
func (b *bench) peakMB(argv []string) float64 {
	b.run(append([]string{"time", "-f", "%M", "-o", "peak"}, argv...)...)
	text := string(must(os.ReadFile(b.path("peak"))))
	kib := must(strconv.ParseFloat(strings.TrimSpace(text), 64))
	return kib * 1024 / 1e6
}

// create writes a file in the scratch folder.
func (b *bench) create(name string, fill func(w *bufio.Writer)) {
	f := must(os.Create(b.path(name)))
	w := bufio.NewWriter(f)
	fill(w)
	check(w.Flush())
	check(f.Close())
}

// command returns the arguments that run avtool with the given words.
func (b *bench) command(words string) []string {
	return append([]string{b.avtool}, strings.Fields(words)...)
}
