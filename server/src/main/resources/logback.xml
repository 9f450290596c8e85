<configuration>
  <!-- Messages quote devices, files and clients, whose control characters must not forge a line. -->
  <property name="line" value="%d{yyyy-MM-dd HH:mm:ss} %-5level %replace(%msg){'\p{Cc}', ' '}"/>
  <appender name="own" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>${line}%n%ex</pattern>
    </encoder>
  </appender>
  <!-- A library's stack trace for a refused or vanished client tells an operator nothing. -->
  <appender name="libraries" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>${line}%n%nopex</pattern>
    </encoder>
  </appender>
  <logger name="org.apache.poi" level="OFF"/>
  <!-- Milo logs each endpoint that it binds under this name. -->
  <logger name="io.nameplate.server.opcua.service.AsyncOpcUaServer" level="WARN"/>
  <!-- It would repeat each retry of a refused client, whose cause is logged once. -->
  <logger name="org.eclipse.milo.opcua.stack.transport.server.uasc.UascServerAsymmetricHandler" level="${nameplate.log:-off}"/>
  <logger name="io.nameplate" level="${nameplate.log:-info}" additivity="false">
    <appender-ref ref="own"/>
  </logger>
  <root level="warn">
    <appender-ref ref="libraries"/>
  </root>
</configuration>
