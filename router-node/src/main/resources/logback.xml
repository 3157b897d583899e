<configuration>
  <!-- Writes out what is still queued when the process exits. -->
  <shutdownHook/>
  <turboFilter class="dataswitch.node.LibraryWarnings"/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <!-- Errors of libraries may quote a peer. So controls become ?, and only an entry's first line is not indented. -->
      <pattern>%d{"yyyy-MM-dd'T'HH:mm:ss.SSSXXX"} %-5level %replace(%replace(%msg%n%ex){'(?![\t\n]|\r\n)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]', '?'}){'\n(?!\z)', '$0  '}%nopex</pattern>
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
  <!-- The node logs the cause of a failed migration itself, and not at each retry. -->
  <logger name="org.flywaydb" level="OFF"/>
  <logger name="com.hivemq" level="OFF"/>
  <logger name="org.subethamail" level="ERROR"/>
  <!-- It warns on a host with only loopback, though the address merely seeds channel ids. -->
  <logger name="io.netty.util.internal.MacAddressUtil" level="ERROR"/>

  <root level="${dataswitch.library-log-level:-WARN}">
    <appender-ref ref="queued"/>
  </root>
</configuration>
