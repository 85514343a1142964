package launcher

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/status"
)

// awaitOutsider says how to start an external federate, and returns when that has left.
func (m *member) awaitOutsider(ctx context.Context, r *run, options gateway.Options) error {
	r.logf("%s", m.instructions(r.file, r.rtiURL))
	if m.In != "" {
		return gateway.Files(ctx, r.file.resolve(m.In), r.file.resolve(m.Out), nil, options)
	}
	for look := time.Tick(100 * time.Millisecond); ; {
		switch last := federateStatus(r.federation.Status(), m.Name); last.State {
		case status.Resigned:
			return nil
		case status.Lost:
			return errors.New(last.Reason)
		}
		select {
		case <-look:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// instructions can be pasted into a shell, or read off for a debugger's settings.
func (m *member) instructions(file *File, rtiURL string) string {
	dir, _ := filepath.Abs(file.dir()) // Load has read a file there
	text := fmt.Sprintf("waiting for you to start the federate %q, with this environment:\n\n  cd %s\n", m.Name, cli.Command(dir))
	for _, v := range m.variables(file, rtiURL) {
		if v[0] == wire.EnvGateway && m.HTTP {
			text += fmt.Sprintf("  export %s=\"$(cat %s)\"\n", v[0], cli.Command(m.gatewayFile()))
		} else if v[1] != "" {
			text += fmt.Sprintf("  export %s=%s\n", v[0], cli.Command(v[1]))
		}
	}
	command := m.Command
	if m.Pipe {
		gatewayd := []string{"gatewayd", "exec"}
		if path := file.mappings[m.Name]; path != "" {
			gatewayd = append(gatewayd, "--mapping", path)
		}
		command = slices.Concat(gatewayd, []string{"--"}, command)
	}
	if len(command) > 0 {
		text += "  " + cli.Command(command...) + "\n"
	}
	return text
}
