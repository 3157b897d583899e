<configuration>
  <!-- Writes out what is still queued when the process exits. -->
  <shutdownHook/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{"yyyy-MM-dd'T'HH:mm:ss.SSSXXX"} %-5level %msg%n</pattern>
    </encoder>
  </appender>

  <!-- A terminal or pipe that nobody reads must not stop the threads that switch. -->
  <appender name="queued" class="ch.qos.logback.classic.AsyncAppender">
    <queueSize>1024</queueSize>
    <neverBlock>true</neverBlock>
    <appender-ref ref="stderr"/>
  </appender>

  <logger name="dataswitch" level="${dataswitch.log-level:-INFO}"/>
  <!-- They would warn of each bad peer, and might quote what it sent. -->
  <logger name="org.jsmpp" level="OFF"/>
  <logger name="org.subethamail" level="ERROR"/>

  <root level="${dataswitch.library-log-level:-WARN}">
    <appender-ref ref="queued"/>
  </root>
</configuration>
