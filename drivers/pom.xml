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

  <artifactId>nameplate-drivers</artifactId>
  <description>What the host needs to know of a protocol, and the driver of EtherNet/IP</description>

  <dependencies>
    <dependency>
      <groupId>io.nameplate</groupId>
      <artifactId>nameplate-fdi-packages</artifactId>
    </dependency>
  </dependencies>
</project>
