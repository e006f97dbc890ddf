// Package recipes runs the examples in docs/architecture.md. It is a separate
// package because what it registers cannot be unregistered.
package recipes

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/cli"
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/record/output"
	"avtool/internal/record/tree"
	"avtool/internal/testenv"
)

// stripsXML reads <strips><strip id="X1" lat="-33.9" lon="18.6"/>...</strips>.
type stripsXML struct{}

func (stripsXML) Format() string { return "a list of strips" }

func (stripsXML) Detect(start *source.Sample) bool { return start.XMLRoot() == "strips" }

func (stripsXML) Read(in *source.File, list *source.List) error {
	x := tree.OpenXML(in.Input)
	for x.Next() {
		if x.Name() != "strip" {
			continue
		}
		strip, _ := x.Value()
		position, err := geo.ParsePoint(strip.TextOf("lat") + "," + strip.TextOf("lon"))
		if err != nil {
			in.Log.BadRecord(strip.Location, err)
			continue
		}
		airport := ewd.Airport{Ident: strip.TextOf("id"), Kind: ewd.Airfield, Position: position}
		list.Places = append(list.Places, &source.Place{Airport: airport, Location: strip.Location})
	}
	return x.Err()
}

func init() { source.Register(stripsXML{}) }

// bullets writes the first field of each record as an item of a list.
func bullets(header output.Header) output.Layout[output.Record] {
	encode := func(dst []byte, rec output.Record) []byte {
		dst = append(dst, "- "...)
		dst = rec.AppendCell(dst, 0)
		return append(dst, '\n')
	}
	frame := &output.Envelope{Head: "# " + header.Columns[0].Name + "\n"}
	return output.Layout[output.Record]{Encode: encode, Joiner: frame}
}

func init() { output.Register(output.Entry{Format: "bullets", Layout: bullets}) }

func TestArchitecturePageMatchesThisCode(t *testing.T) {
	page := testenv.Read(t, testenv.Sample("../docs/architecture.md"))
	code := string(testenv.Read(t, "recipes_test.go"))
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllSubmatch(page, -1)
	require.Len(t, blocks, 2)
	for _, block := range blocks {
		assert.Contains(t, code, string(block[1]))
	}
}

func run(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	t.Setenv("AVTOOL_CONFIG", os.DevNull)
	var stdout, stderr strings.Builder
	status := cli.Run(args, cli.Streams{In: strings.NewReader(stdin), Out: &stdout, Err: &stderr})
	require.Zero(t, status, stderr.String())
	return stdout.String()
}

func TestRegisteredSourceAndFormatAreUsed(t *testing.T) {
	const list = `<strips><strip id="x2" lat="-33.9" lon="18.6"/><strip id="X1" lat="1" lon="2"/></strips>`
	built := run(t, list, "ewd", "build")
	assert.Equal(t, "# ident\n- X1\n- X2\n", run(t, built, "ewd", "dump", "--to", "bullets"))
	assert.Equal(t, "# source\n- A\n",
		run(t, "A>B:>text", "airmate", "parse", "--fields", "source", "--to", "bullets"))
}
