# Prometheus alert rules for kanta-adapter. Name this file under `rule_files`, and scrape each
# replica's /metrics as the job kanta-adapter. The thresholds are a start: fit them to your traffic.

groups:
  - name: kanta-adapter
    rules:
      - alert: KantaAdapterDown
        expr: up{job="kanta-adapter"} == 0 or absent(up{job="kanta-adapter"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A replica does not answer, or none is scraped.

      - alert: KantaAdapterAuditLogUnwritable
        expr: kanta_adapter_audit_log_writable == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The audit log cannot be written, so nothing is disclosed. Check the database and its disk.

      - alert: KantaAdapterCircuitOpen
        # The circuit lets a trial call through now and then, so one reading can miss it.
        expr: avg_over_time(kanta_adapter_circuit_open[5m]) > 0.5
        labels: { severity: critical }
        annotations:
          summary: Calls to Kanta are paused after repeated failures. The status page has the last one.

      - alert: KantaAdapterKantaFailing
        # A rejected query is an answer.
        expr: |
          sum by (job, instance) (rate(kanta_adapter_kanta_call_seconds_count{outcome!~"success|kanta-rejected"}[10m]))
            / sum by (job, instance) (rate(kanta_adapter_kanta_call_seconds_count[10m])) > 0.1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: More than a tenth of the calls to Kanta fail. The status page has the last failure.

      - alert: KantaAdapterKantaSlow
        expr: |
          histogram_quantile(0.9, rate(kanta_adapter_kanta_call_seconds_bucket{outcome="success"}[10m])) > 2.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: More than a tenth of Kanta's answers take over 2.5 seconds.

      - alert: KantaAdapterCertificateExpiring
        expr: kanta_adapter_certificate_expiry_timestamp_seconds - time() < 30 * 86400
        labels: { severity: warning }
        annotations:
          summary: The client certificate expires within 30 days. Order a new one.

      - alert: KantaAdapterCertificateAboutToExpire
        expr: kanta_adapter_certificate_expiry_timestamp_seconds - time() < 7 * 86400
        labels: { severity: critical }
        annotations:
          summary: The client certificate expires within 7 days, or has expired. Kanta cannot be called without it.

      - alert: KantaAdapterIncompleteAnswers
        expr: increase(kanta_adapter_warnings_total{code="incomplete"}[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: An answer of Kanta's was incomplete, so a clinician may not have seen every prescription.

      - alert: KantaAdapterUnknownCodes
        # A new name's series appears at 1, where increase() sees none. The sum starts at zero.
        expr: increase(sum by (job, instance) (kanta_adapter_unknowns_total)[1h:1m]) > 0
        labels: { severity: info }
        annotations:
          summary: Kanta sends codes or extensions whose meaning is not known. The status page lists them.

      - alert: KantaAdapterInternalErrors
        expr: increase(kanta_adapter_failures_total{kind="internal"}[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: A request met an unexpected error. The log has its place.

      - alert: KantaAdapterSyncFailures
        expr: increase(kanta_adapter_sync_patients_total{outcome="failed"}[1h]) > 0
        labels: { severity: warning }
        annotations:
          summary: Patients failed in a sync run, so their data is older than the list's schedule suggests.

      - alert: KantaAdapterWebhookAbandoned
        expr: increase(kanta_adapter_webhooks_total{outcome="abandoned"}[1h]) > 0
        labels: { severity: warning }
        annotations:
          summary: A webhook was given up. Its receiver must read the feed without it.

      - alert: KantaAdapterRefusalFlood
        expr: increase(kanta_adapter_unrecorded_refusals_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: Requests are refused faster than the audit log records them. Look for a wrong key or an attack.
