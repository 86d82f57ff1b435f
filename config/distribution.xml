<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>${natives}</id>
  <formats><format>tar.gz</format></formats>
  <files>
    <file><source>wavelens</source><fileMode>0755</fileMode></file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}</directory>
      <outputDirectory/>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>environment.yml</include>
        <include>config/jvm.options</include>
        <include>config/spark.options</include>
        <include>data/README.md</include>
        <include>docs/**</include>
        <include>notebooks/**</include>
        <include>scripts/**</include>
        <include>src/kernel/**</include>
        <include>src/spark/**</include>
      </includes>
      <excludes>
        <exclude>**/__pycache__/**</exclude>
        <exclude>**/.ipynb_checkpoints/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <!-- ND4J ships its own artifacts named guava, jackson and protobuf. -->
      <outputFileNameMapping>${artifact.groupId}.${artifact.artifactId}-${artifact.version}${dashClassifier?}.jar</outputFileNameMapping>
      <fileMode>0644</fileMode>
      <scope>runtime</scope>
    </dependencySet>
  </dependencySets>
</assembly>
