<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.nameplate</groupId>
    <artifactId>nameplate-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>nameplate-simulator</artifactId>
  <description>EtherNet/IP adapters and PROFINET stations that play any description</description>

  <properties>
    <!-- One JVM, so that @Isolated holds for all of the module's tests. -->
    <test.forks>1</test.forks>
    <test.concurrent>true</test.concurrent>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.nameplate</groupId>
      <artifactId>nameplate-fdi-packages</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <!-- The demo plant runs from the jar, wherever that is. -->
        <directory>../examples/demo</directory>
        <targetPath>io/nameplate/simulator/demo</targetPath>
      </resource>
    </resources>
  </build>
</project>
