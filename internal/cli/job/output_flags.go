package job

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/record/output"
)

// OutputFlags are -o, and for most commands --to and --fields.
type OutputFlags struct {
	Path   string
	Fields []string
	// Direct is for an output that is read while it grows. It is written in
	// place, and its command flushes it.
	Direct bool
	// MayBeEmpty is for an output where having no records is a valid result,
	// such as findings.
	MayBeEmpty bool

	cmd     *cobra.Command
	to      output.Format
	formats []output.Format
}

// ReportTo returns the flags for a secondary output that has only a path.
func ReportTo(path string) *OutputFlags {
	return &OutputFlags{Path: path, formats: output.Formats(output.General)}
}

// AddPath adds -o.
func (f *OutputFlags) AddPath(cmd *cobra.Command) {
	f.cmd = cmd
	cmd.Flags().StringVarP(&f.Path, "output", "o", "", "write to `FILE`, which is replaced only if the command succeeds")
}

// AddFormats adds -o, and --to with just the given formats.
func (f *OutputFlags) AddFormats(cmd *cobra.Command, formats ...output.Format) {
	f.AddPath(cmd)
	f.formats = formats
	flags.Enum(cmd, &f.to, "to", "t", "write the output as `FORMAT`", formats...)
}

// AddForRecords adds the output flags of a command that prints records, with
// any additional formats.
func (f *OutputFlags) AddForRecords(cmd *cobra.Command, own ...output.Format) {
	f.addWithFields(cmd, append(output.Formats(output.General), own...))
}

// AddForPositions is like AddForRecords, and also offers the map formats.
func (f *OutputFlags) AddForPositions(cmd *cobra.Command, own ...output.Format) {
	f.addWithFields(cmd, append(output.Formats(output.General, output.Maps), own...))
}

func (f *OutputFlags) addWithFields(cmd *cobra.Command, formats []output.Format) {
	f.AddFormats(cmd, formats...)
	flags.List(cmd, &f.Fields, "fields", "print only the fields in the comma-separated `LIST`, in that order",
		flags.Text)
}

// ToStdout reports whether the output is standard output.
func (f *OutputFlags) ToStdout() bool { return isStdout(f.Path) }

func isStdout(path string) bool { return path == "" || path == "-" }

// Chosen returns the format that the user asked for, or "". The file's
// extension overrides a setting, but not --to.
func (f *OutputFlags) Chosen() output.Format {
	if f.isOnCommandLine("to") {
		return f.to
	}
	if format := output.ForFile(f.Path); slices.Contains(f.formats, format) {
		return format
	}
	return f.to
}

// extensionMismatch reports whether the file's extension implies a format other
// than the one written.
func (f *OutputFlags) extensionMismatch(written output.Format) bool {
	if f.isOnCommandLine("to") {
		return false
	}
	if named := output.ForFile(f.Path); named != "" {
		return named != written
	}
	pictures := []string{".png", ".svg", ".jpg", ".jpeg", ".gif", ".bmp", ".pdf"}
	return slices.Contains(pictures, strings.ToLower(filepath.Ext(f.Path)))
}

func (f *OutputFlags) isOnCommandLine(flag string) bool {
	return f.cmd != nil && f.cmd.Flags().Changed(flag)
}

// Format returns the chosen format, or else a table on a terminal and JSON
// Lines anywhere else.
func (j *Job) Format(f *OutputFlags) output.Format {
	if f.ToStdout() && j.stdout.width > 0 {
		return cmp.Or(f.Chosen(), output.Table)
	}
	return cmp.Or(f.Chosen(), output.JSONLines)
}
