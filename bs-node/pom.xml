<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>csiloop</groupId>
    <artifactId>csiloop-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>bs-node</artifactId>
  <description>The base station: cells and the process that hosts them.</description>

  <properties>
    <runnable.name>csiloop-bs</runnable.name>
    <runnable.main>csiloop.bs.host.BsCommand</runnable.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>csiloop</groupId>
      <artifactId>common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-descriptive</artifactId>
      <version>1.2</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
