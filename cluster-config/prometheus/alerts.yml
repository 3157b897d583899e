# docs/monitoring.md says what to do about each alert. After a change, run: promtool test rules alerts-test.yml
# One Prometheus job is one switch. Rules about things that can move between nodes look at the whole job, so that a
# move does not start a new alert.
groups:
  - name: dataswitch-nodes
    rules:
      - alert: DataswitchNodeDown
        expr: up{job=~"dataswitch.*"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Node {{ $labels.instance }} cannot be scraped."

      # If Prometheus has no target, no other alert can fire.
      - alert: DataswitchNotScraped
        expr: absent(up{job=~"dataswitch.*"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "No job whose name starts with dataswitch has a target."

      # A node has no lease while it joins, and for some seconds after another node has crashed.
      - alert: DataswitchLeaseLost
        expr: dataswitch_cluster_lease == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Node {{ $labels.instance }} is out of touch with the majority, and delivers nothing."

      # It is normal for the settings to differ until every node has been reloaded.
      - alert: DataswitchSettingsDiffer
        expr: max by (job) (dataswitch_cluster_differing_nodes) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The nodes of {{ $labels.job }} route by different settings."

      # Tools that renew by themselves often do so 30 days before the end, and must not raise the alert.
      - alert: DataswitchCertificateExpiring
        expr: dataswitch_certificate_expiry_timestamp_seconds - time() < 21 * 86400
        labels: {severity: warning}
        annotations:
          summary: "Renew the {{ $labels.listener }} certificate of node {{ $labels.instance }}."

      # The node recovers from most faults in its own code, so they could go unnoticed. One fault fires the alert.
      - alert: DataswitchInternalFailure
        expr: increase(dataswitch_internal_failures_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "Node {{ $labels.instance }} had an internal failure in {{ $labels.component }}."

  - name: dataswitch-traffic
    rules:
      # The value 1 for each gateway in the ledger, labelled with its application. link:NAME and a removed gateway
      # have no application.
      # topk keeps the join unique while nodes disagree about which application owns a gateway.
      - record: gateway:dataswitch_owner:info
        expr: |
          topk by (job, gateway) (1, group by (job, gateway, application) (dataswitch_gateway_paused))
          or on (job, gateway) group by (job, gateway) (dataswitch_telegrams_received_total)

      # Serial links and links that connect out are up on one node only, so take the maximum over all nodes.
      - alert: DataswitchLinkDown
        expr: |
          max by (job, link, type) (dataswitch_link_up) == 0
          unless on (job, link) dataswitch_link_paused == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Link {{ $labels.link }} is up on no node."

      # A pause silences the alerts of its link or gateway, so warn about a pause that may be forgotten.
      - alert: DataswitchLeftPaused
        expr: max by (job, link) (dataswitch_link_paused) == 1 or max by (job, gateway) (dataswitch_gateway_paused) == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: >-
            {{ if $labels.link }}Link {{ $labels.link }}{{ else }}Gateway {{ $labels.gateway }}{{ end }}
            has been paused for over an hour.

      # The minimum of 10 drops avoids alerts on a quiet gateway. "for" is as long as the window, so a single burst of
      # drops does not fire the alert.
      - alert: DataswitchDropsRising
        expr: |
          (
            sum by (job, gateway) (
              increase(dataswitch_telegrams_dropped_total{reason!~"duplicate|superseded|purged|blocked"}[5m])
            ) >= 10
            > 0.01 * sum by (job, gateway) (
              increase(dataswitch_telegrams_received_total[5m]) + increase(dataswitch_telegrams_delivered_total[5m])
            )
          ) * on (job, gateway) group_left (application) gateway:dataswitch_owner:info
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'Gateway {{ $labels.gateway }} has dropped {{ printf "%.0f" $value }} telegrams in 5 minutes.'

      # Valid telegrams that were lost through a failure or a limit of the switch. One telegram fires the alert.
      - alert: DataswitchTelegramsLost
        expr: |
          sum by (job, gateway, reason) (increase(dataswitch_telegrams_dropped_total{
            reason=~"queue-full|store-full|store-failed|handler-failed|internal-error"
          }[5m])) * on (job, gateway) group_left (application) gateway:dataswitch_owner:info > 0
        labels: {severity: warning}
        annotations:
          summary: "Gateway {{ $labels.gateway }} has lost telegrams as {{ $labels.reason }}."

      # The ledger counts these telegrams as delivered if the link took them, so the alerts about drops miss them.
      # Some failures are normal, because radios are switched off or out of coverage. The short window finds a run of
      # failures that earlier successes would hide.
      - alert: DataswitchDeliveriesFailing
        expr: |
          (
            sum by (job, gateway) (increase(dataswitch_delivery_stages_total{stage="failed"}[15m])) and (
              sum by (job, gateway) (increase(dataswitch_delivery_stages_total{stage="failed"}[15m])) >= 10
              > 0.2 * sum by (job, gateway) (increase(dataswitch_delivery_stages_total{stage="taken"}[15m]))
              or sum by (job, gateway) (increase(dataswitch_delivery_stages_total{stage="failed"}[3m])) >= 10
              > 0.2 * sum by (job, gateway) (increase(dataswitch_delivery_stages_total{stage="taken"}[3m]))
            )
          ) * on (job, gateway) group_left (application) gateway:dataswitch_owner:info
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.0f" $value }} deliveries of gateway {{ $labels.gateway }} have failed in 15 minutes.'

      - alert: DataswitchKernelDrops
        expr: increase(dataswitch_udp_kernel_dropped_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The kernel of {{ $labels.instance }} discards datagrams for gateway {{ $labels.gateway }}."

      # The age of each gateway's oldest telegram, unless an operator has paused the gateway.
      - record: gateway:dataswitch_unpaused_queue_oldest_seconds:max
        expr: |
          max by (job, gateway) (dataswitch_queue_oldest_seconds)
          * on (job, gateway) group_left (application) gateway:dataswitch_owner:info
          unless on (job, gateway) dataswitch_gateway_paused == 1

      # Fires 3 minutes before the default queue.max-age.
      # Stored telegrams are expected to wait, so a gateway that has some gets the next alert, with a longer limit.
      # A gateway of clients gets DataswitchInboxUnread in place of both.
      - alert: DataswitchQueueAgeing
        expr: |
          gateway:dataswitch_unpaused_queue_oldest_seconds:max > 60
          unless on (job, gateway) max_over_time(dataswitch_telegrams_stored[5m]) > 0
          unless on (job, gateway) dataswitch_gateway_paused{service="app"}
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "A telegram has waited {{ humanizeDuration $value }} for gateway {{ $labels.gateway }}."

      - alert: DataswitchStoredQueueAgeing
        expr: |
          gateway:dataswitch_unpaused_queue_oldest_seconds:max > 1800
          and on (job, gateway) max_over_time(dataswitch_telegrams_stored[5m]) > 0
          unless on (job, gateway) dataswitch_gateway_paused{service="app"}
        for: 1m
        labels: {severity: info}
        annotations:
          summary: "A stored telegram has waited {{ humanizeDuration $value }} for gateway {{ $labels.gateway }}."

      # In this group, so that it reads the recorded age of the same evaluation. It covers every way of getting items:
      # an inbox that is read, a stream, a webhook and an MQTT topic.
      - alert: DataswitchInboxUnread
        expr: |
          gateway:dataswitch_unpaused_queue_oldest_seconds:max > 60
          and on (job, gateway) dataswitch_gateway_paused{service="app"}
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "A client of gateway {{ $labels.gateway }} has left an item for {{ humanizeDuration $value }}."

  - name: dataswitch-clients
    rules:
      # HTTP, WebSocket and MQTT. "for" outlasts the window, so a burst, such as that of a node's restart, fires nothing.
      # A radio that does not answer a request for its position is not the client's fault.
      - alert: DataswitchClientRefused
        expr: sum by (job, reason) (increase(dataswitch_client_problems_total{reason!="no-answer"}[3m])) >= 2
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Requests of clients keep being refused as {{ $labels.reason }} in {{ $labels.job }}."

      # A webhook that is down is tried at least every 30 s. "for" outlasts the window, so a short outage fires nothing.
      - alert: DataswitchWebhookFailing
        expr: sum by (job) (increase(dataswitch_webhook_posts_total{result="retried"}[3m])) >= 3
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Requests to a client's webhook keep failing in {{ $labels.job }}."

  # Each node reports the whole cluster's emergencies.
  - name: dataswitch-emergencies
    rules:
      - alert: DataswitchEmergencyOpen
        expr: max by (job, application) (dataswitch_emergencies{state="open"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "Open emergencies of {{ $labels.application }}: {{ $value }}."

      - alert: DataswitchEmergencyUnacknowledged
        expr: max by (job, application) (dataswitch_emergency_unacknowledged_seconds) > 60
        labels: {severity: critical}
        annotations:
          summary: "An emergency of {{ $labels.application }} has waited {{ humanizeDuration $value }} for an operator."

  - name: dataswitch-air
    rules:
      # The scheduler fills a cell to exactly its budget, and the measured load varies around that. So allow 10 % more.
      # Use max, because two nodes can report the same cell while its scheduler moves.
      # The link:NAME cell of a short data router has a budget so high that this alert never fires for it.
      - alert: DataswitchCellOverBudget
        expr: |
          max by (job, cell) (
            dataswitch_cell_reports_per_second{kind="seen"}
            / ignoring (kind) dataswitch_cell_reports_per_second{kind="budget"}
          ) > 1.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Cell {{ $labels.cell }} carries {{ humanizePercentage $value }} of its budget."

      # The scheduler lowers its limit while too many reports are lost, and raises it slowly afterwards.
      - alert: DataswitchCellBackingOff
        expr: |
          min by (job, cell) (
            dataswitch_cell_reports_per_second{kind="limit"}
            / ignoring (kind) dataswitch_cell_reports_per_second{kind="budget"}
          ) < 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Cell {{ $labels.cell }} has lost reports, and uses only {{ humanizePercentage $value }} of its budget."

  - name: dataswitch-ledger
    rules:
      # Calculated for each node from the raw counters. A restart resets all of a node's counters together, so the
      # ledger still balances.
      - record: instance:dataswitch_ledger:imbalance
        expr: |
          sum by (job, instance) (dataswitch_telegrams_received_total + dataswitch_telegrams_copied_total)
          + sum by (job, instance) (dataswitch_telegrams_handed_total{direction="in"})
          - sum by (job, instance) (dataswitch_telegrams_handed_total{direction="out"})
          - sum by (job, instance) (dataswitch_telegrams_delivered_total + dataswitch_telegrams_queued)
          - sum by (job, instance) (dataswitch_telegrams_dropped_total)

      # A scrape reads the counters one by one, and misses telegrams that move between two counters meanwhile.
      # So allow an imbalance equal to the traffic during the scrape plus one second. On an idle node that is zero.
      - record: instance:dataswitch_ledger:tolerance
        expr: |
          (
            sum by (job, instance) (
              rate(dataswitch_telegrams_received_total[2m]) + rate(dataswitch_telegrams_copied_total[2m])
              + rate(dataswitch_telegrams_delivered_total[2m])
            )
            + sum by (job, instance) (rate(dataswitch_telegrams_dropped_total[2m]))
            + sum by (job, instance) (rate(dataswitch_telegrams_handed_total[2m]))
          ) * on (job, instance) (scrape_duration_seconds + 1)

      - alert: DataswitchLedgerUnbalanced
        expr: abs(instance:dataswitch_ledger:imbalance) > instance:dataswitch_ledger:tolerance
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The ledger of {{ $labels.instance }} is out by {{ $value }}."

  - name: dataswitch-store
    rules:
      # Identifies each process that has its store open, by the start time of the process. A process that has opened
      # the store needs the store until it exits.
      - record: instance:dataswitch_store_opener:start_time_seconds
        expr: process_start_time_seconds and dataswitch_store_up == 1

      # dataswitch_store_up is also 0 on a node that needs no store. So fire only if the store is needed: this process
      # says that it fails, or has had the store open, or has dropped a telegram as store-failed, or another node has
      # the store open. A node of release 0.1.0 does not say that it fails.
      - alert: DataswitchStoreDown
        expr: |
          dataswitch_store_up == 0 and (
            process_start_time_seconds == max_over_time(instance:dataswitch_store_opener:start_time_seconds[7d])
            or dataswitch_store_up and on (job, instance) dataswitch_telegrams_dropped_total{reason="store-failed"} > 0
            or dataswitch_store_up and on (job) dataswitch_store_up == 1
            or dataswitch_store_failing == 1
          )
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Node {{ $labels.instance }} cannot use the store."

      # Each node reports the count of the whole store.
      - alert: DataswitchTelegramsHeld
        expr: max by (job) (dataswitch_store_held_telegrams) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} restored telegrams wait to be released or purged."

      # Each node reports the whole cluster's use of a quota.
      - alert: DataswitchQuotaNearlyUsed
        expr: max by (job, application, gateway) (dataswitch_quota_warning) == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.application }} is near or at its monthly quota on gateway {{ $labels.gateway }}."

      # The nodes of a cluster share one store.
      - alert: DataswitchStoreFilling
        expr: max by (job) (dataswitch_store_used_bytes / dataswitch_store_limit_bytes) > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The store of {{ $labels.job }} is {{ humanizePercentage $value }} full."

  - name: dataswitch-records
    rules:
      # The node holds its steps in memory meanwhile, so this alert comes before a gap unless the node is very busy.
      - alert: DataswitchJournalDown
        expr: dataswitch_journal_up == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Node {{ $labels.instance }} cannot write its journal."

      - alert: DataswitchJournalGap
        expr: increase(dataswitch_journal_lost_steps_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The journal of node {{ $labels.instance }} has lost steps."

      - alert: DataswitchUsageUnsaved
        expr: dataswitch_usage_up == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Node {{ $labels.instance }} cannot save its usage counts."
