# Run with: promtool test rules alerts-test.yml
# "5+2x3" is 5 7 9 11, and "0x3" is four zeros.
# Each expectation lists every alert of that name that fires. An input series that is not listed is a case that
# comes close to the alert, but must not fire.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a node that stays away is down, but not one that restarts or is no switch
    interval: 1m
    input_series:
      - {series: 'up{job="dataswitch",instance="a"}', values: 1 0x9}
      - {series: 'up{job="dataswitch",instance="b"}', values: 1 1 0 1x7}
      - {series: 'up{job="printer",instance="c"}', values: 0x10}
    alert_rule_test:
      - {alertname: DataswitchNodeDown, eval_time: 1m, exp_alerts: []}
      - alertname: DataswitchNodeDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot be scraped.}
      - {alertname: DataswitchNotScraped, eval_time: 10m, exp_alerts: []}

  - name: a job under another name is not watched
    interval: 1m
    input_series:
      - {series: 'up{job="switch",instance="a"}', values: 1x10}
    alert_rule_test:
      - {alertname: DataswitchNotScraped, eval_time: 4m, exp_alerts: []}
      - alertname: DataswitchNotScraped
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No job whose name starts with dataswitch has a target.}

  - name: a lease that stays lost, but not one that a joining node waits for
    interval: 1m
    input_series:
      - {series: 'dataswitch_cluster_lease{job="dataswitch",instance="a"}', values: 1 0 0}
      - {series: 'dataswitch_cluster_lease{job="dataswitch",instance="b"}', values: _ _ 0 1}
    alert_rule_test:
      - alertname: DataswitchLeaseLost
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, instance: a}
            exp_annotations: {summary: "Node a is out of touch with the majority, and delivers nothing."}

  - name: settings that go on differing, but not a rolling reload
    interval: 1m
    input_series:
      - {series: 'dataswitch_cluster_differing_nodes{job="dataswitch",instance="a"}', values: 1x15}
      - {series: 'dataswitch_cluster_differing_nodes{job="dataswitch-2",instance="b"}', values: 1x14 0}
    alert_rule_test:
      - {alertname: DataswitchSettingsDiffer, eval_time: 14m, exp_alerts: []}
      - alertname: DataswitchSettingsDiffer
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch}
            exp_annotations: {summary: The nodes of dataswitch route by different settings.}

  - name: one internal failure, but not an old one or a restart
    interval: 1m
    input_series:
      - {series: 'dataswitch_internal_failures_total{job="dataswitch",instance="a",component="link"}', values: 0 0 1x8}
      - {series: 'dataswitch_internal_failures_total{job="dataswitch",instance="a",component="mlp"}', values: 3x10}
      - {series: 'dataswitch_internal_failures_total{job="dataswitch",instance="b",component="link"}', values: 7 7 0x8}
    alert_rule_test:
      - {alertname: DataswitchInternalFailure, eval_time: 1m, exp_alerts: []}
      - alertname: DataswitchInternalFailure
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a, component: link}
            exp_annotations: {summary: Node a had an internal failure in link.}
      - {alertname: DataswitchInternalFailure, eval_time: 8m, exp_alerts: []}

  - name: a link is down when no node of its own switch has it
    interval: 1m
    input_series:
      - {series: 'dataswitch_link_up{job="dataswitch",instance="a",link="dead",type="pei"}', values: 1 0x4}
      - {series: 'dataswitch_link_up{job="dataswitch",instance="b",link="dead",type="pei"}', values: 0x5}
      - {series: 'dataswitch_link_up{job="dataswitch-2",instance="c",link="dead",type="pei"}', values: 1x5}
      - {series: 'dataswitch_link_paused{job="dataswitch",instance="a",link="dead"}', values: 0x5}
      - {series: 'dataswitch_link_up{job="dataswitch",instance="a",link="on-b",type="pei"}', values: 0x5}
      - {series: 'dataswitch_link_up{job="dataswitch",instance="b",link="on-b",type="pei"}', values: 1x5}
      - {series: 'dataswitch_link_up{job="dataswitch",instance="a",link="moving",type="pei"}', values: 1 1 0x3}
      - {series: 'dataswitch_link_up{job="dataswitch",instance="b",link="moving",type="pei"}', values: 0 0 0 1x2}
      - {series: 'dataswitch_link_up{job="dataswitch",instance="a",link="paused",type="pei"}', values: 0x5}
      - {series: 'dataswitch_link_paused{job="dataswitch",instance="a",link="paused"}', values: 1x5}
    alert_rule_test:
      - {alertname: DataswitchLinkDown, eval_time: 1m, exp_alerts: []}
      - alertname: DataswitchLinkDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, link: dead, type: pei}
            exp_annotations: {summary: Link dead is up on no node.}
      - alertname: DataswitchLinkDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, link: dead, type: pei}
            exp_annotations: {summary: Link dead is up on no node.}

  - name: a pause of an hour, but not a shorter one
    interval: 1m
    input_series:
      - {series: 'dataswitch_link_paused{job="dataswitch",instance="a",link="radio"}', values: 1x60}
      - {series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="1"}', values: 1x60}
      - {series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="2"}', values: 0 1x59}
      - {series: 'dataswitch_link_paused{job="dataswitch",instance="a",link="smsc"}', values: 0x60}
    alert_rule_test:
      - alertname: DataswitchLeftPaused
        eval_time: 60m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, link: radio}
            exp_annotations: {summary: Link radio has been paused for over an hour.}
          - exp_labels: {severity: warning, job: dataswitch, gateway: 1}
            exp_annotations: {summary: Gateway 1 has been paused for over an hour.}

  - name: drops of over 1 % that last, on a gateway that only delivers and on a link that has no application
    interval: 1m
    input_series:
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="1",application="fleet"}'
        values: 0x15
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="1"}', values: 0x15}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="1"}', values: 0+900x15}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="expired"}'
        values: 0+5x15
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="send-failed"}'
        values: 0+5x15
      - series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="link:sky"}'
        values: 0+3x15
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="link:sky"}', values: 0x15}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="link:sky",reason="loop"}'
        values: 0+3x15
    alert_rule_test:
      - {alertname: DataswitchDropsRising, eval_time: 5m, exp_alerts: []}
      - alertname: DataswitchDropsRising
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, gateway: 1, application: fleet}
            exp_annotations: {summary: Gateway 1 has dropped 50 telegrams in 5 minutes.}
          - exp_labels: {severity: warning, job: dataswitch, gateway: "link:sky"}
            exp_annotations: {summary: "Gateway link:sky has dropped 15 telegrams in 5 minutes."}
      - {alertname: DataswitchTelegramsLost, eval_time: 15m, exp_alerts: []}

  - name: drops that are benign, a small share, few, or one burst
    interval: 1m
    input_series:
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="1"}', values: 0+300x15}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="1"}', values: 0x15}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="duplicate"}'
        values: 0+100x15
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="superseded"}'
        values: 0+100x15
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="purged"}'
        values: 0+100x15
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="2"}', values: 0+550x15}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="2"}', values: 0+550x15}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="2",reason="no-route"}'
        values: 0+10x15
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="3"}', values: 0+1x15}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="3"}', values: 0x15}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="3",reason="no-route"}'
        values: 0+1x15
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="4"}', values: 0x5 500x9}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="4"}', values: 0x15}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="4",reason="no-route"}'
        values: 0x5 500x9
    alert_rule_test:
      - {alertname: DataswitchDropsRising, eval_time: 10m, exp_alerts: []}
      - {alertname: DataswitchDropsRising, eval_time: 11m, exp_alerts: []}
      - {alertname: DataswitchDropsRising, eval_time: 15m, exp_alerts: []}

  - name: one loss of the switch's own making, but not an old one or a restart
    interval: 1m
    input_series:
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="1",application="fleet"}'
        values: 0x10
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="queue-full"}'
        values: 0 0 1x8
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="internal-error"}'
        values: 7 7 0x8
      - {series: 'dataswitch_udp_kernel_dropped_total{job="dataswitch",instance="a",gateway="1"}', values: 0 0 1x8}
      - {series: 'dataswitch_udp_kernel_dropped_total{job="dataswitch",instance="a",gateway="2"}', values: 7 7 0x8}
    alert_rule_test:
      - alertname: DataswitchTelegramsLost
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, gateway: 1, application: fleet, reason: queue-full}
            exp_annotations: {summary: Gateway 1 has lost telegrams as queue-full.}
      - alertname: DataswitchKernelDrops
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a, gateway: 1}
            exp_annotations: {summary: The kernel of a discards datagrams for gateway 1.}
      - {alertname: DataswitchTelegramsLost, eval_time: 8m, exp_alerts: []}
      - {alertname: DataswitchKernelDrops, eval_time: 8m, exp_alerts: []}

  - name: a queue that ages, even as it moves, but not one that is paused, keeps up or stores
    interval: 1m
    input_series:
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="1",application="fleet"}'
        values: 0x32
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="1"}', values: 0 60 120 0x29}
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="b",gateway="1"}', values: 0 0 0 180 0x28}
      - {series: 'dataswitch_telegrams_stored{job="dataswitch",instance="a",gateway="1"}', values: 0x32}
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="2",application="fleet"}'
        values: 1x32
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="2"}', values: 0+60x32}
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="3",application="fleet"}'
        values: 0x32
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="3"}', values: 60x32}
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="4",application="fleet"}'
        values: 0x32
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="4"}', values: 0+60x32}
      - {series: 'dataswitch_telegrams_stored{job="dataswitch",instance="a",gateway="4"}', values: 1x32}
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",gateway="5",application="fleet"}'
        values: 0x32
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="5"}', values: 0x9 2000x22}
    alert_rule_test:
      - {alertname: DataswitchQueueAgeing, eval_time: 2m, exp_alerts: []}
      - alertname: DataswitchQueueAgeing
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, gateway: 1, application: fleet}
            exp_annotations: {summary: A telegram has waited 3m 0s for gateway 1.}
      - {alertname: DataswitchStoredQueueAgeing, eval_time: 31m, exp_alerts: []}
      - alertname: DataswitchStoredQueueAgeing
        eval_time: 32m
        exp_alerts:
          - exp_labels: {severity: info, job: dataswitch, gateway: 4, application: fleet}
            exp_annotations: {summary: A stored telegram has waited 32m 0s for gateway 4.}

  - name: a cell over its budget, even as it moves, but not one that is full, has a peak or is a router's
    interval: 1m
    input_series:
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="over",kind="seen"}'
        values: 6x2 stale
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="over",kind="budget"}'
        values: 5x2 stale
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="b",cell="over",kind="seen"}'
        values: _ _ 6x8
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="b",cell="over",kind="budget"}'
        values: _ _ 5x8
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="full",kind="seen"}'
        values: 7.3x10
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="full",kind="budget"}'
        values: 6.67x10
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="b",cell="full",kind="seen"}'
        values: 7.3x10
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="b",cell="full",kind="budget"}'
        values: 6.67x10
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="peak",kind="seen"}'
        values: 9x4 6x5
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="peak",kind="budget"}'
        values: 6.67x10
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="link:router",kind="seen"}'
        values: 900x10
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="link:router",kind="budget"}'
        values: 1000000x10
    alert_rule_test:
      - {alertname: DataswitchCellOverBudget, eval_time: 4m, exp_alerts: []}
      - alertname: DataswitchCellOverBudget
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, cell: over}
            exp_annotations: {summary: Cell over carries 120% of its budget.}

  - name: a cell that backs off, even as it moves, but not one that is sound or has recovered
    interval: 1m
    input_series:
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="lossy",kind="limit"}'
        values: 4x4 stale
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="lossy",kind="budget"}'
        values: 5x4 stale
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="b",cell="lossy",kind="limit"}'
        values: _x4 4x8
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="b",cell="lossy",kind="budget"}'
        values: _x4 5x8
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="sound",kind="limit"}'
        values: 6.67x12
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="sound",kind="budget"}'
        values: 6.67x12
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="recovered",kind="limit"}'
        values: 4x8 5x3
      - series: 'dataswitch_cell_reports_per_second{job="dataswitch",instance="a",cell="recovered",kind="budget"}'
        values: 5x12
    alert_rule_test:
      - {alertname: DataswitchCellBackingOff, eval_time: 9m, exp_alerts: []}
      - alertname: DataswitchCellBackingOff
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, cell: lossy}
            exp_annotations: {summary: "Cell lossy has lost reports, and uses only 80% of its budget."}

  - name: one telegram too many on an idle node, and a leak on a busy one
    interval: 1m
    input_series:
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="1"}', values: 100x20}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="1"}', values: 110x20}
      - {series: 'dataswitch_telegrams_copied_total{job="dataswitch",instance="a",gateway="1"}', values: 20x20}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="expired"}'
        values: 9x20
      - {series: 'dataswitch_telegrams_queued{job="dataswitch",instance="a",gateway="1"}', values: 5x20}
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="a",gateway="1",direction="in"}'
        values: 7x20
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="a",gateway="1",direction="out"}'
        values: 4x20
      - {series: 'scrape_duration_seconds{job="dataswitch",instance="a"}', values: 0.1x20}
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="b",gateway="1"}', values: 0+6000x20}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="b",gateway="1"}', values: 0+5900x20}
      - {series: 'dataswitch_telegrams_copied_total{job="dataswitch",instance="b",gateway="1"}', values: 0x20}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="b",gateway="1",reason="expired"}'
        values: 0x20
      - {series: 'dataswitch_telegrams_queued{job="dataswitch",instance="b",gateway="1"}', values: 0x20}
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="b",gateway="1",direction="in"}'
        values: 0x20
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="b",gateway="1",direction="out"}'
        values: 0x20
      - {series: 'scrape_duration_seconds{job="dataswitch",instance="b"}', values: 0.1x20}
    alert_rule_test:
      - {alertname: DataswitchLedgerUnbalanced, eval_time: 10m, exp_alerts: []}
      - alertname: DataswitchLedgerUnbalanced
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a}
            exp_annotations: {summary: The ledger of a is out by 1.}
          - exp_labels: {severity: warning, job: dataswitch, instance: b}
            exp_annotations: {summary: The ledger of b is out by 1500.}

  - name: a ledger that is read under traffic, and one that has handed telegrams on and restarts
    interval: 1m
    input_series:
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="a",gateway="1"}', values: 200+6000x20}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="a",gateway="1"}', values: 0+6000x20}
      - {series: 'dataswitch_telegrams_copied_total{job="dataswitch",instance="a",gateway="1"}', values: 0x20}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="expired"}'
        values: 0x20
      - {series: 'dataswitch_telegrams_queued{job="dataswitch",instance="a",gateway="1"}', values: 0x20}
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="a",gateway="1",direction="in"}'
        values: 0x20
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="a",gateway="1",direction="out"}'
        values: 0x20
      - {series: 'scrape_duration_seconds{job="dataswitch",instance="a"}', values: 0.1x20}
      - {series: 'dataswitch_telegrams_received_total{job="dataswitch",instance="b",gateway="1"}', values: 100x3 9x16}
      - {series: 'dataswitch_telegrams_delivered_total{job="dataswitch",instance="b",gateway="1"}', values: 109x3 4x16}
      - {series: 'dataswitch_telegrams_copied_total{job="dataswitch",instance="b",gateway="1"}', values: 20x3 2x16}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="b",gateway="1",reason="expired"}'
        values: 9x3 1x16
      - {series: 'dataswitch_telegrams_queued{job="dataswitch",instance="b",gateway="1"}', values: 5x3 2x16}
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="b",gateway="1",direction="in"}'
        values: 7x3 3x16
      - series: 'dataswitch_telegrams_handed_total{job="dataswitch",instance="b",gateway="1",direction="out"}'
        values: 4x3 7x16
      - {series: 'scrape_duration_seconds{job="dataswitch",instance="b"}', values: 0.1x20}
    alert_rule_test:
      - {alertname: DataswitchLedgerUnbalanced, eval_time: 12m, exp_alerts: []}
      - {alertname: DataswitchLedgerUnbalanced, eval_time: 20m, exp_alerts: []}

  - name: a store that was open stays missed, but not after a restart without one
    interval: 1m
    input_series:
      - {series: 'dataswitch_store_up{job="dataswitch",instance="a"}', values: 1 0x180}
      - {series: 'process_start_time_seconds{job="dataswitch",instance="a"}', values: 100x181}
      - {series: 'dataswitch_store_up{job="dataswitch",instance="b"}', values: 1 0x180}
      - {series: 'process_start_time_seconds{job="dataswitch",instance="b"}', values: 100 200x180}
    alert_rule_test:
      - {alertname: DataswitchStoreDown, eval_time: 1m, exp_alerts: []}
      - alertname: DataswitchStoreDown
        eval_time: 3h
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot use the store.}

  - name: a store that never opened is missed once a telegram needs it
    interval: 1m
    input_series:
      - {series: 'dataswitch_store_up{job="dataswitch",instance="a"}', values: 0x10}
      - {series: 'process_start_time_seconds{job="dataswitch",instance="a"}', values: 100x10}
      - series: 'dataswitch_telegrams_dropped_total{job="dataswitch",instance="a",gateway="1",reason="store-failed"}'
        values: 0x5 1x4
    alert_rule_test:
      - {alertname: DataswitchStoreDown, eval_time: 5m, exp_alerts: []}
      - alertname: DataswitchStoreDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot use the store.}

  - name: a store that says that it fails
    interval: 1m
    input_series:
      - {series: 'dataswitch_store_up{job="dataswitch",instance="a"}', values: 0x5}
      - {series: 'dataswitch_store_failing{job="dataswitch",instance="a"}', values: 1x5}
    alert_rule_test:
      - alertname: DataswitchStoreDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot use the store.}

  - name: telegrams that a restore holds back
    interval: 1m
    input_series:
      - {series: 'dataswitch_store_held_telegrams{job="dataswitch",instance="a"}', values: 3x6 0}
      - {series: 'dataswitch_store_held_telegrams{job="dataswitch",instance="b"}', values: 3x6 0}
    alert_rule_test:
      - alertname: DataswitchTelegramsHeld
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch}
            exp_annotations: {summary: 3 restored telegrams wait to be released or purged.}
      - alertname: DataswitchTelegramsHeld
        eval_time: 7m

  - name: a store that another node of the same switch has open
    interval: 1m
    input_series:
      - {series: 'dataswitch_store_up{job="dataswitch",instance="a"}', values: 0x5}
      - {series: 'dataswitch_store_up{job="dataswitch",instance="b"}', values: 1x5}
      - {series: 'dataswitch_store_up{job="dataswitch-2",instance="c"}', values: 0x5}
    alert_rule_test:
      - alertname: DataswitchStoreDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot use the store.}

  - name: a quota that reaches its warning on two nodes
    interval: 1m
    input_series:
      - {series: 'dataswitch_quota_warning{job="dataswitch",instance="a",application="p",gateway="1"}', values: 0 1 1}
      - {series: 'dataswitch_quota_warning{job="dataswitch",instance="b",application="p",gateway="1"}', values: 0 1 1}
    alert_rule_test:
      - {alertname: DataswitchQuotaNearlyUsed, eval_time: 0m, exp_alerts: []}
      - alertname: DataswitchQuotaNearlyUsed
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, application: p, gateway: "1"}
            exp_annotations: {summary: p is near or at its monthly quota on gateway 1.}

  - name: a store that is over four fifths full
    interval: 1m
    input_series:
      - {series: 'dataswitch_store_used_bytes{job="dataswitch",instance="a"}', values: 80x9 90x5}
      - {series: 'dataswitch_store_limit_bytes{job="dataswitch",instance="a"}', values: 100x15}
    alert_rule_test:
      - {alertname: DataswitchStoreFilling, eval_time: 9m, exp_alerts: []}
      - alertname: DataswitchStoreFilling
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch}
            exp_annotations: {summary: The store of dataswitch is 90% full.}

  # The test's clock starts at 0, and 21 days are 1814400 s.
  - name: a certificate in its last 21 days, until it is renewed, and one that has ended
    interval: 1m
    input_series:
      - series: 'dataswitch_certificate_expiry_timestamp_seconds{job="dataswitch",instance="a",listener="admin"}'
        values: 1814490x2 9000000
      - series: 'dataswitch_certificate_expiry_timestamp_seconds{job="dataswitch",instance="b",listener="cluster"}'
        values: _ _ _ 1
    alert_rule_test:
      - {alertname: DataswitchCertificateExpiring, eval_time: 1m, exp_alerts: []}
      - alertname: DataswitchCertificateExpiring
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a, listener: admin}
            exp_annotations: {summary: Renew the admin certificate of node a.}
      - alertname: DataswitchCertificateExpiring
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: b, listener: cluster}
            exp_annotations: {summary: Renew the cluster certificate of node b.}

  # Gateway 1 has 15 failures in a row, over two nodes. Gateway 2 has only 9. Gateway 3 has 15 among 100.
  - name: deliveries that the network reports as failed
    interval: 1m
    input_series:
      - {series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="1"}', values: 0x40}
      - {series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="2"}', values: 0x40}
      - {series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="3"}', values: 0x40}
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="1",stage="taken"}'
        values: 0x15 8x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="1",stage="failed"}'
        values: 0x15 8x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="b",gateway="1",stage="taken"}'
        values: 0x15 7x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="b",gateway="1",stage="failed"}'
        values: 0x15 7x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="2",stage="taken"}'
        values: 0x15 9x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="2",stage="failed"}'
        values: 0x15 9x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="3",stage="taken"}'
        values: 0x15 100x24
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="3",stage="failed"}'
        values: 0x15 15x24
    alert_rule_test:
      - {alertname: DataswitchDeliveriesFailing, eval_time: 15m, exp_alerts: []}
      - alertname: DataswitchDeliveriesFailing
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, application: p, gateway: "1"}
            exp_annotations: {summary: 15 deliveries of gateway 1 have failed in 15 minutes.}
      - {alertname: DataswitchDeliveriesFailing, eval_time: 32m, exp_alerts: []}

  - name: 15 failures in a row after many successes
    interval: 1m
    input_series:
      - {series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="1"}', values: 0x30}
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="1",stage="taken"}'
        values: 0+100x15 1515x15
      - series: 'dataswitch_delivery_stages_total{job="dataswitch",instance="a",gateway="1",stage="failed"}'
        values: 0x15 15x15
    alert_rule_test:
      - {alertname: DataswitchDeliveriesFailing, eval_time: 15m, exp_alerts: []}
      - alertname: DataswitchDeliveriesFailing
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, application: p, gateway: "1"}
            exp_annotations: {summary: "15 deliveries of gateway 1 have failed in 15 minutes."}

  - name: a client that is refused once a minute on either node, a burst, and radios that do not answer
    interval: 1m
    input_series:
      - series: 'dataswitch_client_problems_total{job="dataswitch",instance="a",reason="unauthorized"}'
        values: 0x3 1 1 2 2 3 3 4 4 5 5 5x5
      - series: 'dataswitch_client_problems_total{job="dataswitch",instance="b",reason="unauthorized"}'
        values: 0x3 0 1 1 2 2 3 3 4 4 5 5x5
      - series: 'dataswitch_client_problems_total{job="dataswitch",instance="a",reason="unavailable"}'
        values: 0x3 500x15
      - {series: 'dataswitch_client_problems_total{job="dataswitch",instance="a",reason="no-answer"}', values: 0+9x19}
    alert_rule_test:
      - {alertname: DataswitchClientRefused, eval_time: 9m, exp_alerts: []}
      - alertname: DataswitchClientRefused
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, reason: unauthorized}
            exp_annotations: {summary: "Requests of clients keep being refused as unauthorized in dataswitch."}
      - {alertname: DataswitchClientRefused, eval_time: 16m, exp_alerts: []}

  - name: inboxes in memory and on disk that nobody reads, one that is read, and one that is paused
    interval: 1m
    input_series:
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="1",service="app"}'
        values: 0x40
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="2",service="app"}'
        values: 0x40
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="3",service="app"}'
        values: 0x40
      - series: 'dataswitch_gateway_paused{job="dataswitch",instance="a",application="p",gateway="4",service="app"}'
        values: 1x40
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="1"}', values: 0+60x40}
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="2"}', values: 0+60x40}
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="3"}', values: 50x40}
      - {series: 'dataswitch_queue_oldest_seconds{job="dataswitch",instance="a",gateway="4"}', values: 0+60x40}
      - {series: 'dataswitch_telegrams_stored{job="dataswitch",instance="a",gateway="2"}', values: 1x40}
    alert_rule_test:
      - {alertname: DataswitchInboxUnread, eval_time: 2m, exp_alerts: []}
      - alertname: DataswitchInboxUnread
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, application: p, gateway: "1"}
            exp_annotations: {summary: "A client of gateway 1 has left an item for 3m 0s."}
          - exp_labels: {severity: warning, job: dataswitch, application: p, gateway: "2"}
            exp_annotations: {summary: "A client of gateway 2 has left an item for 3m 0s."}
      - {alertname: DataswitchQueueAgeing, eval_time: 10m, exp_alerts: []}
      - {alertname: DataswitchStoredQueueAgeing, eval_time: 35m, exp_alerts: []}

  - name: emergencies that two nodes report, one of which is acknowledged in time
    interval: 1m
    input_series:
      - series: 'dataswitch_emergencies{job="dataswitch",instance="a",application="police",state="open"}'
        values: 0 2x2 0x2
      - series: 'dataswitch_emergency_unacknowledged_seconds{job="dataswitch",instance="a",application="police"}'
        values: 0 0 60 120 0x2
      - series: 'dataswitch_emergencies{job="dataswitch",instance="b",application="police",state="open"}'
        values: 0 2x2 0x2
      - series: 'dataswitch_emergency_unacknowledged_seconds{job="dataswitch",instance="b",application="police"}'
        values: 0 0 60 120 0x2
      - series: 'dataswitch_emergencies{job="dataswitch",instance="a",application="police",state="acknowledged"}'
        values: 0x3 2x2
      - series: 'dataswitch_emergencies{job="dataswitch",instance="a",application="fire",state="open"}'
        values: 0x1 1 0x3
      - series: 'dataswitch_emergency_unacknowledged_seconds{job="dataswitch",instance="a",application="fire"}'
        values: 0x1 40 0x3
    alert_rule_test:
      - {alertname: DataswitchEmergencyOpen, eval_time: 0m, exp_alerts: []}
      - alertname: DataswitchEmergencyOpen
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, application: police}
            exp_annotations: {summary: "Open emergencies of police: 2."}
      - {alertname: DataswitchEmergencyUnacknowledged, eval_time: 2m, exp_alerts: []}
      - alertname: DataswitchEmergencyUnacknowledged
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, job: dataswitch, application: police}
            exp_annotations: {summary: "An emergency of police has waited 2m 0s for an operator."}
      - {alertname: DataswitchEmergencyOpen, eval_time: 4m, exp_alerts: []}
      - {alertname: DataswitchEmergencyUnacknowledged, eval_time: 4m, exp_alerts: []}

  - name: a webhook that stays down, and one that is back after two minutes
    interval: 1m
    input_series:
      - {series: 'dataswitch_webhook_posts_total{job="dataswitch",instance="a",result="retried"}', values: 0x3 6+2x10}
      - {series: 'dataswitch_webhook_posts_total{job="dataswitch2",instance="b",result="retried"}', values: 0x3 6 8x9}
    alert_rule_test:
      - {alertname: DataswitchWebhookFailing, eval_time: 8m, exp_alerts: []}
      - alertname: DataswitchWebhookFailing
        eval_time: 9m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch}
            exp_annotations: {summary: Requests to a client's webhook keep failing in dataswitch.}

  - name: a node that cannot write its records until it loses steps, and one that fails for a moment
    interval: 1m
    input_series:
      - {series: 'dataswitch_journal_up{job="dataswitch",instance="a"}', values: 1 0x4}
      - {series: 'dataswitch_journal_up{job="dataswitch",instance="b"}', values: 1 1 0 1x2}
      - {series: 'dataswitch_usage_up{job="dataswitch",instance="a"}', values: 1 0x4}
      - {series: 'dataswitch_usage_up{job="dataswitch",instance="b"}', values: 1 1 0 1x2}
      - {series: 'dataswitch_journal_lost_steps_total{job="dataswitch",instance="a"}', values: 0x3 1x7}
      - {series: 'dataswitch_journal_lost_steps_total{job="dataswitch",instance="b"}', values: 7x11}
    alert_rule_test:
      - alertname: DataswitchJournalDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot write its journal.}
      - alertname: DataswitchUsageUnsaved
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a}
            exp_annotations: {summary: Node a cannot save its usage counts.}
      - {alertname: DataswitchJournalGap, eval_time: 3m, exp_alerts: []}
      - alertname: DataswitchJournalGap
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, job: dataswitch, instance: a}
            exp_annotations: {summary: The journal of node a has lost steps.}
      - {alertname: DataswitchJournalGap, eval_time: 10m, exp_alerts: []}
