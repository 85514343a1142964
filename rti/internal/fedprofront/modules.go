package fedprofront

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/fedpro"
)

// shelf gathers a call's modules as files.
type shelf struct {
	*Front
	files []wire.Item
	room  int64 // what is left of the limit on one call
}

func (f *Front) readModules(c *fedpro.Call) ([]wire.Item, error) {
	s := shelf{Front: f, room: wire.MaxSize}
	if c.MIM != nil {
		if err := s.addMIM(*c.MIM); err != nil {
			return nil, err
		}
	}
	for _, m := range c.Modules {
		if err := s.add(m, fedpro.CouldNotOpenFOM, core.ErrorReadingFOM); err != nil {
			return nil, err
		}
	}
	// A client sends a set in any order, and handles must not differ between runs.
	slices.SortFunc(s.files, func(a, b wire.Item) int { return cmp.Or(cmp.Compare(a.Name, b.Name), bytes.Compare(a.Data, b.Data)) })
	return s.files, nil
}

// addMIM takes a management model as one more module, which must agree with our own.
func (s *shelf) addMIM(m fedpro.Module) error {
	if m.Name == "HLAstandardMIM" {
		return fedpro.DesignatorIsHLAstandardMIM.With("for the standard management model, create the federation without one")
	}
	if err := s.add(m, fedpro.CouldNotOpenMIM, fedpro.ErrorReadingMIM); err != nil {
		return err
	}
	module, err := omt.Parse(s.files[0].Name, s.files[0].Data)
	if err != nil {
		return fedpro.ErrorReadingMIM.With("%v", err)
	}
	if _, err := fom.Merge(module); err != nil {
		return fedpro.InvalidMIM.With("%v", err)
	}
	return nil
}

func (s *shelf) add(m fedpro.Module, unopened, unreadable core.Exception) error {
	switch {
	case m.File != nil:
		s.files, s.room = append(s.files, wire.Item{Name: cmp.Or(m.Name, "module"), Data: bytes.Clone(m.File)}), s.room-int64(len(m.File))
	case m.Archive != nil:
		if err := s.unpack(m.Archive); err != nil {
			s.Log.Warn("a Federate Protocol client's archive is refused", "reason", err)
			return unreadable.With("the compressed module: %v", err)
		}
	default:
		if err := s.lookUp(m.Name); err != nil {
			return unopened.With("the client did not find %.300q, or sends only names, and %v", m.Name, err)
		}
	}
	return nil
}

func (s *shelf) unpack(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return err
	}
	entries := slices.DeleteFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "/") })
	if len(entries) != 1 {
		return fmt.Errorf("it holds %d files, and must hold one", len(entries))
	}
	file, err := entries[0].Open()
	if err != nil {
		return err
	}
	return s.read(entries[0].Name, file, entries[0].UncompressedSize64)
}

func (s *shelf) read(name string, file io.ReadCloser, size uint64) error {
	defer func() { _ = file.Close() }() // it has only been read
	if size > uint64(max(s.room, 0)) {
		return fmt.Errorf("with %.300q the modules pass the limit of %d MiB", name, wire.MaxSize>>20)
	}
	data, err := io.ReadAll(io.LimitReader(file, int64(size)+1)) // an archive that lies about the size fails here
	s.files, s.room = append(s.files, wire.Item{Name: name, Data: data}), s.room-int64(len(data))
	return err
}

// lookUp takes a relative path as it is. Of any other path, or a URL, it takes the last part.
func (s *shelf) lookUp(designator string) error {
	if s.Modules == "" {
		return errors.New("the daemon has no folder to look in; check the path, or give rtid serve --fom-dir")
	}
	name := strings.ReplaceAll(designator, `\`, "/")
	if u, err := url.Parse(name); err == nil && u.Scheme != "" {
		name = "/" + cmp.Or(u.Path, u.Opaque)
	}
	if name = path.Clean(name); path.IsAbs(name) {
		name = path.Base(name)
	}
	root, err := os.OpenRoot(s.Modules)
	if err != nil {
		return errors.New("the daemon cannot open its folder of modules")
	}
	defer func() { _ = root.Close() }() // it has only been read
	info, err := fs.Stat(root.FS(), name)
	if err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("the daemon's folder of modules has no file %.300q", name)
	}
	file, err := root.Open(name)
	if err != nil {
		return fmt.Errorf("the daemon cannot open %q in its folder of modules", name)
	}
	return s.read(name, file, uint64(info.Size()))
}
