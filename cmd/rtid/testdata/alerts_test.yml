# For promtool test rules. Each alert is checked just before it should fire, and when it should.
rule_files: [../../../docs/alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="tactus",instance="rti"}', values: 1 0 1 0 0}
      - {series: 'up{job="other",instance="db"}', values: 0 0 0 0 0}
    alert_rule_test:
      - {alertname: TactusDown, eval_time: 1m}
      - {alertname: TactusDown, eval_time: 3m}
      - alertname: TactusDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, job: tactus, instance: rti}
            exp_annotations: {summary: The daemon at rti does not answer.}

  # They fire for ten minutes. A restart, which clears the counters, is no loss.
  - interval: 1m
    input_series:
      - {series: 'tactus_federates_lost_total{instance="rti"}', values: 2 2 3x15 0x5}
      - {series: 'tactus_federation_faults_total{instance="rti"}', values: 0 0 0 1x14 0x5}
    alert_rule_test:
      - {alertname: TactusFederateLost, eval_time: 1m}
      - alertname: TactusFederateLost
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, instance: rti}
            exp_annotations: {summary: A federate was lost or evicted at rti. The daemon's log names it.}
      - {alertname: TactusFederateLost, eval_time: 20m}
      - {alertname: TactusFederationFault, eval_time: 2m}
      - alertname: TactusFederationFault
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, instance: rti}
            exp_annotations: {summary: "A fault has ended a federation at rti. The daemon's log says which, and why."}
      - {alertname: TactusFederationFault, eval_time: 20m}

  - interval: 1m
    input_series:
      - {series: 'tactus_stuck_seconds{federation="traffic"}', values: 0+60x6}
      - {series: 'tactus_federate_silent_seconds{federation="traffic",federate="cars"}', values: 0+60x6}
      - {series: 'tactus_federate_silent_seconds{federation="traffic",federate="lights"}', values: 0x6}
    alert_rule_test:
      - {alertname: TactusFederationStuck, eval_time: 5m}
      - alertname: TactusFederationStuck
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, federation: traffic}
            exp_annotations: {summary: Time has stood still in traffic for 6m 0s. rtid status says who holds it up.}
      - {alertname: TactusFederateSilent, eval_time: 5m}
      - alertname: TactusFederateSilent
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, federation: traffic, federate: cars}
            exp_annotations: {summary: cars in traffic has been silent for 6m 0s. rtid evict removes it.}

  # Each daemon has its own limit.
  - interval: 1m
    input_series:
      - {series: 'tactus_queue_limit_bytes{job="tactus",instance="small"}', values: 100 100}
      - {series: 'tactus_queue_limit_bytes{job="tactus",instance="large"}', values: 1000 1000}
      - {series: 'tactus_federate_queued_bytes{job="tactus",instance="small",federation="traffic",federate="cars"}', values: 75 80}
      - {series: 'tactus_federate_queued_bytes{job="tactus",instance="small",federation="traffic",federate="lights"}', values: 0 0}
      - {series: 'tactus_federate_queued_bytes{job="tactus",instance="large",federation="port",federate="ships"}', values: 80 80}
    alert_rule_test:
      - {alertname: TactusQueueNearLimit, eval_time: 0m}
      - alertname: TactusQueueNearLimit
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning, job: tactus, instance: small, federation: traffic, federate: cars}
            exp_annotations: {summary: "The queue of cars in traffic is at 80% of the limit, where sends to it are refused."}

  - interval: 1m
    input_series:
      - {series: 'tactus_behind_seconds{federation="traffic"}', values: 5 1 2 2 3}
    alert_rule_test:
      - {alertname: TactusBehindPace, eval_time: 3m}
      - alertname: TactusBehindPace
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, federation: traffic}
            exp_annotations: {summary: traffic is 3s behind the wall clock.}
