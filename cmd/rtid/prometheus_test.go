//go:build unix

package main

import (
	"net/url"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/rti/status"
)

const manual = "../../docs"

func promtool(t *testing.T, input string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), sharedtest.Tool(t, "promtool"), args...)
	cmd.Stdin = strings.NewReader(input)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("promtool %s: %v\n%s", args, err, output)
	}
}

func namesIn(text, pattern string) []string {
	names := regexp.MustCompile(pattern).FindAllString(text, -1)
	slices.Sort(names)
	return slices.Compact(names)
}

const metricName, alertName = `\btactus_\w+`, `\bTactus[A-Z]\w+`

func TestAlertRules(t *testing.T) {
	t.Parallel()
	promtool(t, "", "check", "rules", "--lint-fatal", filepath.Join(manual, "alerts.yml"))
	promtool(t, "", "test", "rules", "testdata/alerts_test.yml")
	alerts := namesIn(readFile(t, manual, "alerts.yml"), alertName)
	wantEqual(t, namesIn(readFile(t, "testdata", "alerts_test.yml"), alertName), alerts)
	wantEqual(t, namesIn(readFile(t, manual, "monitoring.md"), alertName), alerts)
}

func TestMetricsPassPromtoolAndMatchTheManual(t *testing.T) {
	t.Parallel()
	d := serve(t)
	d.player("a", "join=2")
	d.awaitFederate("a", inState(status.Starting))
	metrics := get(t, d.http, "/metrics")
	wantEqual(t, namesIn(readFile(t, manual, "monitoring.md"), metricName), namesIn(metrics, metricName))
	wantIn(t, metrics, namesIn(readFile(t, manual, "alerts.yml"), metricName)...)
	promtool(t, metrics, "check", "metrics")
}

// It uses the manual's own settings, which are for a daemon with --security.
func TestPrometheusScrapesTheDaemonAndAlerts(t *testing.T) {
	t.Parallel()
	prometheus, dir := sharedtest.Tool(t, "prometheus"), t.TempDir()
	rtid(t, dir, "secure", "keys", "--host", "127.0.0.1").wantStatus(0)
	rtid(t, dir, "secure", "keys", "--user", "prometheus").wantStatus(0)
	credentials, err := access.LoadCredentials(filepath.Join(dir, "keys", "prometheus.credentials.json"))
	must(t, err)
	d := serve(t, "--security", filepath.Join(dir, "keys"), "--grace", "500ms")

	_, settings, _ := strings.Cut(readFile(t, manual, "monitoring.md"), "```yaml\n")
	settings, _, _ = strings.Cut(settings, "```")
	const example = "rti.example.org:8516"
	if strings.Count(settings, "example") != 1 || !strings.Contains(settings, example) {
		t.Fatalf("the manual's settings must have the one target %s:\n%s", example, settings)
	}
	writeFile(t, dir, "prometheus.yml", "global: {scrape_interval: 500ms, evaluation_interval: 100ms}\n"+strings.Replace(settings, example, d.http, 1))
	writeFile(t, dir, "alerts.yml", readFile(t, manual, "alerts.yml"))
	writeFile(t, dir, "secret", credentials.Secret)
	address := startProgram(t, prometheus, dir, nil, "--config.file=prometheus.yml", "--storage.tsdb.path=data", "--web.listen-address=127.0.0.1:0").
		awaitLog(`(?s)msg="Listening on" address=(\S+).*Server is ready|Server is ready.*msg="Listening on" address=(\S+)\n`)
	await := func(query string, parts ...string) {
		t.Helper()
		awaitRoute(t, address[0]+address[1], "/api/v1/query?query="+url.QueryEscape(query), parts...)
	}

	a := startPlayer(t, d.url, "f", `a "é"`, "join send=9 advance=7 poll", "TACTUS_CREDENTIALS="+filepath.Join(dir, "keys", "admin.credentials.json"))
	await(`tactus_federate_logical_time{federation="f"}`, `"federate":"a \"é\""`, `,"7"]`)
	await(`tactus_messages_total`, `,"1"]`)
	await(`absent(ALERTS)`, `,"1"]`)
	a.send(syscall.SIGKILL)
	await(`ALERTS{alertstate="firing"}`, `"alertname":"TactusFederateLost"`)
	await(`absent(tactus_federate_logical_time)`, `,"1"]`)
	d.send(syscall.SIGKILL)
	await(`ALERTS{alertstate="pending"}`, `"alertname":"TactusDown"`)
}
