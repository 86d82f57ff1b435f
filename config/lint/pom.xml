<?xml version="1.0" encoding="UTF-8"?>
<!-- Pins the Java linters that ./wavelens lint runs, apart from the library's own dependencies.
     Error Prone and Checkstyle are at their last releases that run on Java 17. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.wavelens</groupId>
  <artifactId>wavelens-linters</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency><groupId>com.google.errorprone</groupId><artifactId>error_prone_core</artifactId><version>2.42.0</version></dependency>
    <dependency><groupId>com.uber.nullaway</groupId><artifactId>nullaway</artifactId><version>0.13.2</version></dependency>
    <dependency><groupId>com.puppycrawl.tools</groupId><artifactId>checkstyle</artifactId><version>12.3.1</version></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.9.0</version></plugin>
    </plugins>
  </build>
</project>
