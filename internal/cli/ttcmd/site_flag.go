package ttcmd

import (
	"bytes"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/textio"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

// siteFlag is the --site flag.
type siteFlag struct {
	path     string
	warnings int // the number of warnings from loading the site

}

func (f *siteFlag) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "site", "", "read the local places and codes from a site `FILE`, which is avtool's YAML or a direwolf.conf")
}

// load reads the site file. An error in it counts as a bad setting, not as bad
// data.
func (f *siteFlag) load(ctx context.Context, j *job.Job) (loaded *site.Site, err error) {
	// Use a separate log, so that --skip-bad does not apply to the site's
	// tables.
	log := &diag.Log{Print: j.Log.Print, Quiet: j.Log.Quiet}
	openTable := func(name string) (*textio.Input, error) {
		data, err := j.ReadRelative(f.path, name, int64(textio.RowLimit.Bytes))
		if err != nil {
			return nil, err
		}
		return textio.Open(name, bytes.NewReader(data), log)
	}
	err = j.WithInput(ctx, f.path, &job.InputFlags{}, func(in *job.InputFile) (err error) {
		in.Log = log
		loaded, err = site.Load(in.Input, openTable)
		return err
	})
	log.Summarize()
	f.warnings = log.Warnings
	if err == nil && j.Log.Strict && f.warnings > 0 {
		err = fmt.Errorf("%s: the site has warnings, which --strict does not allow", f.path)
	}
	return loaded, flags.BadSetting(err)
}

// noticeDefaults reports the settings that a sysop must change before transmitting.
func (f *siteFlag) noticeDefaults(s *site.Site, log *diag.Log) {
	if s.Header.Source == site.NoCall {
		log.Info(f.path + ": no callsign is set, so packets come from " + site.NoCall + "; set one before you transmit")
	}
	if err := s.Beacon.V.CheckName(); err != nil {
		log.Noticef("%s: %v", f.path, err)
	}
}

// codec returns a codec for the site. Without --site, the codec has no site.
func (f *siteFlag) codec(ctx context.Context, j *job.Job) (*tt.Codec, error) {
	if f.path == "" {
		return &tt.Codec{}, nil
	}
	loaded, err := f.load(ctx, j)
	return &tt.Codec{Site: loaded}, err
}
