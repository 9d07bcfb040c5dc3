# Example rules for Prometheus, for a scrape job named "tailbound". Every server reports every topology, hence `max by`.
groups:
  - name: tailbound
    rules:
      - alert: TailboundSlaViolated
        expr: max by (topology) (tailbound_topology_violated_flows) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $value }} flows of {{ $labels.topology }} no longer meet their SLA."

      - alert: TailboundMarginThin
        expr: min by (topology) (tailbound_topology_tightest_margin_ratio) < 0.05
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "A flow of {{ $labels.topology }} is within 5% of its SLA, so requests near it may be rejected."

      # Best effort is meant to be full, so it raises no alert.
      - alert: TailboundClassNearlyFull
        expr: max by (topology, link, class) (tailbound_class_load_ratio{best_effort="false"}) > 0.9
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "Class {{ $labels.class }} of {{ $labels.link }} in {{ $labels.topology }} has over 90% of the rate that it is sure of reserved."

      - alert: TailboundLinkDown
        expr: max by (topology) (tailbound_topology_down_links) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} links of {{ $labels.topology }} are down."

      - alert: TailboundRejectingMost
        expr: sum(rate(tailbound_decisions_total{verdict="REJECTED"}[15m])) / sum(rate(tailbound_decisions_total[15m])) > 0.5
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: More than half of all requests for flows are rejected.

      - alert: TailboundUnavailable
        expr: up{job="tailbound"} == 0 or tailbound_topologies_readable == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer, or cannot read its topologies."

      - alert: TailboundCommitsFailing
        expr: increase(tailbound_commit_failures_total[5m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has failed to write to the ledger."

      - alert: TailboundAnalysesTimingOut
        expr: increase(tailbound_deadlines_exceeded_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Analyses on {{ $labels.instance }} have run out of time."

      - alert: TailboundFailingRequests
        expr: sum by (instance, code) (increase(tailbound_errors_total{code=~"INTERNAL_SERVER_ERROR|UNAVAILABLE|QUEUE_FULL"}[5m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} keeps answering {{ $labels.code }}."

      - alert: TailboundBadTokens
        expr: sum(increase(tailbound_errors_total{code="UNAUTHENTICATED"}[5m])) > 100
        labels: { severity: warning }
        annotations:
          summary: Many requests come with a bad token or none. Someone may be guessing.
