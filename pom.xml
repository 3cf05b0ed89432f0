<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.nudge</groupId>
  <artifactId>nudge</artifactId>
  <version>1.0.0</version>
  <name>Nudge</name>
  <description>A parallel discrete-event simulator for multicore servers.</description>

  <properties>
    <maven.compiler.release>25</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <jackson.version>3.3.0</jackson.version>
    <output>${project.basedir}/target</output>
    <tests>${project.basedir}/src/test/java</tests>
    <jar.only>false</jar.only>
    <excludedGroups>browser,slow</excludedGroups>
  </properties>

  <dependencies>
    <!-- The library -->
    <dependency><groupId>org.agrona</groupId><artifactId>agrona</artifactId><version>2.6.0</version></dependency>
    <dependency><groupId>org.jctools</groupId><artifactId>jctools-core-jdk11</artifactId><version>4.0.7</version></dependency>
    <dependency><groupId>org.hdrhistogram</groupId><artifactId>HdrHistogram</artifactId><version>2.2.2</version></dependency>
    <dependency><groupId>org.hipparchus</groupId><artifactId>hipparchus-core</artifactId><version>4.1</version></dependency>
    <dependency><groupId>de.siegmar</groupId><artifactId>fastcsv</artifactId><version>4.4.0</version></dependency>
    <dependency><groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.1</version></dependency>

    <!-- The command: optional, so that users of the library do not inherit them -->
    <dependency><groupId>info.picocli</groupId><artifactId>picocli</artifactId><version>4.7.7</version><optional>true</optional></dependency>
    <dependency><groupId>tools.jackson.core</groupId><artifactId>jackson-core</artifactId><version>${jackson.version}</version><optional>true</optional></dependency>
    <dependency><groupId>org.snakeyaml</groupId><artifactId>snakeyaml-engine</artifactId><version>3.1.1</version><optional>true</optional></dependency>
    <dependency><groupId>org.webjars.npm</groupId><artifactId>uplot</artifactId><version>1.6.30</version><optional>true</optional></dependency>

    <!-- Tests -->
    <dependency><groupId>tools.jackson.core</groupId><artifactId>jackson-databind</artifactId><version>${jackson.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-csv</artifactId><version>1.14.1</version><scope>test</scope></dependency>
    <dependency><groupId>com.networknt</groupId><artifactId>json-schema-validator</artifactId><version>3.0.9</version><scope>test</scope></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.14.5</version><scope>test</scope></dependency>
    <dependency><groupId>org.assertj</groupId><artifactId>assertj-core</artifactId><version>3.27.7</version><scope>test</scope></dependency>
    <dependency><groupId>net.jqwik</groupId><artifactId>jqwik</artifactId><version>1.9.3</version><scope>test</scope></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.jetbrains.lincheck</groupId><artifactId>lincheck</artifactId><version>3.7</version><scope>test</scope></dependency>
    <dependency><groupId>com.google.jimfs</groupId><artifactId>jimfs</artifactId><version>1.3.2</version><scope>test</scope></dependency>
    <dependency><groupId>com.code-intelligence</groupId><artifactId>jazzer</artifactId><version>0.30.0</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <directory>${output}</directory>
    <finalName>nudge</finalName>
    <testSourceDirectory>${tests}</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-toolchains-plugin</artifactId>
        <version>3.3.0</version>
        <executions>
          <execution>
            <goals><goal>select-jdk-toolchain</goal></goals>
            <configuration><version>[25,)</version><useJdk>Never</useJdk></configuration>
          </execution>
        </executions>
      </plugin>
      <plugin><artifactId>maven-clean-plugin</artifactId><version>3.5.0</version></plugin>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-install-plugin</artifactId><version>3.1.4</version></plugin>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <argLine>@${project.basedir}/native-config/modules.options -XX:+UseParallelGC -XX:+EnableDynamicAgentLoading</argLine>
          <excludedGroups>${excludedGroups}</excludedGroups>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>process-classes</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${output}/lib</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>test-class-path</id>
            <phase>process-test-sources</phase>
            <goals><goal>build-classpath</goal></goals>
            <configuration><outputFile>${output}/classpath</outputFile></configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <archive>
            <manifest>
              <mainClass>dev.nudge.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <Add-Opens>java.base/java.lang java.base/jdk.internal.misc</Add-Opens>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <configuration><skip>${jar.only}</skip></configuration>
        <executions>
          <!-- The descriptor is added to the finished jar: it covers the library alone, and the command's dependencies are no modules. -->
          <execution>
            <id>compile-module</id>
            <phase>package</phase>
            <goals><goal>exec</goal></goals>
            <configuration>
              <executable>javac</executable>
              <arguments>
                <argument>--module-path=${output}/lib</argument>
                <argument>--patch-module=dev.nudge=${project.build.outputDirectory}</argument>
                <argument>-d</argument>
                <argument>${output}/module</argument>
                <argument>${project.basedir}/src/main/module/module-info.java</argument>
              </arguments>
            </configuration>
          </execution>
          <execution>
            <id>add-module</id>
            <phase>package</phase>
            <goals><goal>exec</goal></goals>
            <configuration>
              <executable>jar</executable>
              <arguments>
                <argument>--update</argument>
                <argument>--file=${output}/nudge.jar</argument>
                <argument>-C</argument>
                <argument>${output}/module</argument>
                <argument>module-info.class</argument>
              </arguments>
            </configuration>
          </execution>
          <execution>
            <id>shell-completion</id>
            <phase>package</phase>
            <goals><goal>exec</goal></goals>
            <configuration>
              <executable>java</executable>
              <arguments><argument>-jar</argument><argument>${output}/nudge.jar</argument><argument>completion</argument></arguments>
              <outputFile>${output}/nudge.bash</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <version>3.3.1</version>
        <configuration><skipSource>${jar.only}</skipSource></configuration>
        <executions><execution><goals><goal>jar-no-fork</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <version>3.12.0</version>
        <configuration>
          <skip>${jar.only}</skip>
          <!-- All but the API: dev.nudge, dev.nudge.explore and dev.nudge.fabric. -->
          <excludePackageNames>dev.nudge.cli:dev.nudge.cli.*:dev.nudge.engine:dev.nudge.engine.*:dev.nudge.graph:dev.nudge.graph.*:dev.nudge.models:dev.nudge.models.*:dev.nudge.store:dev.nudge.store.*:dev.nudge.sweep:dev.nudge.sweep.*:dev.nudge.text:dev.nudge.text.*:dev.nudge.tools:dev.nudge.tools.*</excludePackageNames>
          <legacyMode>true</legacyMode>
          <doclint>all,-missing</doclint>
          <quiet>true</quiet>
        </configuration>
        <executions><execution><goals><goal>jar</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.7.1</version>
        <configuration>
          <skipAssembly>${jar.only}</skipAssembly>
          <descriptors><descriptor>src/assembly/archive.xml</descriptor></descriptors>
          <finalName>nudge-${project.version}</finalName>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
          <tarLongFileMode>posix</tarLongFileMode>
        </configuration>
        <executions><execution><phase>package</phase><goals><goal>single</goal></goals></execution></executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <includes>
              <include>src/**/*.java</include>
              <include>examples/**/*.java</include>
              <include>jcstress-tests/**/*.java</include>
              <include>perf/**/*.java</include>
            </includes>
            <palantirJavaFormat><version>2.103.0</version></palantirJavaFormat>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The launcher's own quick build, apart from the others so that neither disturbs a running JVM. -->
    <profile>
      <id>launcher</id>
      <activation><property><name>launcher</name></property></activation>
      <properties>
        <output>${project.basedir}/target/launcher</output>
        <jar.only>true</jar.only>
        <maven.test.skip>true</maven.test.skip>
      </properties>
    </profile>

    <!-- Adds the tests tagged "slow": the soak, the fuzzers, and those that start JVMs. -->
    <profile>
      <id>slow</id>
      <properties><excludedGroups>browser</excludedGroups></properties>
    </profile>

    <!-- Error Prone on all code and NullAway on the source, with warnings as errors. Maven must run on JDK 25. -->
    <profile>
      <id>lint</id>
      <properties>
        <!-- The engine compares arrays and tasks by identity and passes arrays in records, and an example is one file with no package. -->
        <errorprone>-Xplugin:ErrorProne -Xep:ReferenceEquality:OFF -Xep:ArrayRecordComponent:OFF -Xep:DefaultPackage:OFF -XepDisableWarningsInGeneratedCode -XepExcludedPaths:.*/generated-.*</errorprone>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <fork>true</fork>
              <failOnWarning>true</failOnWarning>
              <compilerArgs>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-XDaddTypeAnnotationsToSymbol=true</arg>
                <arg>-Xlint:rawtypes,unchecked,deprecation</arg>
                <arg>-Xmaxwarns</arg>
                <arg>500</arg>
                <arg>-Xmaxerrs</arg>
                <arg>500</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.main=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.model=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.parser=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.processing=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.tree=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.code=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.comp=ALL-UNNAMED</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path><groupId>com.google.errorprone</groupId><artifactId>error_prone_core</artifactId><version>2.53.0</version></path>
                <path><groupId>com.uber.nullaway</groupId><artifactId>nullaway</artifactId><version>0.14.4</version></path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone} -Xep:NullAway:ERROR -XepOpt:NullAway:OnlyNullMarked=true -XepOpt:NullAway:JSpecifyMode=true</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compileSourceRoots><root>${tests}</root><root>${project.basedir}/examples</root></compileSourceRoots>
                  <!-- A project of its own, with its own dependencies. -->
                  <testExcludes><exclude>microraft/**</exclude></testExcludes>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone} -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- The stress tests and the benchmarks each take the place of the tests, in an output folder of their own. -->
    <profile>
      <id>jcstress</id>
      <properties>
        <output>${project.basedir}/target/jcstress</output>
        <tests>${project.basedir}/jcstress-tests/src/main/java</tests>
      </properties>
      <dependencies>
        <dependency><groupId>org.openjdk.jcstress</groupId><artifactId>jcstress-core</artifactId><version>0.16</version><scope>test</scope></dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path><groupId>org.openjdk.jcstress</groupId><artifactId>jcstress-core</artifactId><version>0.16</version></path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>perf</id>
      <properties>
        <output>${project.basedir}/target/perf</output>
        <tests>${project.basedir}/perf/src/main/java</tests>
      </properties>
      <dependencies>
        <dependency><groupId>org.openjdk.jmh</groupId><artifactId>jmh-core</artifactId><version>1.37</version><scope>test</scope></dependency>
        <dependency>
          <groupId>ca.umontreal.iro.simul</groupId><artifactId>ssj</artifactId><version>3.3.2</version><scope>test</scope>
          <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path><groupId>org.openjdk.jmh</groupId><artifactId>jmh-generator-annprocess</artifactId><version>1.37</version></path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
