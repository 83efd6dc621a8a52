<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.build.directory}/csiloop.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <file>
      <source>src/main/dist/bin/csiloop</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>CHANGELOG.md</include>
        <include>deploy/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>python/pyproject.toml</include>
        <include>python/csiloop/*.py</include>
        <include>python/csiloop/py.typed</include>
        <include>releases/README.md</include>
        <include>vectors/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../proto/src/main/protobuf</directory>
      <outputDirectory>proto</outputDirectory>
    </fileSet>
    <!-- In the checkout this is a symbolic link. -->
    <fileSet>
      <directory>../proto/src/main/protobuf</directory>
      <outputDirectory>python/csiloop/proto</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
