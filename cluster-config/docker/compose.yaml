# Three nodes, Prometheus and Grafana on one machine. docs/install.md has the commands.
name: dataswitch

x-node: &node
  image: dataswitch:0.2.0
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 2m
  mem_limit: 1g
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes:
    # Mount the folder, not the file. Most editors replace the file, and a reload would then read the old file.
    - .:/etc/dataswitch:ro

x-tokens: &tokens
  ADMIN_TOKEN: ${ADMIN_TOKEN:?set it to 16 characters or more}
  METRICS_TOKEN: ${METRICS_TOKEN:?set it to 16 characters or more}

services:
  node1:
    <<: *node
    environment: { <<: *tokens, NODE_ADDRESS: 172.30.55.11 }
    networks: { default: { ipv4_address: 172.30.55.11 } }
    ports: ["127.0.0.1:8080:8080"]
  node2:
    <<: *node
    environment: { <<: *tokens, NODE_ADDRESS: 172.30.55.12 }
    networks: { default: { ipv4_address: 172.30.55.12 } }
    ports: ["127.0.0.1:8081:8080"]
  node3:
    <<: *node
    environment: { <<: *tokens, NODE_ADDRESS: 172.30.55.13 }
    networks: { default: { ipv4_address: 172.30.55.13 } }
    ports: ["127.0.0.1:8082:8080"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    secrets: [metrics-token]
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
    # Port 3000 is Grafana's. Grafana shares this container's network, so that it can reach Prometheus on loopback.
    ports: ["127.0.0.1:9090:9090", "127.0.0.1:3000:3000"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    network_mode: service:prometheus
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${ADMIN_TOKEN}
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/var/lib/grafana/dashboards/dataswitch:ro

secrets:
  metrics-token:
    environment: METRICS_TOKEN

networks:
  default:
    ipam:
      config:
        # The nodes need fixed addresses. Other containers get addresses from the upper half of the subnet.
        - { subnet: 172.30.55.0/24, ip_range: 172.30.55.128/25 }
