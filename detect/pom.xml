<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.wasserwatch</groupId>
    <artifactId>wasserwatch</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>wasserwatch-detect</artifactId>
  <description>The decisions, without Flink and with time as an argument</description>

  <dependencies>
    <dependency>
      <groupId>io.wasserwatch</groupId>
      <artifactId>wasserwatch-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
