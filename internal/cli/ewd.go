package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

func newEWD(s *session) *cobra.Command {
	return group("ewd", "Enigma Airport format: MGL Avionics' AIRPORTS.EWD",
		newEWDBuild(s), newEWDDump(s), newEWDLookup(s), newEWDCheck(s))
}

// airportFilterFlags are the filters that build and dump share.
type airportFilterFlags struct {
	filter merge.Filter
	area   areaFlags
}

func (f *airportFilterFlags) add(cmd *cobra.Command) {
	funcFlag(cmd, "country", "keep the countries in `LIST`, as two-letter codes: ZA,NA", eachOf(func(code string) error {
		if len(code) != 2 {
			return errors.New("use two-letter ISO codes, such as ZA or US")
		}
		f.filter.Countries = append(f.filter.Countries, strings.ToUpper(code))
		return nil
	}))
	namesListFlag(cmd, &f.filter.Kinds, "kind", "keep the kinds in `LIST`", ewd.WaypointTypes, ewd.Kinds.Words())
	f.area.add(cmd)
}

func (f *airportFilterFlags) get() (filter merge.Filter, err error) {
	f.filter.Area, err = f.area.get()
	return f.filter, err
}

// inMemory is the size up to which a whole EWD file is held in memory.
const inMemory = 32 << 20

// withRandomAccess calls use with the input as EWD files need it. With whole
// set, all of it will be read, so a small file is loaded at once.
func (in *opened) withRandomAccess(whole bool, use func(r io.ReaderAt, size int64) error) error {
	if in.file != nil && in.size > ewd.MaxFileSize {
		return ewd.ErrTooLarge
	}
	if in.file != nil && (!whole || in.size > inMemory) {
		return use(in.file, in.size)
	}
	if err := ewd.CheckStart(in.Head()); err != nil && in.file == nil {
		return err // before gigabytes of something else are unpacked
	}
	var head bytes.Buffer
	head.Grow(int(min(in.size, inMemory)) + bytes.MinRead)
	if _, err := io.CopyN(&head, in, inMemory+1); errors.Is(err, io.EOF) {
		return use(bytes.NewReader(head.Bytes()), int64(head.Len()))
	} else if err != nil {
		return err
	}
	spool, err := os.CreateTemp("", "avtool-*")
	if err != nil {
		return err
	}
	// Where an open file can lose its name, not even a kill leaves it behind.
	_ = os.Remove(spool.Name())
	defer os.Remove(spool.Name())
	defer spool.Close()
	size, err := io.Copy(spool, io.LimitReader(io.MultiReader(&head, in), ewd.MaxFileSize+1))
	if err != nil {
		return err
	}
	if size > ewd.MaxFileSize {
		return ewd.ErrTooLarge
	}
	return use(spool, size)
}

// readWaypointFile reads the file of --waypoints, if there is one.
func (s *session) readWaypointFile(path string) (waypoints []ewd.Waypoint, findings []ewd.Finding, err error) {
	if path == "" {
		return nil, nil, nil
	}
	err = s.withInput(path, &inputFlags{}, func(in *opened) error {
		return in.withRandomAccess(true, func(r io.ReaderAt, size int64) error {
			if size > 0 && !ewd.IsWaypointFile(r, size) {
				return diag.Errorf("", "not an Enigma waypoint file; --waypoints takes the file that --waypoints-out writes")
			}
			waypoints, findings, err = ewd.ReadWaypoints(r, size, nil)
			return err
		})
	})
	return waypoints, findings, err
}

// namer returns a function that gives an airport its name from a waypoint file.
func (s *session) namer(path string) (func(*ewd.Airport), error) {
	waypoints, findings, err := s.readWaypointFile(path)
	ewd.ReportFindings(findings, path, s.log)
	index := ewd.IndexWaypoints(waypoints)
	return func(a *ewd.Airport) {
		if w := index[a.Ident]; w != nil {
			a.Name = w.Name
		} else if path != "" {
			s.log.Warn(diag.Place{File: path}, diag.Errorf("", "has no waypoint %s, so that airport has no name", a.Ident))
		}
	}, err
}

// airportView shows airports. A CSV row leaves the lists to their own tables.
func airportView[T any](fields record.Schema[T], flags *outputFlags, format output.Format, airport func(*T) *ewd.Airport) output.View[T] {
	if flags.fields == nil && format != output.JSON && format != output.JSONLines && format != output.GeoJSON {
		fields = fields.Without("frequencies", "runways", "sections")
	}
	return output.View[T]{Schema: fields, Feature: func(rec *T, f *record.Feature) bool { return airport(rec).Feature(f) }}
}

// sectionFileName returns a name that is safe on every system, whatever the ident.
func sectionFileName(ident string, i int, t ewd.SectionType) string {
	var safe strings.Builder
	for _, c := range []byte(ident) {
		if c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' {
			safe.WriteByte(c)
		} else {
			fmt.Fprintf(&safe, "_%02X", c)
		}
	}
	return fmt.Sprintf("%s-%d-%s%s", &safe, i+1, t, t.Extension())
}
