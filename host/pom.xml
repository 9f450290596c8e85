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

  <artifactId>nameplate-host</artifactId>
  <description>The plant: devices, scans, cached values and polling</description>

  <dependencies>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.54.1.0</version>
    </dependency>
    <dependency>
      <groupId>io.nameplate</groupId>
      <artifactId>nameplate-fdi-packages</artifactId>
    </dependency>
    <dependency>
      <groupId>io.nameplate</groupId>
      <artifactId>nameplate-simulator</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
