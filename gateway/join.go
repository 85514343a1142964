package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

func (s *Session) join(ctx context.Context, r *Request) (reply Reply, err error) {
	s.flushes.Store(r.flushes)
	if launch := s.options.Launch; launch != nil {
		r.Federation, r.Name, r.FOM, r.Federates = launch.Federation, launch.Name, nil, 0
	}
	if r.Federation == "" {
		return reply, errors.New(`join needs the key "federation", unless rtid run starts the simulator`)
	}
	if err := s.options.policy.CheckJoin(s.options.user, r.Federation, r.Name); err != nil {
		return reply, refuse(ambassador.ErrUnauthorized, "%v", err)
	}
	modules, err := s.options.readModules(r.FOM)
	if err != nil {
		return reply, err
	}
	existing, err := s.find(ctx, r.Federation)
	if err != nil {
		return reply, err
	}
	// Turns have no lookahead to find, so a plain join takes part.
	if (r.Turns || existing != nil && existing.Turns) && r.Lookahead == "" && r.Constrained == nil {
		r.Lookahead = "0"
	}
	timeType, err := chooseTimeType(r, existing, modules)
	if err != nil {
		return reply, err
	}
	if timeType == ambassador.HLAinteger64Time {
		return joinAs[int64](ctx, s, r, modules)
	}
	return joinAs[float64](ctx, s, r, modules)
}

// find returns the federation of that name, or nil.
func (s *Session) find(ctx context.Context, name string) (*ambassador.FederationExecution, error) {
	conn, err := ambassador.Connect(ctx, cmp.Or(s.options.RTI, ambassador.DefaultRTI), ambassador.WithCredentials(s.options.Credentials))
	if err != nil {
		return nil, err
	}
	federations, err := conn.ListFederationExecutions(ctx)
	for _, f := range federations {
		if f.Name == name {
			return &f, conn.Close()
		}
	}
	return nil, cmp.Or(err, conn.Close())
}

// chooseTimeType returns what the request names, or else the federation's own. For a new
// federation the FOM decides, as it does under rtid run.
func chooseTimeType(r *Request, existing *ambassador.FederationExecution, modules []*omt.Module) (ambassador.TimeType, error) {
	switch r.TimeType {
	case "float", string(ambassador.HLAfloat64Time):
		return ambassador.HLAfloat64Time, nil
	case "integer", string(ambassador.HLAinteger64Time):
		return ambassador.HLAinteger64Time, nil
	case "":
	default:
		return "", fmt.Errorf(`time_type: want "float" or "integer", got %.40q`, r.TimeType)
	}
	if existing != nil {
		return existing.TimeType, nil
	}
	if len(modules) == 0 && len(r.Publish)+len(r.Subscribe) > 0 {
		return "", refuse(ambassador.ErrFederationExecutionDoesNotExist, `there is no federation named %q; to create it, give the key "fom"`, r.Federation)
	}
	if model, err := omt.Merge(modules...); err == nil { // any fault in them is for the RTI to word
		return ambassador.TimeType(model.TimeType()), nil
	}
	return ambassador.HLAfloat64Time, nil
}

func joinAs[T ambassador.Time](ctx context.Context, s *Session, r *Request, modules []*omt.Module) (reply Reply, err error) {
	regulating := r.Lookahead != ""
	config := ambassador.Config[T]{
		RTI: cmp.Or(s.options.RTI, ambassador.DefaultRTI), Credentials: s.options.Credentials, Federation: r.Federation, Name: r.Name, FOM: modules,
		Unregulated: !regulating, Unconstrained: !*cmp.Or(r.Constrained, &regulating),
		Publish: r.Publish, Subscribe: r.Subscribe, Federates: r.Federates, Turns: r.Turns,
	}
	if regulating {
		if config.Lookahead, err = parseTime[T](r.Lookahead); err != nil {
			return reply, refuse(ambassador.ErrInvalidLookahead, "lookahead: %v", err)
		}
	}
	if launch := s.options.Launch; launch != nil {
		reply.Until, reply.Seed, reply.Properties, config.Step = launch.Until, launch.Seed, launch.Properties, launch.Step
	}
	if reply.Until != "" {
		config.Until = new(T)
		if *config.Until, err = parseTime[T](reply.Until); err != nil {
			return Reply{}, refuse(ambassador.ErrInvalidLogicalTime, "until: %v", err)
		}
	}
	k := &keeper[T]{between: s.between}
	if r.Saves {
		config.State = k
	}
	mailbox, err := ambassador.Join(ctx, config)
	if err != nil {
		return Reply{}, err
	}
	f := &federate[T]{Mailbox: mailbox, values: ambassador.Values{}, keeper: k, regulating: regulating, retractions: r.Retractions}
	reply.State, k.restored, k.joined = k.restored, nil, true
	reply.Done = reply.State != nil && f.Done()
	s.member, s.resigned, s.fault = f, false, nil
	s.untimed = !regulating
	reply.Time, reply.Name = formatTime(mailbox.Now()), mailbox.Name()
	reply.Until, reply.Phases, reply.Turns = f.until(), f.Phases(), f.Turns()
	if step, err := timemgmt.KindOf[T]().ParseStep(config.Step); err == nil {
		reply.Step = formatTime(timemgmt.ValueOf[T](step.Times(1)))
	}
	return reply, nil
}

func (o *Options) readModules(paths []string) (modules []*omt.Module, err error) {
	if len(paths) > omt.MaxModules {
		return nil, refuse(ambassador.ErrInvalidFOM, "fom: there are %d modules, and the limit is %d", len(paths), omt.MaxModules)
	}
	size := 0
	for _, path := range paths {
		data, err := o.readFOM(path)
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // its path may show the server's folders
		}
		if err != nil {
			return nil, refuse("CouldNotOpenFOM", "fom: %s: %v", path, err)
		}
		if size += len(data); size > wire.MaxSize {
			return nil, refuse(ambassador.ErrErrorReadingFOM, "fom: %s: the modules pass the limit of %d MiB", path, wire.MaxSize>>20)
		}
		module, err := omt.Parse(path, data)
		if err != nil {
			return nil, refuse(ambassador.ErrErrorReadingFOM, "%v", err)
		}
		modules = append(modules, module)
	}
	return modules, nil
}

// readFOM reads up to a little more than a join can carry.
func (o *Options) readFOM(path string) ([]byte, error) {
	stat, open := os.Stat, os.Open
	switch {
	case o.Confined && o.Dir == "":
		return nil, errors.New("this gateway reads no FOM files; start it with --fom-dir, or leave the key out to join a federation that exists")
	case o.Confined:
		root, err := os.OpenRoot(o.Dir)
		if err != nil {
			return nil, err
		}
		defer func() { _ = root.Close() }()
		if path = o.relative(path); !filepath.IsLocal(path) {
			return nil, errors.New("it is outside the gateway's --fom-dir")
		}
		stat, open = root.Stat, root.Open // which follow no link out of it
	case !filepath.IsAbs(path):
		path = filepath.Join(o.Dir, path)
	}
	if info, err := stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, cmp.Or(err, errors.New("it is not a file"))
	}
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, wire.MaxSize+1))
}

// relative returns an absolute path as seen from Dir.
func (o *Options) relative(path string) string {
	if dir, err := filepath.Abs(o.Dir); err == nil && filepath.IsAbs(path) {
		if inside, err := filepath.Rel(dir, path); err == nil {
			return inside
		}
	}
	return path
}
