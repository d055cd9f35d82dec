<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.wasserwatch</groupId>
    <artifactId>wasserwatch</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>wasserwatch-core</artifactId>
  <description>Locality-sensitive hashing in function spaces, and a quantile sketch</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
  </dependencies>
</project>
