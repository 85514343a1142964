package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// trafficFile builds the traffic-light federates, and returns a federation file for them.
func (b *bench) trafficFile(ctx context.Context) (string, error) {
	var federates []map[string]any
	for _, name := range []string{"lights", "cars", "pedestrians"} {
		program, err := b.build(ctx, "examples/trafficlight/"+name)
		if err != nil {
			return "", err
		}
		federates = append(federates, map[string]any{"name": name, "run": []string{program}})
	}
	text, err := json.Marshal(map[string]any{ // JSON is YAML
		"federation": "traffic", "fom": filepath.Join(moduleRoot(), "fom", "traffic.xml"), "federates": federates,
	})
	if err != nil {
		return "", err
	}
	file := filepath.Join(b.dir, "traffic.yaml")
	return file, os.WriteFile(file, text, 0o600)
}

// launcher times a run that ends at time zero. That includes the federates' own start
// and end, so the launcher adds less.
func (b *bench) launcher(ctx context.Context) ([]figure, error) {
	file, err := b.trafficFile(ctx)
	if err != nil {
		return nil, err
	}
	times, err := timeCommands(ctx, []string{b.rtid, "run", file, "--until", "0"})
	if err != nil {
		return nil, err
	}
	return []figure{{What: "a whole run of three built federates to time 0, in ms", Value: times[0], Limit: 200}}, nil
}

// traffic times the traffic-light federation beside the same model in one
// process, each as a whole command. The example's own test shows that their
// results are the same.
func (b *bench) traffic(ctx context.Context) (figures []figure, err error) {
	file, err := b.trafficFile(ctx)
	if err != nil {
		return nil, err
	}
	monolith, err := b.build(ctx, "examples/trafficlight/monolith")
	if err != nil {
		return nil, err
	}
	for _, run := range []struct{ name, until string }{{"an hour", "3600"}, {"a day", "86400"}} {
		times, err := timeCommands(ctx, []string{b.rtid, "run", file, "--until", run.until}, []string{monolith, "--until", run.until})
		if err != nil {
			return nil, err
		}
		figures = append(figures,
			figure{What: fmt.Sprintf("%s of traffic, federated, in ms", run.name), Value: times[0]},
			figure{What: "that, over the same model in one process", Value: times[0] / times[1]})
	}
	return figures, nil
}
