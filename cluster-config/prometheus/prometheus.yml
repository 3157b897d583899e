# Scrapes one switch. See docs/monitoring.md.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

# alerting:
#   alertmanagers:
#     - static_configs:
#         - targets: ["alertmanager.example:9093"]

scrape_configs:
  # One job is one switch, and its name starts with "dataswitch". Give a second switch a job of its own.
  - job_name: dataswitch
    static_configs:
      # The admin.listen of every node. Do not use a load balancer, because each node has its own counters.
      - targets: ["127.0.0.1:8080"]

    # Once admin.tokens is set, a scrape from another host needs a token that is not bound to an application.
    # authorization:
    #   credentials_file: dataswitch.token

    # Use these lines with admin.tls. ca_file holds the authority that signed the nodes' certificates.
    # The certificates must name the targets.
    # scheme: https
    # tls_config:
    #   ca_file: dataswitch-ca.pem
