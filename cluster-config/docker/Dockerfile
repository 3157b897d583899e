# Run `mvn package`, and then build from the root of the checkout:
#   docker build -f cluster-config/docker/Dockerfile -t dataswitch:0.2.0 .
FROM eclipse-temurin:25-jre

ADD router-node/target/dataswitch-0.2.0.tar.gz /opt/
RUN ln -s /opt/dataswitch-0.2.0/bin/dataswitch /usr/local/bin/dataswitch \
 && useradd --uid 17355 --user-group --create-home --home-dir /var/lib/dataswitch dataswitch

USER 17355
WORKDIR /var/lib/dataswitch
# Only the node runs in the container. The memory outside the heap is for the JVM itself and for socket buffers.
ENV JAVA_OPTS=-XX:MaxRAMPercentage=60
EXPOSE 8080 17355
ENTRYPOINT ["dataswitch"]
CMD ["run", "--config", "/etc/dataswitch/switch.conf"]
