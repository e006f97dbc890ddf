//go:build unix

package main

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

func (b *bench) gateway() {
	check(os.WriteFile(b.path("site.yaml"),
		[]byte("gateway: {callsign: N0CALL-1, latitude: 37.9, longitude: -81.1}\n"), 0o600))
	replay := func(reports, users int) []string {
		// Each user has another suffix, and every other report a position.
		b.create("users.csv", func(w *bufio.Writer) {
			must(fmt.Fprintln(w, "callsign,position,status"))
			for i := range reports {
				must(fmt.Fprintf(w, "W%03d,%s,%d\n", i%users, []string{"", "B21020"}[i%2], 1+i%9))
			}
		})
		b.run(b.avtool, "tt", "encode", "users.csv", "-o", "users.keys")
		name := fmt.Sprint(reports, ".log")
		b.create(name, func(w *bufio.Writer) {
			at := time.Date(2024, 7, 21, 0, 0, 0, 0, time.UTC)
			for keys := range strings.Lines(string(must(os.ReadFile(b.path("users.keys"))))) {
				at = at.Add(40 * time.Second)
				must(fmt.Fprint(w, at.Format(time.RFC3339), " ", keys))
			}
		})
		return []string{b.avtool, "tt", "gateway", "--strict", "--site", "site.yaml", name}
	}
	large, small := b.compare(5, replay(100_000, 1000), replay(10_000, 100))
	b.ratio("tt gateway, 100,000 / 10,000 reports (wall)", large.wall, small.wall, 12)
}

// score is what the decoder made of one condition of the test set.
type score struct{ files, right, keys int }

func (b *bench) audio() {
	b.run("python3", filepath.Join(b.corpus, "..", "tools", "dtmfset.py"), "set", "40",
		fmt.Sprint(b.seed))
	manifest := csv.NewReader(must(os.Open(b.path("set/manifest.tsv"))))
	manifest.Comma = '\t'
	var conditions, timed []string
	scores := map[string]*score{}
	for _, row := range must(manifest.ReadAll())[1:] {
		file := b.path("set/" + row[0])
		condition := row[1]
		want := row[3]
		timed = append(timed, file)
		if condition == "noise" {
			condition = "speech"
		}
		if scores[condition] == nil {
			conditions = append(conditions, condition)
			scores[condition] = &score{}
		}
		keys := must(exec.Command(b.avtool, "tt", "decode", "--to", "keys", file).Output())
		got := strings.Join(strings.Fields(string(keys)), "")
		s := scores[condition]
		s.files++
		s.keys += len(got)
		if got == want {
			s.right++
		}
	}
	for _, condition := range conditions {
		b.reportScore(condition, scores[condition])
	}
	b.run(append(append([]string{"sox", "-R"}, timed...), "-r", "22050", "-t", "raw", "all.raw")...)
	ours, peer := b.compare(5,
		b.command("tt decode --from raw --rate 22050 --to keys all.raw"),
		strings.Fields("multimon-ng -q -a DTMF -t raw all.raw"))
	b.ratio("tt decode, whole set / multimon-ng (CPU)", ours.cpu, peer.cpu, 0.75)
}

func (b *bench) reportScore(condition string, s *score) {
	name := "tt decode, " + condition + ": strings right"
	right := fmt.Sprint(s.right)
	switch condition {
	case "speech":
		b.report("tt decode, speech and noise: false keys", fmt.Sprint(s.keys), "at most 1",
			s.keys <= 1, "")
	case "off-3.5", "off+3.5", "on20gap80":
		b.report("tt decode, "+condition+": keys", fmt.Sprint(s.keys), "none", s.keys == 0, "")
	case "snr-9", "off-2.5", "off+2.5":
		b.report(name, right, "no target", true, "")
	case "snr-6":
		b.report(name, right, "at least 36", s.right >= 36, "")
	default:
		b.report(name, right, fmt.Sprint("all ", s.files), s.right == s.files, "")
	}
}
