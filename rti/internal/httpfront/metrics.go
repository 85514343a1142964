package httpfront

import (
	"strings"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/tactus-rti/tactus/rti/status"
)

// collector turns a status report into metrics at each scrape. So metrics cost
// nothing between scrapes, and a series ends with its federate or federation.
type collector struct{ rti RTI }

// maxLabelled is how many federates of one federation get series of their own.
const maxLabelled = 1000

type metric[T any] struct {
	desc  *prometheus.Desc
	kind  prometheus.ValueType
	value func(*T) float64
}

func define[T any](name, help string, labels []string, value func(*T) float64) metric[T] {
	kind := prometheus.GaugeValue
	if strings.HasSuffix(name, "_total") {
		kind = prometheus.CounterValue
	}
	return metric[T]{prometheus.NewDesc("tactus_"+name, help, labels, nil), kind, value}
}

func ofFederation(name, help string, value func(*status.Federation) float64) metric[status.Federation] {
	return define(name, help, []string{"federation"}, value)
}

func ofFederate(name, help string, value func(*status.Federate) float64) metric[status.Federate] {
	return define("federate_"+name, help, []string{"federation", "federate"}, value)
}

// daemon is what the metrics with no labels are made from.
type daemon struct {
	federations, queueLimit int
	lost, faults            uint64
}

var daemonMetrics = []metric[daemon]{
	define("federations", "Federations that exist.", nil,
		func(d *daemon) float64 { return float64(d.federations) }),
	define("queue_limit_bytes", "Bytes that may wait for one federate before sends to it are refused.", nil,
		func(d *daemon) float64 { return float64(d.queueLimit) }),
	define("federates_lost_total", "Federates that the RTI has resigned, as disconnected or evicted.", nil,
		func(d *daemon) float64 { return float64(d.lost) }),
	define("federation_faults_total", "Federations ended by a zero-delay loop or an internal fault.", nil,
		func(d *daemon) float64 { return float64(d.faults) }),
}

var federationMetrics = []metric[status.Federation]{
	ofFederation("federates", "Federates joined.",
		func(f *status.Federation) float64 { return float64(len(f.Federates)) }),
	ofFederation("objects", "Object instances.",
		func(f *status.Federation) float64 { return float64(f.Objects) }),
	ofFederation("messages_total", "Updates, interactions and deletions sent.",
		func(f *status.Federation) float64 { return float64(f.Messages) }),
	ofFederation("message_bytes_total", "Bytes in the values and tags of the messages sent, with each value's handle and length.",
		func(f *status.Federation) float64 { return float64(f.Bytes) }),
	ofFederation("deliveries_total", "Messages delivered, one for each receiver.",
		func(f *status.Federation) float64 { return float64(f.Deliveries) }),
	ofFederation("grants_total", "Time advances granted.",
		func(f *status.Federation) float64 { return float64(f.Grants) }),
	ofFederation("stuck_seconds", "For how long the same federate has held the others up, pauses aside.",
		func(f *status.Federation) float64 { return f.StuckSeconds }),
	ofFederation("behind_seconds", "How late the last grant of a paced federation came.",
		func(f *status.Federation) float64 { return f.BehindSeconds }),
}

var federateMetrics = []metric[status.Federate]{
	ofFederate("logical_time", "The federate's logical time.",
		func(f *status.Federate) float64 { t, _ := f.Time.Float64(); return t }),
	ofFederate("queued_messages", "Messages that wait for the federate until they are due.",
		func(f *status.Federate) float64 { return float64(f.Queued) }),
	ofFederate("queued_bytes", "Bytes that wait for the federate, due or not.",
		func(f *status.Federate) float64 { return float64(f.QueuedBytes) }),
	ofFederate("blocked_seconds_total", "Wall-clock time that the federate has spent waiting for grants.",
		func(f *status.Federate) float64 { return f.BlockedSeconds }),
	ofFederate("silent_seconds", "For how long the federate has been silent, or zero.",
		func(f *status.Federate) float64 { return f.SilentSeconds }),
}

func (c collector) Describe(out chan<- *prometheus.Desc) {
	describe(out, daemonMetrics)
	describe(out, federationMetrics)
	describe(out, federateMetrics)
}

func (c collector) Collect(out chan<- prometheus.Metric) {
	report := c.rti.Own()
	lost, faults := c.rti.Troubles()
	collect(out, daemonMetrics, &daemon{len(report.Federations), c.rti.QueueLimit(), lost, faults})
	for _, federation := range report.Federations {
		collect(out, federationMetrics, &federation, federation.Name)
		for _, federate := range federation.Federates[:min(len(federation.Federates), maxLabelled)] {
			collect(out, federateMetrics, &federate, federation.Name, federate.Name)
		}
	}
}

func describe[T any](out chan<- *prometheus.Desc, metrics []metric[T]) {
	for _, m := range metrics {
		out <- m.desc
	}
}

func collect[T any](out chan<- prometheus.Metric, metrics []metric[T], of *T, labels ...string) {
	for i, label := range labels {
		labels[i] = strings.ToValidUTF8(label, "\uFFFD") // the only way for a label to be refused
	}
	for _, m := range metrics {
		out <- prometheus.MustNewConstMetric(m.desc, m.kind, m.value(of), labels...)
	}
}
