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
	// Direct is for an output that is read while it grows. It is not written
	// beside its name, and its command flushes it.
	Direct bool
	// MayBeEmpty is for an output in which no record is an answer, such as findings.
	MayBeEmpty bool

	cmd     *cobra.Command
	to      output.Format
	formats []output.Format
}

// ReportTo returns the flags of a second output, of which only the path is given.
func ReportTo(path string) *OutputFlags {
	return &OutputFlags{Path: path, formats: output.Formats(output.General)}
}

// AddPath adds -o.
func (f *OutputFlags) AddPath(cmd *cobra.Command) {
	f.cmd = cmd
	cmd.Flags().StringVarP(&f.Path, "output", "o", "", "write to `FILE`, whole or not at all")
}

// AddFormats adds -o, and --to with just the given formats.
func (f *OutputFlags) AddFormats(cmd *cobra.Command, formats ...output.Format) {
	f.AddPath(cmd)
	f.formats = formats
	flags.Enum(cmd, &f.to, "to", "t", "output `FORMAT`", formats...)
}

// AddForRecords adds the flags of a command that prints records, and has the given formats of its
// own.
func (f *OutputFlags) AddForRecords(cmd *cobra.Command, own ...output.Format) {
	f.addWithFields(cmd, append(output.Formats(output.General), own...))
}

// AddForPositions is AddForRecords for records that also go on maps, and into
// the given formats of their own.
func (f *OutputFlags) AddForPositions(cmd *cobra.Command, own ...output.Format) {
	f.addWithFields(cmd, append(output.Formats(output.General, output.Maps), own...))
}

func (f *OutputFlags) addWithFields(cmd *cobra.Command, formats []output.Format) {
	f.AddFormats(cmd, formats...)
	flags.List(cmd, &f.Fields, "fields", "print just the fields in `LIST`, in that order",
		flags.Text)
}

// ToStdout reports whether the output is standard output.
func (f *OutputFlags) ToStdout() bool { return isStdout(f.Path) }

func isStdout(path string) bool { return path == "" || path == "-" }

// Chosen returns the format that the user asked for, or "". The file's
// extension beats a setting, which was not made with this file in mind.
func (f *OutputFlags) Chosen() output.Format {
	if f.isOnCommandLine("to") {
		return f.to
	}
	if format := output.ForFile(f.Path); slices.Contains(f.formats, format) {
		return format
	}
	return f.to
}

// extensionMismatch reports whether the file's name alone asks for a format that it will not get.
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
