<?xml version="1.0"?>
<configuration>
  <property>
    <name>fs.file.impl</name>
    <value>org.sparkcredibility.QuickLocalFileSystem</value>
  </property>
</configuration>
