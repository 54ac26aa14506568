<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.build.directory}/spark-credibility.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <!-- Without SPARK_HOME, the launcher fetches Spark's jars with it. -->
    <file>
      <source>pom.xml</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <file>
      <source>scripts/credibility</source>
      <outputDirectory>scripts</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}</directory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>NOTICE</include>
        <include>conf/**</include>
        <include>docs/**</include>
        <include>jobs/**</include>
      </includes>
      <excludes>
        <exclude>**/__pycache__/**</exclude>
      </excludes>
    </fileSet>
    <!-- For reading: the job takes its defaults from the jar. -->
    <fileSet>
      <directory>src/main/resources/org/sparkcredibility/cli</directory>
      <outputDirectory>conf</outputDirectory>
      <includes>
        <include>*.conf</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
