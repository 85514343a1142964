# Alert rules for rtid serve, scraped as the job "tactus". See monitoring.md.
groups:
  - name: tactus
    rules:
      - alert: TactusDown
        expr: up{job="tactus"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The daemon at {{ $labels.instance }} does not answer."

      - alert: TactusFederationFault
        expr: increase(tactus_federation_faults_total[10m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "A fault has ended a federation at {{ $labels.instance }}. The daemon's log says which, and why."

      - alert: TactusFederateLost
        expr: increase(tactus_federates_lost_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "A federate was lost or evicted at {{ $labels.instance }}. The daemon's log names it."

      - alert: TactusFederationStuck
        expr: tactus_stuck_seconds > 300
        labels: {severity: warning}
        annotations:
          summary: "Time has stood still in {{ $labels.federation }} for {{ $value | humanizeDuration }}. rtid status says who holds it up."

      - alert: TactusFederateSilent
        expr: tactus_federate_silent_seconds > 300
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.federate }} in {{ $labels.federation }} has been silent for {{ $value | humanizeDuration }}. rtid evict removes it."

      - alert: TactusQueueNearLimit
        expr: tactus_federate_queued_bytes / on (job, instance) group_left tactus_queue_limit_bytes > 0.75
        labels: {severity: warning}
        annotations:
          summary: "The queue of {{ $labels.federate }} in {{ $labels.federation }} is at {{ $value | humanizePercentage }} of the limit, where sends to it are refused."

      - alert: TactusBehindPace
        expr: tactus_behind_seconds > 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.federation }} is {{ $value | humanizeDuration }} behind the wall clock."
