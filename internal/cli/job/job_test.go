package job

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

var wordView = output.View[string]{
	Schema: record.Schema[string]{record.String("word", func(s *string) *string { return s })},
}

func newJob(t *testing.T, stdin string) (*Job, context.Context, *bytes.Buffer) {
	var stderr bytes.Buffer
	j, ctx := New(t.Context(), strings.NewReader(stdin), io.Discard, &stderr)
	return j, ctx, &stderr
}

func TestFinishReplacesAFileOnlyOnSuccess(t *testing.T) {
	const old, replaced = "old", "word\nnew\n"
	bad := func(j *Job) { j.Log.BadRecordf(diag.Location{}, "", "bad") }
	for name, c := range map[string]struct {
		words      []string
		happen     func(*Job)
		err        error
		want, says string
	}{
		"success":       {words: []string{"new"}, want: replaced},
		"bad record":    {words: []string{"new"}, happen: bad, want: old, says: "use --skip-bad"},
		"skipped":       {words: []string{"new"}, happen: func(j *Job) { j.Log.SkipBad = true; bad(j) }, want: replaced},
		"findings":      {words: []string{"new"}, happen: (*Job).SetFindings, want: replaced},
		"command error": {words: []string{"new"}, err: errors.New("failed"), want: old},
		"empty result":  {want: old, says: "the new content would be empty"},
	} {
		path := filepath.Join(t.TempDir(), "out.csv")
		require.NoError(t, os.WriteFile(path, []byte(old), 0o600))
		j, _, stderr := newJob(t, "")
		sink, err := NewSink(j, ReportTo(path), output.CSV, wordView)
		require.NoError(t, err)
		require.NoError(t, sink.WriteAll(c.words))
		if c.happen != nil {
			c.happen(j)
		}
		assert.Equal(t, c.err, j.Finish(c.err), name)
		assert.Equal(t, c.want, string(testenv.Read(t, path)), name)
		assert.Contains(t, stderr.String(), c.says, name)
		left, err := os.ReadDir(filepath.Dir(path))
		require.NoError(t, err)
		assert.Len(t, left, 1, name)
	}
}

func TestEachInputContinuesAfterAMissingFile(t *testing.T) {
	j, ctx, stderr := newJob(t, "piped")
	opts := &InputFlags{IsData: func(arg string) bool { return strings.HasSuffix(arg, "#") }}
	var got []string
	require.NoError(t, j.EachInput(ctx, []string{"no-such-file", "-", "123#"}, opts, func(in *InputFile) error {
		data, err := io.ReadAll(in)
		got = append(got, in.Name+"="+string(data))
		return err
	}))
	assert.Equal(t, []string{"stdin=piped", "argument=123#\n"}, got)
	assert.True(t, j.HasUnreadInput())
	assert.Contains(t, stderr.String(), "no-such-file")
}

func TestFormatPrecedence(t *testing.T) {
	for args, want := range map[string]output.Format{
		"":                   output.JSONLines,
		"-o x.csv":           output.CSV,
		"-o x.csv --to json": output.JSON,
		"-o x.kml":           output.JSONLines,
	} {
		var out OutputFlags
		cmd := &cobra.Command{}
		out.AddForRecords(cmd)
		require.NoError(t, cmd.ParseFlags(strings.Fields(args)))
		j, _, _ := newJob(t, "")
		assert.Equal(t, want, j.Format(&out), args)
	}
}

func TestJoinData(t *testing.T) {
	isData := func(arg string) bool { return strings.HasSuffix(arg, "#") }
	assert.Equal(t, []string{"A1 23#"}, JoinData([]string{"A1", "23#"}, isData))
	assert.Equal(t, []string{"A1#", "23#"}, JoinData([]string{"A1#", "23#"}, isData))
	assert.Equal(t, []string{"job.go", "23#"}, JoinData([]string{"job.go", "23#"}, isData))
}

func TestProgressIsErasedBeforeAMessage(t *testing.T) {
	var stderr strings.Builder
	status := statusLine{w: &stderr}
	status.show("50%")
	status.print("message\n")
	status.turnOff()
	status.show("60%")
	assert.Equal(t, eraseLine+"50%"+eraseLine+"message\n", stderr.String())
}
